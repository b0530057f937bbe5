package org.windrow.geostat.method;

import java.util.Arrays;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.vector.Kernels;
import org.windrow.vector.Pairs;

/**
 * For each bin of a variogram: its pairs, the sum of their distances, and that of their squared
 * differences.
 */
final class PairSums {
  /** Places are paired this many at a time, which keeps them in the first cache. */
  private static final int AT_ONCE = 384;

  private final Pairs pairs;
  private int held;

  private PairSums(double cutoff, int lags) {
    pairs = new Pairs(AT_ONCE, cutoff, lags);
  }

  static double[] ofAll(KdTree tree, double[] values, double cutoff, int lags) {
    return tree.sumOverPairs(
        cutoff,
        3 * Pairs.lastBin(lags),
        clusters -> {
          PairSums sums = new PairSums(cutoff, lags);
          clusters.accept((own, around) -> sums.addCluster(own, around, values));
          return sums.pairs.totals();
        });
  }

  /** Only the pairs that include one of the anchors. */
  static double[] around(
      int[] anchors, Points points, KdTree tree, double[] values, double cutoff, int lags) {
    boolean[] isAnchor = new boolean[points.size()];
    Arrays.stream(anchors).forEach(i -> isAnchor[i] = true);
    return Parallel.sum(
        anchors.length,
        Math.max(256, Pairs.lastBin(lags)),
        3 * Pairs.lastBin(lags),
        (from, to, block) -> {
          PairSums sums = new PairSums(cutoff, lags);
          KdTree.Around around = new KdTree.Around();
          for (int anchor = from; anchor < to; anchor++) {
            int i = anchors[anchor];
            tree.gather(points.x()[i], points.y()[i], cutoff, around);
            for (int k = 0; k < around.size(); ) {
              for (sums.held = 0; k < around.size() && sums.held < AT_ONCE; k++) {
                int j = around.index(k);
                if (j > i || !isAnchor[j]) {
                  sums.hold(around.x(k), around.y(k), values[j]);
                }
              }
              sums.add(0, points.x()[i], points.y()[i], values[i]);
            }
          }
          System.arraycopy(sums.pairs.totals(), 0, block, 0, block.length);
        });
  }

  private void hold(double x, double y, double value) {
    pairs.x[held] = x;
    pairs.y[held] = y;
    pairs.values[held++] = value;
  }

  private void addCluster(int own, KdTree.Around around, double[] values) {
    for (int start = 0; start < around.size(); start += AT_ONCE) {
      held = 0;
      for (int k = start; k < Math.min(around.size(), start + AT_ONCE); k++) {
        hold(around.x(k), around.y(k), values[around.index(k)]);
      }
      for (int k = 0; k < own; k++) {
        add(start == 0 ? k + 1 : 0, around.x(k), around.y(k), values[around.index(k)]);
      }
    }
  }

  private void add(int from, double x, double y, double value) {
    Kernels.BEST.tally(pairs, from, held, x, y, value);
  }
}
