/** The rules of a harvest's readings that cleaning applies, and that ingest holds a file to. */
package org.windrow.spatial.harvest;
