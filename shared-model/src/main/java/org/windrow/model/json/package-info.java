/** The JSON of events and results, and the hashes that are taken of it. */
package org.windrow.model.json;
