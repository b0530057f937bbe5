package org.windrow.trial.curves;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.result.GibbsSummary;
import org.windrow.spatial.Stats;

/** Split R-hat and the effective number of draws, as Gelman and others (2013) define them. */
final class Convergence {
  private Convergence() {}

  static GibbsSummary.Posterior of(List<double[]> chains) {
    int n = chains.get(0).length / 2;
    List<double[]> halves =
        chains.stream()
            .flatMap(
                chain -> Stream.of(Arrays.copyOf(chain, n), Arrays.copyOfRange(chain, n, 2 * n)))
            .toList();
    double[] all = halves.stream().flatMapToDouble(Arrays::stream).toArray();
    double within =
        halves.stream().mapToDouble(half -> Math.pow(Stats.sd(half), 2)).average().orElseThrow();
    double pooled =
        within * (n - 1) / n
            + Math.pow(Stats.sd(halves.stream().mapToDouble(Stats::mean).toArray()), 2);
    IntToDoubleFunction correlation =
        lag ->
            1
                - halves.stream().mapToDouble(half -> variogram(half, lag)).average().orElseThrow()
                    / (2 * pooled);
    // Geyer's rule: sum pairs of lags while they stay positive.
    double pairs =
        IntStream.range(0, Math.min(n / 2, 1000))
            .mapToDouble(
                pair ->
                    correlation.applyAsDouble(2 * pair) + correlation.applyAsDouble(2 * pair + 1))
            .takeWhile(sum -> sum > 0)
            .sum();
    return new GibbsSummary.Posterior(
        Stats.mean(all),
        Stats.quantile(all, 0.025),
        Stats.quantile(all, 0.975),
        within > 0 ? Math.sqrt(pooled / within) : 1,
        all.length / Math.max(1, -1 + 2 * pairs));
  }

  private static double variogram(double[] chain, int lag) {
    return Stats.mean(
        Stats.tabulate(chain.length - lag, i -> Math.pow(chain[i + lag] - chain[i], 2)));
  }
}
