/** Sorts a farm's files into fields, seasons and layers. Start at {@link FarmImport}. */
package org.windrow.ingest.farm;
