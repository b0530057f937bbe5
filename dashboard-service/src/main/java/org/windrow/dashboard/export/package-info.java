/**
 * Writes stored results as CSV, GeoTIFF, shapefiles and files for terminals. {@link
 * org.windrow.dashboard.export.Exports} lists them.
 */
package org.windrow.dashboard.export;
