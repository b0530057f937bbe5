package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;
import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.require;

import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.field.TrialMethod.Need;
import org.windrow.text.Labelled;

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
    @Nullable Gibbs gibbs)
    implements MethodSettings {
  public static final CurvesSettings DEFAULT =
      new CurvesSettings(null, null, null, null, null, null);
  static final TrialMethod METHOD =
      TrialMethod.of(DEFAULT, Need.CELLS).withVerdictFiles(Names.MEAN_CURVE);

  private static final int MOST_KNOTS = 300;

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

  @Override
  public Record ofMainResult() {
    return withoutGibbs();
  }

  @Override
  public void check() {

    if (knots != null) {
      require(
          knotCount == null
              && knots.stream()
                  .allMatch(
                      knot ->
                          knot != null
                              && knot.size() == 2
                              && knot.stream()
                                  .allMatch(value -> value != null && Double.isFinite(value))),
          "curves.knots",
          "description.knots");
      require(
          knots.size() >= 4 && knots.size() <= MOST_KNOTS,
          "curves.knots",
          Fact.of("description.knot-count", "count", knots.size(), "most", MOST_KNOTS));
      require(
          new HashSet<>(knots).size() == knots.size(), "curves.knots", "description.knot-twice");
    }
    between("curves.knotCount", knotCount, 4, MOST_KNOTS);

    if (gibbs != null) {
      between("curves.gibbs.chains", gibbs.chains(), 1, 16);
      between("curves.gibbs.iterations", gibbs.iterations(), 100, 200_000);
      require(
          gibbs.burnIn() == null || gibbs.iterations() != null,
          "curves.gibbs.burnIn",
          "description.burn-in");
      between(
          "curves.gibbs.burnIn", gibbs.burnIn(), 0, requireNonNullElse(gibbs.iterations(), 0) - 50);
    }
  }
}
