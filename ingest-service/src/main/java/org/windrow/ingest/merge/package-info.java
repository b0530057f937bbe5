/** Joins two editors' changes to one field. Start at {@link EditMerger}. */
package org.windrow.ingest.merge;
