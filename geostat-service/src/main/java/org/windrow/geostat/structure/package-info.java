/** Tests a layer for spatial autocorrelation, by Moran's I and Geary's C. */
package org.windrow.geostat.structure;
