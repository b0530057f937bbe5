package org.windrow.trial.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.footprint.Stations;
import org.windrow.vector.Kernels;

/**
 * The ways in which a harvest's errors hang together, each at a fixed scale. Their sum, with a
 * variance for each, is the errors' covariance: soil that varies in patches, streaks that run with
 * the driving, what one pass shares and the next does not, what goes with the direction of travel,
 * and each station's own noise.
 */
final class ErrorScales {
  /** The place of the broad patches' variance among the others. */
  static final int BROAD = 1;

  private static final double NEVER = 1e9;
  private static final double STREAK_LENGTH_IN_WIDTHS = 20;
  private static final double TRAVEL_METRES = 150;

  /** The kinds of distance between two stations, as rows of a block's buffer. */
  private static final int GROUND = 0;

  private static final int GROUND_SQUARED = 1;
  private static final int STREAK = 2;
  private static final int PASS = 3;
  private static final int PASS_SQUARED = 4;

  /** This one is over the ground, and its correlation changes sign between opposite passes. */
  private static final int TRAVEL = 5;

  private record Scale(int distance, double range) {}

  private final Points points;
  private final int[] passes;
  private final double[] alongPass;
  private final double[] noise;
  private final List<Scale> scales = new ArrayList<>();
  private final Points travel;
  private final double cosine;
  private final double sine;

  /** Works on the stations that hold readings. */
  ErrorScales(Stations stations, double spacing) {
    int[] observed = stations.observed();
    int[] passOf = stations.passOf();
    points = stations.points().select(observed);
    passes = Arrays.stream(observed).map(station -> passOf[station]).toArray();
    alongPass =
        Arrays.stream(observed).mapToDouble(station -> station * stations.length()).toArray();
    double[] counts = Stats.select(stations.counts(), observed);
    double usual = Stats.median(counts);
    // A combine that stands still learns nothing more of the ground.
    noise = Stats.tabulate(counts.length, i -> Math.max(0.5, usual / counts[i]));
    scales.add(new Scale(GROUND, 2 * spacing));
    scales.add(new Scale(GROUND, 20 * spacing));
    if (stations.length() > 0) {
      scales.addAll(
          List.of(
              new Scale(GROUND_SQUARED, Math.pow(4 * spacing, 2)),
              new Scale(STREAK, 1.5 * spacing),
              new Scale(PASS_SQUARED, 12 * 12),
              new Scale(PASS, 40),
              new Scale(PASS, 600)));
    }
    travel = stations.forward().select(observed);
    if (stations
        .areDirected()) { // A slope, the wind or a delay that is left favours one direction, and
      // not the same everywhere.
      scales.add(new Scale(TRAVEL, TRAVEL_METRES));
    }
    double axis = prevailingAxis();
    cosine = Math.cos(axis);
    sine = Math.sin(axis);
  }

  private double prevailingAxis() {
    double across = 0;
    double along = 0;
    for (int i = 1; i < passes.length; i++) {
      if (passes[i] == passes[i - 1]) {
        double angle =
            2 * Math.atan2(points.y()[i] - points.y()[i - 1], points.x()[i] - points.x()[i - 1]);
        across += Math.sin(angle);
        along += Math.cos(angle);
      }
    }
    return Math.atan2(across, along) / 2;
  }

  /** Each station's pass. */
  int[] passes() {
    return passes;
  }

  int passCount() {
    return passes[passes.length - 1] + 1;
  }

  Points points() {
    return points;
  }

  boolean inOnePass(int i, int j) {
    return j >= 0 && j < passes.length && passes[i] == passes[j];
  }

  /** The number of variances. The noise's is the last. */
  int count() {
    return scales.size() + 1;
  }

  /** The correlations among a few stations, in buffers that one thread reuses. */
  final class Block {
    /** For each scale, a packed lower triangle. */
    final double[][] correlations;

    private final double[][] distances;
    private final double[] covariance;
    private final double[] sameWay;
    private final double[] surplus;
    private final double[] ofPasses;

    /** Takes a further variance for each pass, which all its stations share. */
    Block(int most, double[] ofPasses) {
      this.ofPasses = ofPasses;
      int packed = (most * (most + 1) / 2 / Kernels.LANES + 1) * Kernels.LANES;
      correlations = new double[count()][packed];
      covariance = new double[packed];
      sameWay = new double[packed];
      surplus = new double[packed];
      distances = new double[TRAVEL + 1][packed];
      distances[TRAVEL] = distances[GROUND];
    }

    void fill(int[] members, int size) {
      int at = 0;
      for (int a = 0; a < size; a++) {
        for (int b = 0; b <= a; b++) {
          measure(members[a], members[b], at++);
        }
        correlations[scales.size()][at - 1] = noise[members[a]];
      }
      for (int k = 0; k < scales.size(); k++) {
        Scale scale = scales.get(k);
        System.arraycopy(
            distances[scale.distance()], 0, correlations[k], 0, correlations[k].length);
        Kernels.BEST.decay(correlations[k], correlations[k].length, 1 / scale.range(), 1);
        for (int pair = 0; pair < at && scale.distance() == TRAVEL; pair++) {
          correlations[k][pair] *= sameWay[pair];
        }
      }
    }

    private void measure(int i, int j, int at) {
      double east = points.x()[i] - points.x()[j];
      double north = points.y()[i] - points.y()[j];
      double along = (east * cosine + north * sine) / STREAK_LENGTH_IN_WIDTHS;
      double across = north * cosine - east * sine;
      double driven = passes[i] == passes[j] ? Math.abs(alongPass[i] - alongPass[j]) : NEVER;
      distances[GROUND][at] = Math.sqrt(east * east + north * north);
      distances[GROUND_SQUARED][at] = east * east + north * north;
      distances[STREAK][at] = Math.sqrt(along * along + across * across);
      sameWay[at] = travel.x()[i] * travel.x()[j] + travel.y()[i] * travel.y()[j];
      surplus[at] = passes[i] == passes[j] ? ofPasses[passes[i]] : 0;
      distances[PASS][at] = driven;
      distances[PASS_SQUARED][at] = driven * driven;
    }

    /** Writes the Cholesky factor of the covariance under these variances. */
    void factor(double[] variances, int size, double[] factor) {
      double[] sum = covariance;
      System.arraycopy(surplus, 0, sum, 0, sum.length);
      for (int k = 0; k < variances.length; k++) {
        Cholesky.addScaled(variances[k], correlations[k], 0, sum, 0, sum.length);
      }
      for (int row = 0; row < size; row++) {
        System.arraycopy(sum, row * (row + 1) / 2, factor, row * size, row + 1);
      }
      if (Cholesky.factor(factor, size) < size) {
        throw new IllegalStateException("a covariance with noise in it is singular");
      }
    }
  }
}
