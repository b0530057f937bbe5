/** A record for each result's JSON file. The published schemas are generated from them. */
package org.windrow.model.result;
