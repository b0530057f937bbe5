package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;

/** Which way the machine ran at each reading, up to a half turn. */
public record Passes(Points points, KdTree tree, double spacing) {
  private static final double SAME_POSITION_METRES = 0.01;
  private static final double WITHIN_A_PASS = 0.7;
  private static final int CURVE_SAMPLE = 500;
  private static final double LEAST_SHARE_IN_ORDER = 0.8;

  /** The length of the mean of the steps' axes, which is 1 if all are the same. */
  private static final double STRAIGHT = 0.8;

  /** The same of their directions. */
  private static final double ONE_WAY = 0.5;

  public static Passes of(Points points) {
    return new Passes(points, new KdTree(points), PointSpacing.of(points));
  }

  /**
   * In radians from east: the long axis of the readings nearer than the next pass, or else the
   * nearest one's.
   */
  public double heading(int i) {
    KdTree.Nearest nearest = tree.nearest(32);
    int count =
        nearest.findExcept(
            points.x()[i], points.y()[i], j -> points.distance(i, j) < SAME_POSITION_METRES);
    return axis(
        i,
        IntStream.range(0, count)
            .filter(rank -> rank == 0 || nearest.distance(rank) < WITHIN_A_PASS * spacing)
            .map(nearest::index)
            .toArray());
  }

  /** Whether readings lie closer along a pass than the passes do, as those of a grid do not. */
  public boolean areClear() {
    return tree.medianDistance(points, 1, 300) < WITHIN_A_PASS * spacing;
  }

  /**
   * Whether the readings follow each other along curves, as on a pivot. The rows of a grid are
   * straight, and shuffled ones lie apart.
   */
  public boolean areCurved() {
    double[] turns =
        Arrays.stream(Stats.sample(points.size() - 1, CURVE_SAMPLE))
            .filter(i -> points.distance(i, i + 1) > 0 && points.distance(i, i + 1) < 2 * spacing)
            .mapToDouble(i -> 2 * axis(i, new int[] {i + 1}))
            .toArray();
    return turns.length > LEAST_SHARE_IN_ORDER * Math.min(CURVE_SAMPLE, points.size())
        && Math.hypot(
                Arrays.stream(turns).map(Math::cos).sum(),
                Arrays.stream(turns).map(Math::sin).sum())
            < STRAIGHT * turns.length;
  }

  /**
   * Whether the readings stand as a machine logged them: each beside the last, and going to and
   * fro. In any other file the order of the rows means nothing.
   */
  public boolean areInDrivingOrder() {
    int[] steps =
        Arrays.stream(Stats.sample(points.size() - 1, CURVE_SAMPLE))
            .filter(i -> points.distance(i, i + 1) < 2 * spacing)
            .toArray();
    double east = 0;
    double north = 0;
    for (int i : steps) {
      double metres = Math.max(SAME_POSITION_METRES, points.distance(i, i + 1));
      east += (points.x()[i + 1] - points.x()[i]) / metres;
      north += (points.y()[i + 1] - points.y()[i]) / metres;
    }
    return steps.length > LEAST_SHARE_IN_ORDER * Math.min(CURVE_SAMPLE, points.size())
        && Math.hypot(east, north) < ONE_WAY * steps.length;
  }

  /** Every reading's heading. Where passes are no wider than a step, the readings' order tells. */
  public double[] headings() {
    double reach = (areClear() ? WITHIN_A_PASS : 2) * spacing;
    return Parallel.tabulate(
        points.size(),
        i -> {
          int[] beside =
              IntStream.of(i - 1, i + 1)
                  .filter(j -> j >= 0 && j < points.size())
                  .filter(j -> points.distance(i, j) < reach && points.distance(i, j) > 0)
                  .toArray();
          return beside.length == 0 ? heading(i) : axis(i, beside);
        });
  }

  private double axis(int i, int[] others) {
    double across = 0;
    double along = 0;
    for (int j : others) {
      double dx = points.x()[j] - points.x()[i];
      double dy = points.y()[j] - points.y()[i];
      across += 2 * dx * dy;
      along += dx * dx - dy * dy;
    }
    return Math.atan2(across, along) / 2;
  }

  /**
   * Tests for the readings in a strip one spacing wide and so long, centred on reading {@code i}.
   */
  public IntPredicate stretch(int i, double heading, double length) {
    double cosine = Math.cos(heading);
    double sine = Math.sin(heading);
    return j -> {
      double dx = points.x()[j] - points.x()[i];
      double dy = points.y()[j] - points.y()[i];
      return Math.abs(dx * cosine + dy * sine) <= length / 2
          && Math.abs(dy * cosine - dx * sine) <= spacing / 2;
    };
  }
}
