/** Compares seasons: which ground is stable, and whether yield has a trend. */
package org.windrow.zoning.seasons;
