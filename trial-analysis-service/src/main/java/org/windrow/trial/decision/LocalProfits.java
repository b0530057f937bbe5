package org.windrow.trial.decision;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.effects.Patches;
import org.windrow.trial.response.Response;

/** What each option earns in each cell of a trial, where the response varies as a pattern says. */
final class LocalProfits {
  private final Options options;

  private final double freedom;
  private final List<Double> covariance;

  /** Each patch's height in each cell, less its mean over the cells. */
  private final double[][] patches;

  /** For each option, its profit over the baseline for a departure of 1 in each term. */
  private final double[][] loadings;

  private final double[][] departures;
  private final double[] means;

  /** The share of the mean response's variance that the pattern does not account for. */
  private final double unexplained;

  /** Takes the cells' centres and zones. Without a pattern, every cell earns the same. */
  LocalProfits(Options options, Response response, Points cells, String[] zones) {
    EffectsSummary.Pattern pattern =
        response.variation().map(EffectsSummary.Variation::pattern).orElse(null);
    unexplained = pattern == null ? 1 : requireNonNullElse(pattern.unexplained(), 1.0);
    this.options = options;

    freedom = response.freedom();
    means = Stats.tabulate(options.size(), option -> options.profit(option).estimate());
    if (pattern == null) {
      covariance = List.of();
      patches = new double[0][];
      loadings = new double[options.size()][0];
      departures = new double[0][];
      return;
    }
    covariance = pattern.covariance();
    patches =
        Arrays.stream(Patches.of(pattern).at(cells, zones))
            .map(Stats::centred)
            .toArray(double[][]::new);
    double[] heights = Stats.unboxed(pattern.heights());
    int size = patches.length;
    departures = new double[heights.length / size][];
    Arrays.setAll(
        departures,
        term ->
            Stats.combine(patches, Arrays.copyOfRange(heights, term * size, (term + 1) * size)));
    int baseline = options.baseline();
    IntFunction<double[]> terms =
        option ->
            options.levels().numeric()
                ? new double[] {
                  between(options.levels().doses(), pattern.profile(), options.dose(option))
                }
                : Stats.tabulate(departures.length, term -> term + 1 == option ? 1 : 0);
    loadings =
        IntStream.range(0, options.size())
            .mapToObj(
                option -> {
                  double price = options.perTonne(option);
                  return Arrays.stream(
                          FixedEffects.less(terms.apply(option), terms.apply(baseline)))
                      .map(gain -> price * gain)
                      .toArray();
                })
            .toArray(double[][]::new);
  }

  /** Interpolates between the levels' values, and keeps the nearest beyond them. */
  private static double between(double[] rates, List<Double> values, double rate) {
    int[] order = Stats.order(rates);
    for (int k = 1; k < order.length; k++) {
      double low = rates[order[k - 1]];
      if (rate <= rates[order[k]] && rates[order[k]] > low) {
        double share = Math.max(0, (rate - low) / (rates[order[k]] - low));
        return (1 - share) * values.get(order[k - 1]) + share * values.get(order[k]);
      }
    }
    return values.get(order[order.length - 1]);
  }

  /** Over the baseline. */
  double at(int option, int cell) {
    double profit = means[option];
    for (int term = 0; term < departures.length; term++) {
      profit += loadings[option][term] * departures[term][cell];
    }
    return profit;
  }

  double mean(int option, int[] cells) {
    return Arrays.stream(cells).mapToDouble(cell -> at(option, cell)).average().orElseThrow();
  }

  /** Which of some options earns most in a cell. */
  int best(int[] among, int cell) {
    return Arrays.stream(among).reduce((a, b) -> at(b, cell) > at(a, cell) ? b : a).orElseThrow();
  }

  /** What a hectare of some cells earns under an option for each, over one option for all. */
  Effect over(IntUnaryOperator chosen, int other, int[] cells) {
    double[] contrast = new double[departures.length * patches.length];
    double[] shares = new double[options.size()];
    double estimate = 0;
    for (int cell : cells) {
      int option = chosen.applyAsInt(cell);
      shares[option]++;
      estimate += (at(option, cell) - at(other, cell)) / cells.length;
      for (int k = 0; k < contrast.length; k++) {
        int term = k / patches.length;
        contrast[k] +=
            (loadings[option][term] - loadings[other][term])
                * patches[k % patches.length][cell]
                / cells.length;
      }
    }
    double local =
        IntStream.range(0, covariance.size())
            .mapToDouble(
                k ->
                    covariance.get(k)
                        * contrast[k / contrast.length]
                        * contrast[k % contrast.length])
            .sum();
    double shared =
        options
            .profit(Stats.tabulate(shares.length, option -> shares[option] / cells.length), other)
            .se();
    return FixedEffects.effect(
        estimate, Math.sqrt(Math.max(0, local) + unexplained * shared * shared), freedom);
  }
}
