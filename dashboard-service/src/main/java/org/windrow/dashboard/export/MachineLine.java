package org.windrow.dashboard.export;

import org.locationtech.jts.geom.Coordinate;

/** The AB line of one of a plan's machines, in longitude and latitude. */
record MachineLine(String name, double spacingMetres, Coordinate a, Coordinate b) {}
