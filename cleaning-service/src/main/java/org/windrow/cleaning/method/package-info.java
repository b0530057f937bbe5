/**
 * Turns readings into dry yields, and removes faulty ones. Start at {@link
 * org.windrow.cleaning.method.LayerCleaner}.
 */
package org.windrow.cleaning.method;
