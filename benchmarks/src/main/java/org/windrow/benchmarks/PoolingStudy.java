package org.windrow.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.job.Task;
import org.windrow.model.result.PoolSummary;
import org.windrow.model.result.StripsSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.simulator.Documents;
import org.windrow.spatial.Stats;
import org.windrow.trial.pool.Pool;

/**
 * How often a pool's intervals hold the true effect of a new trial, on simulated replicate strips.
 */
final class PoolingStudy {
  /** About that of the log ratio of a pair of strips on Iowa farms. */
  private static final double STRIP_SD = 0.05;

  private static final Task.PoolTrials TASK =
      Documents.task("pool: {file: strips.csv}", Names.POOL, Task.PoolTrials.class);

  private PoolingStudy() {}

  static void run(int pools) {
    System.out.println("betweenSd trials  prediction  widenedPrediction");
    for (double betweenSd : new double[] {0.008, 0.016, 0.03, 0.06}) {
      for (int trials : new int[] {10, 20, 50}) {
        double[] held =
            Parallel.sum(
                pools,
                16,
                2,
                (from, to, counts) -> {
                  for (int pool = from; pool < to; pool++) {
                    long seed = Objects.hash(betweenSd, trials) * 1_000_003L + pool;
                    score(trials, betweenSd, new SplittableRandom(seed), counts);
                  }
                });
        System.out.printf(
            "%9.3f %6d %10.1f%% %17.1f%%%n",
            betweenSd, trials, 100 * held[0] / pools, 100 * held[1] / pools);
      }
    }
  }

  /** Each trial has from three to seven pairs of strips. */
  private static void score(
      int trials, double betweenSd, SplittableRandom random, double[] counts) {
    double[] effects = Stats.tabulate(trials + 1, k -> 0.02 + betweenSd * random.nextGaussian());
    int[] trialOf =
        IntStream.range(0, trials)
            .flatMap(k -> IntStream.generate(() -> k).limit(random.nextInt(3, 8)))
            .toArray();
    Table strips =
        new Table(trialOf.length)
            .with("trial", Arrays.stream(trialOf).mapToObj(String::valueOf).toArray(String[]::new))
            .with(
                "treated",
                Arrays.stream(trialOf)
                    .mapToDouble(k -> 10 * Math.exp(effects[k] + STRIP_SD * random.nextGaussian()))
                    .toArray())
            .with("control", Stats.tabulate(trialOf.length, i -> 10));
    PoolSummary pool =
        Pool.of(
                TASK,
                Map.of(
                    Names.POOL_STRIPS,
                    Document.of(new StripsSummary("text", trialOf.length, trials, true, List.of()))
                        .with(Names.STRIPS, strips)))
            .summary(PoolSummary.class);
    List<PoolSummary.Interval> intervals =
        List.of(requireNonNull(pool.prediction()), requireNonNull(pool.widenedPrediction()));
    for (int k = 0; k < intervals.size(); k++) {
      PoolSummary.Interval interval = intervals.get(k);
      counts[k] += interval.lower() < effects[trials] && effects[trials] < interval.upper() ? 1 : 0;
    }
  }
}
