package org.windrow.trial.decision;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.Prices;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.text.Decimals;
import org.windrow.trial.response.Gains;
import org.windrow.trial.response.WeighedCurves;

/**
 * What could be applied, and what each would gain: the treatments tried, or round rates within
 * those tried and the usual one.
 */
public final class Options {
  /** Below this p, an effect is shown. */
  public static final double LEVEL = 0.05;

  private static final int MOST_STEPS = 40;

  private final Gains gains;
  private final @Nullable WeighedCurves curves;
  private final List<String> names;
  private final int baseline;

  public Options(EffectsSummary effects, AdviceSettings settings) {
    gains = new Gains(effects);
    double[] tried = gains.rates();
    if (Double.isNaN(tried[0])) {
      curves = null;
      names = gains.names();
      baseline = names.indexOf(effects.control());
      return;
    }
    curves = new WeighedCurves(gains, settings.models());
    double control = tried[gains.names().indexOf(effects.control())];
    names =
        DoubleStream.concat(
                round(curves.lowest(), curves.highest()),
                DoubleStream.of(
                    curves.lowest(),
                    curves.highest(),
                    control,
                    requireNonNullElse(settings.usualRate(), control)))
            .sorted()
            .distinct()
            .mapToObj(Decimals::exact)
            .toList();
    baseline = at(control);
  }

  /** The multiples of 1, 2 or 5 times a power of ten between two rates. */
  static DoubleStream round(double lowest, double highest) {
    // No spreader holds a rate to a fiftieth, however narrow the range.
    double least =
        Math.max(
            (highest - lowest) / MOST_STEPS,
            Math.min(Math.abs(highest) / 50, (highest - lowest) / 10));
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double step =
        power
            * DoubleStream.of(1, 2, 5, 10)
                .filter(factor -> factor * power >= least)
                .findFirst()
                .orElse(10);
    return LongStream.rangeClosed(
            (long) Math.ceil(lowest / step), (long) Math.floor(highest / step))
        .mapToDouble(k -> Double.parseDouble(Decimals.brief(k * step)))
        .filter(rate -> rate > lowest && rate < highest);
  }

  public Gains gains() {
    return gains;
  }

  /** Empty for named treatments. */
  public Optional<WeighedCurves> curves() {
    return Optional.ofNullable(curves);
  }

  public List<String> names() {
    return names;
  }

  public int size() {
    return names.size();
  }

  /** The control, or the rate from which gains are measured. */
  public int baseline() {
    return baseline;
  }

  public double rate(int option) {
    return Double.parseDouble(names.get(option));
  }

  /** The option nearest to a rate. */
  public int at(double rate) {
    return Stats.order(Stats.tabulate(size(), option -> Math.abs(rate(option) - rate)))[0];
  }

  /** All but a usual rate beyond those tried. */
  public int[] tried() {
    return Stats.where(size(), option -> curves == null || within(option, curves) == rate(option));
  }

  /** Beyond the rates tried, yield is taken to stay as it is at the nearest. */
  private double within(int option, WeighedCurves fitted) {
    return Math.max(fitted.lowest(), Math.min(fitted.highest(), rate(option)));
  }

  public Effect gain(int option, int over) {
    if (curves != null) {
      return curves.gain(within(over, curves), within(option, curves));
    }
    return gains.ofAny(option, over);
  }

  /** Of each option on its share of the ground, over one on all of it. */
  Effect gain(double[] shares, int over) {
    if (curves == null) {
      return gains.ofShares(shares, over);
    }
    int[] used = Stats.where(size(), option -> shares[option] > 0);
    return curves.gain(
        within(over, curves),
        Arrays.stream(used).mapToDouble(option -> within(option, requireNonNull(curves))).toArray(),
        Stats.select(shares, used));
  }

  /** Of a hectare, over the baseline's. */
  public double cost(int option, Prices prices) {
    return prices.ofInput()
        * (curves != null ? rate(option) - rate(baseline) : option == baseline ? 0 : 1);
  }

  public Effect profit(int option, int over, Prices prices) {
    return profit(gain(option, over), cost(option, prices) - cost(over, prices), prices);
  }

  /** A gain in yield as money, after its cost. */
  public Effect profit(Effect gain, double cost, Prices prices) {
    return profit(gain, cost, prices, freedom());
  }

  static Effect profit(Effect gain, double cost, Prices prices, double freedom) {
    double estimate = prices.grain().value() * gain.estimate() - cost;
    double se = prices.grain().value() * gain.se();
    return new Effect(
        estimate,
        se,
        FixedEffects.effect(estimate, se, freedom).p(),
        prices.grain().value() * gain.lower() - cost,
        prices.grain().value() * gain.upper() - cost);
  }

  public double freedom() {
    return curves != null ? curves.freedom() : gains.summary().freedom();
  }
}
