package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;

/**
 * The errors' covariance in Vecchia's approximation: in a seeded random order, each station depends
 * on its nearest predecessors, and on the nearest in its own pass.
 */
final class ErrorModel {
  private static final int NEAREST = 16;
  private static final int EACH_WAY_IN_THE_PASS = 3;
  private static final int MOST = NEAREST + 2 * EACH_WAY_IN_THE_PASS + 1;
  private static final int LONGEST_SEARCH = 400;
  private static final long SEED = 20_261_224;

  /**
   * Variances are fitted on the first stations, which lie far apart, and on as many of the rest.
   */
  private static final int FITTED_OF_EACH_KIND = 1000;

  private static final double TAIL_FREEDOM = 6;
  private static final double STEP = 0.8;
  private static final double ODD_PASS_IN_SDS = 2;
  private static final double LEAST_NOISE_SHARE = 1e-4;

  private final ErrorScales scales;

  /** Each station's predecessors, and then itself. */
  private final int[][] members;

  private final int[] fitted;

  /** For each pass, the variance that it has beyond the others'. */
  private final double[] surplus;

  ErrorModel(ErrorScales scales) {
    this.scales = scales;
    surplus = new double[scales.passCount()];
    int size = scales.points().size();
    int[] order = Stats.shuffled(size, SEED);
    int[] place = new int[size];
    IntStream.range(0, size).forEach(k -> place[order[k]] = k);
    KdTree tree = new KdTree(scales.points().select(order));
    members = new int[size][];
    Parallel.blocks(
        size,
        512,
        (from, to) -> {
          KdTree.Nearest nearest = tree.nearest(NEAREST);
          for (int i = from; i < to; i++) {
            int count =
                nearest.findBefore(scales.points().x()[i], scales.points().y()[i], place[i]);
            members[i] =
                IntStream.concat(
                        IntStream.range(0, count).map(rank -> order[nearest.index(rank)]),
                        inPass(i, place))
                    .distinct()
                    .toArray();
          }
        });
    int stride = Math.max(1, size / FITTED_OF_EACH_KIND - 1);
    fitted = Stats.where(size, i -> place[i] < FITTED_OF_EACH_KIND || place[i] % stride == 0);
  }

  private IntStream inPass(int station, int[] place) {
    IntStream.Builder found = IntStream.builder();
    for (int way = -1; way <= 1; way += 2) {
      int count = 0;
      for (int steps = 1;
          steps <= LONGEST_SEARCH
              && count < EACH_WAY_IN_THE_PASS
              && scales.inOnePass(station, station + way * steps);
          steps++) {
        if (place[station + way * steps] < place[station]) {
          found.add(station + way * steps);
          count++;
        }
      }
    }
    return found.add(station).build();
  }

  /** Equal shares of the residuals' variance, to start from. */
  double[] firstVariances(double[] residuals) {
    double share = Stats.dot(residuals, residuals) / residuals.length / scales.count();
    return Stats.tabulate(scales.count(), k -> share);
  }

  /** Trusts a whole pass less if it stands out, as one does that cut half a swath. */
  void doubtOddPasses(Innovations innovations, double[] residuals) {
    double[] found =
        innovations.surplus(scales.passes(), surplus.length, residuals, ODD_PASS_IN_SDS);
    Arrays.setAll(surplus, pass -> surplus[pass] + found[pass]);
  }

  /** Steps of Fisher scoring, on a likelihood with long tails so that wild readings count less. */
  double[] improve(double[] start, double[] residuals, int steps) {
    int count = scales.count();
    double[] variances = start;
    for (int step = 0; step < steps; step++) {
      double[] current = variances;
      double[] sums =
          Parallel.sum(
              fitted.length,
              128,
              count * (count + 1),
              (from, to, block) -> {
                Scoring scoring = new Scoring();
                IntStream.range(from, to)
                    .forEach(k -> scoring.add(members[fitted[k]], current, residuals, block));
              });
      double[] best = notNegative(current, sums);
      variances = Stats.tabulate(count, k -> current[k] + STEP * (best[k] - current[k]));
      variances[count - 1] =
          Math.max(variances[count - 1], LEAST_NOISE_SHARE * Arrays.stream(variances).sum());
    }
    return variances;
  }

  /** The top of the quadratic that a score and its information give, one variance at a time. */
  private static double[] notNegative(double[] from, double[] sums) {
    int count = from.length;
    double[] best = from.clone();
    for (int sweep = 0; sweep < 500; sweep++) {
      for (int k = 0; k < count; k++) {
        double slope = sums[count * count + k];
        for (int other = 0; other < count; other++) {
          slope -= sums[k * count + other] * (best[other] - from[other]);
        }
        best[k] = Math.max(0, best[k] + slope / sums[k * count + k]);
      }
    }
    return best;
  }

  /** Adds up the variances' information and then their score, for one thread. */
  private final class Scoring {
    private final ErrorScales.Block block = scales.new Block(MOST, surplus);
    private final double[] factor = new double[MOST * MOST];
    private final double[] contrast = new double[MOST];
    private final double[] white = new double[MOST];
    private final double[][] changes = new double[scales.count()][MOST];

    void add(int[] group, double[] variances, double[] residuals, double[] sums) {
      int size = group.length;
      int own = size - 1;
      int count = variances.length;
      innovation(block, group, variances, factor, contrast);
      Arrays.setAll(white, k -> k < size ? residuals[group[k]] : 0);
      Cholesky.forward(factor, size, white, size);
      double error = white[own];
      double weight = (TAIL_FREEDOM + 1) / (TAIL_FREEDOM + error * error);
      for (int k = 0; k < count; k++) {
        // L⁻¹Cₖa: its last entry is the relative change of the innovation's variance, and the rest
        // that of the prediction.
        double[] change = changes[k];
        Arrays.fill(change, 0);
        for (int a = 0, at = 0; a < size; at += ++a) {
          change[a] += Cholesky.dot(block.correlations[k], at, contrast, 0, a + 1);
          Cholesky.addScaled(contrast[a], block.correlations[k], at, change, 0, a);
        }
        Cholesky.forward(factor, size, change, size);
        sums[count * count + k] +=
            (weight * error * error - 1) * change[own] / 2
                + weight * error * Cholesky.dot(change, 0, white, 0, own);
        for (int other = 0; other <= k; other++) {
          sums[k * count + other] +=
              change[own] * changes[other][own] / 2
                  + Cholesky.dot(change, 0, changes[other], 0, own);
          sums[other * count + k] = sums[k * count + other];
        }
      }
    }
  }

  /** Finds the contrast of a group that is its last member's innovation, with variance 1. */
  private static void innovation(
      ErrorScales.Block block,
      int[] group,
      double[] variances,
      double[] factor,
      double[] contrast) {
    block.fill(group, group.length);
    block.factor(variances, group.length, factor);
    Arrays.fill(contrast, 0);
    contrast[group.length - 1] = 1;
    Cholesky.backward(factor, group.length, contrast, group.length);
  }

  Innovations innovations(double[] variances) {
    double[][] contrasts = new double[members.length][];
    Parallel.blocks(
        members.length,
        512,
        (from, to) -> {
          ErrorScales.Block block = scales.new Block(MOST, surplus);
          double[] factor = new double[MOST * MOST];
          for (int i = from; i < to; i++) {
            contrasts[i] = new double[members[i].length];
            innovation(block, members[i], variances, factor, contrasts[i]);
          }
        });
    return new Innovations(members, contrasts, Stats.tabulate(members.length, i -> 1));
  }
}
