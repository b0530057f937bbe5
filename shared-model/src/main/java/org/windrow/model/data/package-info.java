/** A result in memory: a {@link org.windrow.model.data.Document} of a summary, tables and files. */
package org.windrow.model.data;
