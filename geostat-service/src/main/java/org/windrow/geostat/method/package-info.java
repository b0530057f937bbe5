/**
 * Variograms, kriging and the other ways from points to a map. Start at {@link
 * org.windrow.geostat.method.LayerMapper}.
 */
package org.windrow.geostat.method;
