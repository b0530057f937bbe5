package org.windrow.model.result;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.text.Labelled;

/**
 * The one model behind a trial's verdict: what each treatment gains where it lies unmixed.
 *
 * @param points the readings that it used, those near edges included
 * @param control the level that gains are measured from
 * @param levels the treatments or, for a continuous rate, some rates within those tried
 * @param overall the gains over every blur that the data allow
 * @param overBlurs the same in a few parts, from slight blurs to strong ones, which give the
 *     intervals their skew
 * @param atUsualBlur the gains at the prior's blur, which the test of no effect uses
 * @param residual the sum of squares left by a mean for each level; under correlated errors it is
 *     scaled to equal {@code freedom}
 * @param freedom the degrees of freedom of that sum
 * @param blurSd the uncertainty of each part of {@code blur}
 * @param inflation the variance of re-randomised designs' effects over that which the errors' model
 *     expects; the covariance includes it
 * @param variation absent where the trial cannot show whether the response varies
 * @param controlYield what the trial's ground would have yielded under the control
 * @param history the past harvests that explain part of the ground
 * @param inMeans for each level, what the model takes the plain mean of its readings to hold
 */
public record EffectsSummary(
    int points,
    String unit,
    String control,
    List<Level> levels,
    LevelGains overall,
    List<LevelGains> overBlurs,
    LevelGains atUsualBlur,
    double residual,
    double freedom,
    Errors errors,
    Blur blur,
    Blur blurSd,
    double inflation,
    @Nullable Variation variation,
    @Nullable Double controlYield,
    List<String> history,
    List<InMean> inMeans,
    List<Fact> warnings) {
  public EffectsSummary {
    history = requireNonNullElse(history, List.of());
    inMeans = requireNonNullElse(inMeans, List.of());
    warnings = requireNonNullElse(warnings, List.of());
  }

  /**
   * Parts of the plain mean of a level's readings, each less the same part of the control's.
   *
   * @param shares of each level in its grain, once the machines have mixed them. With two inputs
   *     they are of each pair of levels, with a row for each of this input's.
   * @param past what the past harvests expect of its ground
   */
  public record InMean(String level, List<Double> shares, double past) {}

  /** A treatment. */
  public record Level(String name, @Nullable Double rate) {}

  /**
   * Each level's gain over the control.
   *
   * @param weight the probability of the blurs that it stands for
   * @param covariance of the gains, once multiplied by {@code residual / freedom}
   */
  public record LevelGains(double weight, List<Double> gains, List<List<Double>> covariance) {}

  /** What errors have in common: nothing, their place, or their place and their pass. */
  public enum Errors implements Labelled {
    INDEPENDENT,
    SPATIAL,
    PASSES
  }

  /**
   * The test that the response is the same everywhere. It has a pattern only if that is clear and
   * large.
   */
  public record Variation(double p, @Nullable Pattern pattern) {
    /** A map of noise would mislead more than a missed pattern, so the bar is higher than usual. */
    public static final double LEVEL = 0.02;
  }

  /**
   * How the response departs from its mean, as weights of basis functions: Gaussian radial ones, or
   * else zones.
   *
   * @param x of each basis function's centre, as is {@code y}
   * @param reach each basis function's SD in metres
   * @param heights for each varying term in turn, one for each shape
   * @param covariance of the heights, row by row
   * @param profile for rates, the share of a departure that each level gets
   * @param unexplained the share of the mean gains' variance that is not due to the pattern
   */
  public record Pattern(
      List<Double> x,
      List<Double> y,
      double reach,
      List<String> zones,
      List<Double> heights,
      List<Double> covariance,
      List<Double> profile,
      @Nullable Double unexplained) {}

  public boolean varies() {
    return variation != null && variation.pattern() != null;
  }
}
