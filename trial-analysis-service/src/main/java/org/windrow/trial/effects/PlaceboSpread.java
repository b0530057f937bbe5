package org.windrow.trial.effects;

/**
 * What some placebos seem to gain, against what the errors' model expects.
 *
 * @param squares of their scores, on each set of residuals
 * @param information what the model expects of those squares, for errors of variance 1
 */
record PlaceboSpread(double[] squares, double information, double freedom) {}
