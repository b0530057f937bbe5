package org.windrow.trial.response;

import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.ResponseSettings.Model;
import org.windrow.model.input.InputException;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.ResponseSummary;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;

/** Yield on rate, with doubt about the curve's family, its bend and the blur all allowed for. */
public final class WeighedCurves extends Response {
  private static final int RATE_STEPS = 1000;

  private final Gains gains;
  private final List<Model> models;
  private final InputLevels levels;
  private final List<CurveFits> overBlurs;

  public static WeighedCurves of(Gains gains, List<Model> models) {
    InputLevels levels = InputLevels.of(gains);
    EffectsSummary model = gains.summary();
    return new HarmfulRates(model.overall(), model.residual(), model.freedom())
        .search(0, levels, level -> level, 1)
        .choose(List.of(levels), inputs -> new WeighedCurves(gains, inputs, models));
  }

  private WeighedCurves(Gains gains, List<InputLevels> inputs, List<Model> models) {
    super(gains, inputs);
    this.gains = gains;
    this.models = models;
    levels = inputs().get(0);
    if (!(levels.span() > 0)) {
      throw InputException.of("effects.one-rate").about("rate");
    }
    overBlurs = gains.accounts().stream().map(this::fit).toList();
  }

  private CurveFits fit(WhitenedGains account) {
    return new CurveFits(account, levels, gains.summary(), models);
  }

  @Override
  public double freedom() {
    return overBlurs.get(0).freedom();
  }

  @Override
  double rss() {
    return fit(gains.overall()).rss();
  }

  private double[] means(double[] from, List<double[]> to, double[] shares) {
    return overBlurs.stream().mapToDouble(fits -> fits.mean(from, to, shares)).toArray();
  }

  /** The expected gain of one rate over another. */
  public double mean(double from, double to) {
    return mean(new double[] {from}, new double[] {to});
  }

  @Override
  public Effect gain(double[] from, List<double[]> to, double[] shares) {

    return EffectMixture.of(
        gains.weights(),
        means(from, to, shares),
        overBlurs.stream().mapToDouble(fits -> fits.se(from, to, shares)).toArray(),
        freedom());
  }

  @Override
  public double mean(double[] from, double[] to) {
    return Stats.dot(gains.weights(), means(from, List.of(to), new double[] {1}));
  }

  @Override
  double[] best(Payoff payoff) {
    DoubleUnaryOperator loss =
        share -> -payoff.at(mean(levels.lowest(), levels.rate(share)), share, 0, Payoff.UNTILTED);
    return Minimiser.scan(loss, 0, 1, RATE_STEPS, 1e-6).point();
  }

  @Override
  List<BestRate> bestRates(Payoff payoff) {
    return List.of(interval(best(payoff)[0], fit(gains.overall()).allowed(models, payoff)));
  }

  @Override
  Map<Model, ResponseSummary.Fit> families(@Nullable Payoff payoff) {
    CurveFits fits = fit(gains.overall());

    Map<Model, ResponseSummary.Fit> families = new EnumMap<>(Model.class);
    for (CurveFits.Fit fit : fits.best().values()) {
      Model model = fit.curve().model();
      BestRate best =
          payoff == null
              ? null
              : interval(
                  payoff.best(fit.curve(), fit.height()), fits.allowed(List.of(model), payoff));
      families.put(
          model, new ResponseSummary.Fit(fit.rss(), fits.aic(fit), fits.weight(model), best));
    }
    return families;
  }

  private BestRate interval(double best, DoubleSummaryStatistics allowed) {
    return levels.bestRate(best, allowed.getMin(), allowed.getMax());
  }
}
