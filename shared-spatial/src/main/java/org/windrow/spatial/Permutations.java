package org.windrow.spatial;

import java.util.Arrays;
import java.util.function.Function;
import org.windrow.model.runtime.Parallel;

/** Monte Carlo tests that shuffle values among their places. */
public final class Permutations {
  private static final long SEED_STEP = 0x9E3779B97F4A7C15L;

  private Permutations() {}

  /**
   * For each statistic, how often a shuffle reaches the observed value, counting that one too.
   *
   * @param statistics takes, for each place, the place whose value it gets
   */
  public static double[] upperTail(int places, int shuffles, Function<int[], double[]> statistics) {
    double[] observed = statistics.apply(Stats.indices(places));
    double[] reached =
        Parallel.sum(
            shuffles,
            8,
            observed.length,
            (from, to, counts) -> {
              for (int shuffle = from; shuffle < to; shuffle++) {
                double[] shuffled = statistics.apply(shuffle(places, shuffle));
                for (int s = 0; s < observed.length; s++) {
                  counts[s] += shuffled[s] >= observed[s] - 1e-12 * Math.abs(observed[s]) ? 1 : 0;
                }
              }
            });
    return Arrays.stream(reached).map(count -> (count + 1) / (shuffles + 1)).toArray();
  }

  /** One of a fixed series of shuffles. */
  public static int[] shuffle(int places, int number) {
    return Stats.shuffled(places, SEED_STEP * (number + 1));
  }
}
