/**
 * Opens each file format as rows with positions. {@link org.windrow.ingest.format.Formats} lists
 * them.
 */
package org.windrow.ingest.format;
