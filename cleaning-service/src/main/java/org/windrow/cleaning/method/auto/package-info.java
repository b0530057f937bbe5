/**
 * The filters of the preset {@code auto}, one to a class. {@link
 * org.windrow.cleaning.method.auto.AutoCleaning} runs them in order.
 */
package org.windrow.cleaning.method.auto;
