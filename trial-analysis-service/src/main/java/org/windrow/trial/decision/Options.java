package org.windrow.trial.decision;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Decimals;
import org.windrow.model.field.Prices;
import org.windrow.model.result.Effect;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;

/**
 * What could be applied: the treatments tried, or round rates within those tried.
 *
 * @param costs of a hectare, over the baseline's
 * @param gains each one's contrast with the baseline
 */
record Options(
    List<String> names, boolean numeric, double[] costs, List<double[]> gains, double grainPrice) {
  private static final int MOST_STEPS = 40;

  static Options of(TrialPoints trial, TreatmentTerms terms, Prices prices) {
    boolean numeric = trial.layout().numeric();
    List<String> names =
        numeric ? rates(TreatmentTerms.rateRange(trial)) : trial.levels("a decision");
    return new Options(
        names,
        numeric,
        names.stream()
            .mapToDouble(
                name ->
                    prices.input()
                        * (numeric
                            ? Double.parseDouble(name) - Double.parseDouble(terms.baseline())
                            : name.equals(terms.baseline()) ? 0 : 1))
            .toArray(),
        names.stream().map(terms::gain).toList(),
        prices.grain());
  }

  /** Both ends, and the multiples of 1, 2 or 5 times a power of ten between them. */
  private static List<String> rates(double[] tried) {
    double least = (tried[1] - tried[0]) / MOST_STEPS;
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double step =
        power
            * DoubleStream.of(1, 2, 5, 10)
                .filter(factor -> factor * power >= least)
                .findFirst()
                .orElse(10);
    return DoubleStream.concat(
            Arrays.stream(tried),
            LongStream.rangeClosed(
                    (long) Math.ceil(tried[0] / step), (long) Math.floor(tried[1] / step))
                .mapToDouble(k -> Double.parseDouble(Decimals.brief(k * step)))
                .filter(rate -> rate > tried[0] && rate < tried[1]))
        .sorted()
        .distinct()
        .mapToObj(Decimals::exact)
        .toList();
  }

  int size() {
    return names.size();
  }

  /** Over the baseline, where the treatment terms have these coefficients. */
  double profit(int option, double[] response) {
    return grainPrice * Stats.dot(gains.get(option), response) - costs[option];
  }

  int best(double[] response) {
    return IntStream.range(0, size())
        .reduce((a, b) -> profit(b, response) > profit(a, response) ? b : a)
        .orElseThrow();
  }

  /** A gain in yield as profit, after its cost. */
  Effect profit(Effect gain, double cost, int freedom) {
    return FixedEffects.effect(
        grainPrice * gain.estimate() - cost, grainPrice * gain.se(), freedom);
  }

  @Nullable Double rate(int option) {
    return numeric ? Double.valueOf(names.get(option)) : null;
  }
}
