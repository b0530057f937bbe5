package org.windrow.trial.footprint;

import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.TrialDescription.Applicator;

/**
 * What machines do, before the trial says more. Without it, a noisy field lets the blur run away,
 * and the effect with it. Each part of the blur is a function of a standard normal score.
 *
 * @param smearMetres the median SD along the pass
 * @param throwMetres the greatest SD across the spreader's path; any less is as likely
 * @param shiftMetres the shift at one SD; it has long tails, for a delay that was never corrected
 */
public record BlurPrior(double smearMetres, double throwMetres, double shiftMetres) {
  public static final BlurPrior NONE = new BlurPrior(0, 0, 0);

  private static final double COMBINE_SMEAR_METRES = 7.5;
  private static final double SMEAR_LOG_SD = 0.6;
  private static final double SPREADER_THROW_METRES = 5;
  private static final double MOST_THROW_IN_PLOTS = 0.35;
  private static final double SHIFT_METRES = 3;
  private static final double MOST_METRES = 80;
  private static final double REACH_IN_THROWS = 2.5;

  /** Takes the plots' width, since nobody lays out narrow plots with a wide throw. */
  public static BlurPrior of(boolean harvest, Applicator applicator, @Nullable Double plotWidth) {
    double thrown =
        applicator != Applicator.SPREADER
            ? 0
            : plotWidth == null
                ? SPREADER_THROW_METRES
                : Math.min(SPREADER_THROW_METRES, MOST_THROW_IN_PLOTS * plotWidth);
    return harvest
        ? new BlurPrior(COMBINE_SMEAR_METRES, thrown, SHIFT_METRES)
        : new BlurPrior(thrown / 4, thrown, 0);
  }

  public double along(double score) {
    return Math.min(MOST_METRES, smearMetres * Math.exp(SMEAR_LOG_SD * score));
  }

  public double across(double score) {
    double share = (1 + Erf.erf(score / Math.sqrt(2))) / 2;
    return throwMetres * share;
  }

  public double shift(double score) {
    return Math.max(-MOST_METRES, Math.min(MOST_METRES, shiftMetres * Math.sinh(score)));
  }

  /** For passes whose direction is not known, and on which a shift so cannot be seen. */
  public BlurPrior unshifted() {
    return new BlurPrior(smearMetres, throwMetres, 0);
  }

  /** Takes the spreader's path in degrees from north, if it is known. */
  public Throw thrown(@Nullable Double path) {
    return new Throw(REACH_IN_THROWS * throwMetres, path);
  }
}
