package org.windrow.model.field;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Labelled;

/**
 * Quadratic response curves that vary in space.
 *
 * @param factor the column of a second treatment
 * @param knots each as x and y in the working CRS
 * @param knotCount how many to spread over the field in their place
 */
public record CurvesSettings(
    @Nullable String factor,
    @Nullable Fit fit,
    @Nullable List<List<Double>> knots,
    @Nullable Integer knotCount,
    @Nullable Errors errors,
    @Nullable Gibbs gibbs) {
  public static final CurvesSettings DEFAULT =
      new CurvesSettings(null, null, null, null, null, null);

  /** The likelihood that sets the smoothing. */
  public enum Fit implements Labelled {
    ML,
    REML
  }

  /** Whether what the splines leave is correlated. */
  public enum Errors implements Labelled {
    INDEPENDENT,
    SPATIAL
  }

  /** The sampler. Each chain runs {@code iterations}, of which {@code burnIn} are discarded. */
  public record Gibbs(
      @Nullable Integer chains, @Nullable Integer iterations, @Nullable Integer burnIn) {}

  public CurvesSettings withoutGibbs() {
    return new CurvesSettings(factor, fit, knots, knotCount, errors, null);
  }
}
