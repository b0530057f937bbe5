package org.windrow.geostat.method;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.windrow.model.data.Table;
import org.windrow.spatial.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Half the mean squared difference of pairs, in lags of equal width. A lag includes its upper edge,
 * and the first includes distance 0.
 *
 * @param lags those that hold a pair
 * @param sampledShare the share of all pairs that were counted
 */
record EmpiricalVariogram(List<Lag> lags, double cutoff, int lagCount, double sampledShare) {
  /** One lag, numbered from 1, with the mean distance of its pairs. */
  record Lag(int number, long pairs, double distance, double semivariance) {}

  /**
   * Counts every pair or, past about {@code pairBudget}, every pair that includes a sampled point.
   */
  static EmpiricalVariogram of(
      Points points, double[] values, double cutoff, int lagCount, double pairBudget) {
    int n = points.size();
    KdTree tree = new KdTree(points);
    int[] anchors =
        Stats.sample(
            n,
            (int)
                Math.min(n, Math.max(500, 2 * pairBudget / meanNeighbours(points, tree, cutoff))));
    boolean[] isAnchor = new boolean[n];
    Arrays.stream(anchors).forEach(i -> isAnchor[i] = true);
    double width = cutoff / lagCount;
    double[] sums =
        Parallel.sum(
            anchors.length,
            256,
            3 * lagCount,
            (from, to, block) ->
                Arrays.stream(anchors, from, to)
                    .forEach(
                        i ->
                            tree.within(
                                points.x()[i],
                                points.y()[i],
                                cutoff,
                                (j, squaredDistance) -> {
                                  if (j > i || !isAnchor[j]) {
                                    double distance = Math.sqrt(squaredDistance);
                                    int at =
                                        3
                                            * Math.min(
                                                lagCount - 1,
                                                Math.max(0, (int) Math.ceil(distance / width) - 1));
                                    block[at]++;
                                    block[at + 1] += distance;
                                    block[at + 2] +=
                                        (values[i] - values[j]) * (values[i] - values[j]);
                                  }
                                })));
    List<Lag> lags =
        IntStream.range(0, lagCount)
            .filter(lag -> sums[3 * lag] > 0)
            .mapToObj(
                lag ->
                    new Lag(
                        lag + 1,
                        (long) sums[3 * lag],
                        sums[3 * lag + 1] / sums[3 * lag],
                        sums[3 * lag + 2] / (2 * sums[3 * lag])))
            .toList();
    return new EmpiricalVariogram(
        lags, cutoff, lagCount, 1 - Math.pow(1 - (double) anchors.length / n, 2));
  }

  private static double meanNeighbours(Points points, KdTree tree, double radius) {
    int[] probes = Stats.sample(points.size(), 100);
    long[] count = {0};
    for (int i : probes) {
      tree.within(points.x()[i], points.y()[i], radius, (j, squaredDistance) -> count[0]++);
    }
    return (double) count[0] / probes.length;
  }

  Table table() {
    return new Table(lags.size())
        .with("lag", column(Lag::number))
        .with("pairs", column(lag -> (double) lag.pairs()))
        .with("distance", column(Lag::distance))
        .with("semivariance", column(Lag::semivariance));
  }

  private double[] column(ToDoubleFunction<Lag> value) {
    return lags.stream().mapToDouble(value).toArray();
  }
}
