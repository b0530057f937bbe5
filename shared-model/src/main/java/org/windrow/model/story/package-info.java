/** Each result as it is told, once, for the report, the command and a field's headline. */
package org.windrow.model.story;
