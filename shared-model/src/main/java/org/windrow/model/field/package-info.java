/**
 * The field description and its settings. {@link org.windrow.model.field.DescriptionReader} reads
 * and checks one.
 */
package org.windrow.model.field;
