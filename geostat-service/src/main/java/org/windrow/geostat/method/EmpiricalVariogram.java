package org.windrow.geostat.method;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.vector.Pairs;

/**
 * Half the mean squared difference of pairs, in lags of equal width. A lag includes its upper edge,
 * and the first includes distance 0.
 *
 * @param lags those that hold a pair
 * @param directional the same pairs by lag and direction, without those at distance 0
 * @param sampledShare the share of all pairs that were counted
 */
record EmpiricalVariogram(
    List<Lag> lags, List<Lag> directional, double cutoff, int lagCount, double sampledShare) {
  private static final double SECTOR_DEGREES = 180.0 / Pairs.SECTORS;

  /** One lag, numbered from 1, with the mean distance of its pairs and their degrees from north. */
  record Lag(int number, double direction, long pairs, double distance, double semivariance) {}

  /**
   * Counts every pair or, past about {@code pairBudget}, every pair that includes a sampled point.
   */
  static EmpiricalVariogram of(
      Points points, KdTree tree, double[] values, double cutoff, int lagCount, double pairBudget) {
    int n = points.size();

    int[] anchors =
        Stats.sample(
            n, (int) Math.min(n, Math.max(500, 2 * pairBudget / tree.meanCountWithin(cutoff))));
    int bins = Pairs.lastBin(lagCount);
    double[] sums =
        anchors.length == n
            ? PairSums.ofAll(tree, values, cutoff, lagCount)
            : PairSums.around(anchors, points, tree, values, cutoff, lagCount);
    List<Lag> all =
        IntStream.range(0, bins)
            .filter(bin -> sums[3 * bin] > 0)
            .mapToObj(
                bin ->
                    new Lag(
                        bin % lagCount + 1,
                        Math.floorDiv(bin, lagCount) * SECTOR_DEGREES,
                        (long) sums[3 * bin],
                        sums[3 * bin + 1] / sums[3 * bin],
                        sums[3 * bin + 2] / (2 * sums[3 * bin])))
            .toList();
    return new EmpiricalVariogram(
        pooled(all, 1, false),
        all.stream().filter(lag -> lag.direction() < 180).toList(),
        cutoff,
        lagCount,
        1 - Math.pow(1 - (double) anchors.length / n, 2));
  }

  /** The same pairs in lags that are so many times as wide. */
  EmpiricalVariogram widened(int factor) {
    return new EmpiricalVariogram(
        pooled(lags, factor, false),
        pooled(directional, factor, true),
        cutoff,
        lagCount / factor,
        sampledShare);
  }

  /** Only the first lags. */
  EmpiricalVariogram shortened(int count) {
    Predicate<Lag> kept = lag -> lag.number() <= count;
    return new EmpiricalVariogram(
        lags.stream().filter(kept).toList(),
        directional.stream().filter(kept).toList(),
        cutoff * count / lagCount,
        count,
        sampledShare);
  }

  private static List<Lag> pooled(List<Lag> lags, int factor, boolean byDirection) {
    Map<Lag, Lag> pooled =
        new TreeMap<>(Comparator.comparingDouble(Lag::direction).thenComparingInt(Lag::number));
    for (Lag lag : lags) {
      Lag moved =
          new Lag(
              (lag.number() - 1) / factor + 1,
              byDirection ? lag.direction() : 0,
              lag.pairs(),
              lag.distance(),
              lag.semivariance());
      pooled.merge(
          moved,
          moved,
          (a, b) -> {
            double share = (double) b.pairs() / (a.pairs() + b.pairs());
            return new Lag(
                a.number(),
                a.direction(),
                a.pairs() + b.pairs(),
                a.distance() + share * (b.distance() - a.distance()),
                a.semivariance() + share * (b.semivariance() - a.semivariance()));
          });
    }
    return List.copyOf(pooled.values());
  }

  Table table() {
    return withLags(new Table(lags.size()), lags);
  }

  Table directionalTable() {
    return withLags(
        new Table(directional.size()).with("direction", column(directional, Lag::direction)),
        directional);
  }

  private static Table withLags(Table table, List<Lag> lags) {
    return table
        .with("lag", column(lags, Lag::number))
        .with("pairs", column(lags, lag -> (double) lag.pairs()))
        .with("distance", column(lags, Lag::distance))
        .with("semivariance", column(lags, Lag::semivariance));
  }

  private static double[] column(List<Lag> lags, ToDoubleFunction<Lag> value) {
    return lags.stream().mapToDouble(value).toArray();
  }
}
