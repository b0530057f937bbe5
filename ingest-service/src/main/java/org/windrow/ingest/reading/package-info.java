/**
 * Turns rows into readings and shapes, by finding their columns, units, times and CRS. Start at
 * {@link org.windrow.ingest.reading.LayerReader}.
 */
package org.windrow.ingest.reading;
