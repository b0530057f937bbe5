/**
 * Judges many trials together, by a random-effects meta-analysis. Start at {@link
 * org.windrow.trial.pool.Pool}.
 */
package org.windrow.trial.pool;
