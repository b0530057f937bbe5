/**
 * The ingest service: the routes that take descriptions, files and live readings, and the stage
 * that reads files.
 */
package org.windrow.ingest;
