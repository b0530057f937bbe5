/** Numbers with their units. Start at {@link org.windrow.quantity.Quantity}. */
package org.windrow.quantity;
