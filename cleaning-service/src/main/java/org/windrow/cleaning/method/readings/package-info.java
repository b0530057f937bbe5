/**
 * A layer's readings as every preset works on them: their yields, their limits and what is kept.
 */
package org.windrow.cleaning.method.readings;
