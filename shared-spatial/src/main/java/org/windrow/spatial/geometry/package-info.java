/** Points, grids, neighbour searches, outlines and coordinate systems. */
package org.windrow.spatial.geometry;
