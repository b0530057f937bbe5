package org.windrow.trial.response;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.distribution.TDistribution;
import org.windrow.model.input.InputException;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.LeastSquares;

/** The gains of a trial's levels with their uncertainty, and the test that there are none. */
public final class Gains {
  private final EffectsSummary summary;
  private final WhitenedGains atUsualBlur;
  private final WhitenedGains overall;
  private final List<WhitenedGains> accounts;

  public Gains(EffectsSummary summary) {
    this.summary = summary;
    int control = names().indexOf(summary.control());
    Function<EffectsSummary.LevelGains, WhitenedGains> read =
        account -> new WhitenedGains(Stats.unboxed(account.gains()), account.covariance(), control);
    atUsualBlur = read.apply(summary.atUsualBlur());
    overall = read.apply(summary.overall());
    accounts = summary.overBlurs().stream().map(read).toList();
  }

  public EffectsSummary summary() {
    return summary;
  }

  public List<String> names() {
    return summary.levels().stream().map(EffectsSummary.Level::name).toList();
  }

  /** Of each level; NaN for names. */
  public double[] rates() {
    return summary.levels().stream()
        .mapToDouble(level -> requireNonNullElse(level.rate(), Double.NaN))
        .toArray();
  }

  /** The gains over all blurs. */
  WhitenedGains overall() {
    return overall;
  }

  /** The gains under blurs from slight to strong, which have the {@link #weights}. */
  List<WhitenedGains> accounts() {
    return accounts;
  }

  double[] weights() {
    return summary.overBlurs().stream().mapToDouble(EffectsSummary.LevelGains::weight).toArray();
  }

  /** Whether some treatment is repeated, so that a level's gain has an error without any curve. */
  public boolean areReplicated() {
    return summary.freedom() > 0;
  }

  /** What one level gains over another. */
  public Effect of(int level, int over) {
    return of(difference(level, over), 1);
  }

  /**
   * The same with an interval that holds for every level at once, since the best is partly the
   * luckiest.
   */
  Effect ofAny(int level, int over) {
    return of(difference(level, over), summary.levels().size() - 1);
  }

  /** What the levels gain over one, each on its share of the ground. */
  public Effect ofShares(double[] shares, int over) {
    return of(Stats.tabulate(shares.length, level -> shares[level] - (level == over ? 1 : 0)), 1);
  }

  private double[] difference(int level, int over) {
    return Stats.tabulate(summary.levels().size(), k -> (k == level ? 1 : 0) - (k == over ? 1 : 0));
  }

  private Effect of(double[] contrast, int effects) {
    double scale = summary.residual() / requireFreedom(summary.freedom());
    return EffectMixture.of(
        weights(),
        accounts.stream().mapToDouble(account -> account.estimate(contrast)).toArray(),
        accounts.stream()
            .mapToDouble(account -> Math.sqrt(scale * account.variance(contrast)))
            .toArray(),
        summary.freedom(),
        effects);
  }

  /** The least gain that a test at the 5% level shows four times in five. */
  public static double detectable(double se, double freedom) {
    TDistribution t = new TDistribution(null, freedom);
    return (t.inverseCumulativeProbability(0.975) + t.inverseCumulativeProbability(0.8)) * se;
  }

  static double requireFreedom(double freedom) {
    if (freedom < 1) {
      throw InputException.of("effects.too-few-plots");
    }
    return freedom;
  }

  /**
   * That nothing has an effect. Rates are tested for a slope and a bend, and names for any
   * difference. The blur is the prior's: one that was fitted to noise would make the noise look
   * like an effect.
   */
  public double p() {
    double[] rates = rates();
    double[] white = atUsualBlur.white();
    double all = Stats.dot(white, white);
    if (Double.isNaN(rates[0]) || Arrays.stream(rates).distinct().count() < 3) {
      return p(all, white.length, summary.residual(), summary.freedom());
    }
    double[] centred = Stats.standardised(rates);
    List<double[]> curve =
        List.of(atUsualBlur.whiten(centred), atUsualBlur.whiten(Stats.times(centred, centred)));
    double[] left = LeastSquares.fit(curve, white).orElseThrow().residuals(curve, white);
    double misfit = Stats.dot(left, left);
    return areReplicated()
        ? p(all - misfit, 2, summary.residual(), summary.freedom())
        : p(all - misfit, 2, misfit, white.length - 2);
  }

  static double p(double explained, int terms, double residual, double freedom) {
    return FixedEffects.upperTail(
        Math.min(
            1e100,
            Math.max(0, explained) / terms / Math.max(1e-200, residual / requireFreedom(freedom))),
        terms,
        freedom);
  }
}
