/** The topics and their records, and how a result is cut into chunks. */
package org.windrow.model.event;
