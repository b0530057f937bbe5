package org.windrow.trial.response;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.ResponseSettings.Model;
import org.windrow.model.input.InputException;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.model.result.ResponseSummary;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;

/** Yield on rate, with doubt about the curve's family, its bend and the blur all allowed for. */
public final class WeighedCurves {
  private static final int RATE_STEPS = 1000;

  private final Gains gains;
  private final List<Model> models;
  private final double lowest;
  private final double highest;
  private final List<CurveFits> overBlurs;

  public WeighedCurves(Gains gains, List<Model> models) {
    this.gains = gains;
    this.models = models;
    lowest = Stats.min(gains.rates());
    highest = Stats.max(gains.rates());
    if (!(highest > lowest)) {
      throw new InputException(
          "every treatment has the same rate; remove 'rate', and compare them by name");
    }
    overBlurs = gains.accounts().stream().map(this::fit).toList();
  }

  private CurveFits fit(WhitenedGains account) {
    return new CurveFits(
        account, Arrays.stream(gains.rates()).map(this::share).toArray(), gains.summary(), models);
  }

  private double share(double rate) {
    return (rate - lowest) / (highest - lowest);
  }

  private double rate(double share) {
    return share == 1 ? highest : lowest + (highest - lowest) * share;
  }

  public double lowest() {
    return lowest;
  }

  public double highest() {
    return highest;
  }

  public double freedom() {
    return overBlurs.get(0).freedom();
  }

  private double[] means(ToDoubleFunction<Curve> rise) {
    return overBlurs.stream().mapToDouble(fits -> fits.mean(rise)).toArray();
  }

  /** The expected gain of one rate over another. */
  public double mean(double from, double to) {
    return Stats.dot(gains.weights(), means(curve -> curve.at(share(to)) - curve.at(share(from))));
  }

  public Effect gain(double from, double to) {
    return gain(from, new double[] {to}, new double[] {1});
  }

  /** Of several rates, each on its share of the ground, over one. */
  public Effect gain(double from, double[] to, double[] shares) {
    ToDoubleFunction<Curve> rise =
        curve ->
            Stats.dot(
                shares,
                Stats.tabulate(to.length, k -> curve.at(share(to[k])) - curve.at(share(from))));
    return EffectMixture.of(
        gains.weights(),
        means(rise),
        overBlurs.stream().mapToDouble(fits -> fits.se(rise)).toArray(),
        freedom());
  }

  /**
   * The rate of greatest expected profit, where a unit of it costs so much yield. Its interval
   * holds the best rate of every curve, of any family, that the data do not reject.
   */
  public BestRate bestRate(double cost) {
    double best =
        Minimiser.scan(
                share -> cost * rate(share) - mean(lowest, rate(share)), 0, 1, RATE_STEPS, 1e-6)
            .point()[0];
    return interval(best, fit(gains.overall()).allowed(models, cost * (highest - lowest)));
  }

  /** Each family on its own. Its best rate needs the cost of a unit of the rate, in yield. */
  public Map<Model, ResponseSummary.Fit> families(@Nullable Double cost) {
    CurveFits fits = fit(gains.overall());
    Map<Model, ResponseSummary.Fit> families = new EnumMap<>(Model.class);
    fits.best()
        .forEach(
            (model, fit) ->
                families.put(
                    model,
                    new ResponseSummary.Fit(
                        fit.rss(),
                        fits.aic(fit),
                        fits.weight(model),
                        cost == null
                            ? null
                            : interval(
                                fit.curve().best(fit.height(), cost * (highest - lowest)),
                                fits.allowed(List.of(model), cost * (highest - lowest))))));
    return families;
  }

  private BestRate interval(double best, DoubleSummaryStatistics allowed) {
    return new BestRate(
        rate(best), rate(Math.min(best, allowed.getMin())), rate(Math.max(best, allowed.getMax())));
  }
}
