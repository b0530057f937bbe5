package org.windrow.cleaning.method;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Passes;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;

/**
 * Orders a trial's values that have no times, unless their rows show how a machine drove. Those on
 * a regular grid are put line by line, the way that the treatments run, and others by their place.
 */
final class UntimedOrder {
  private static final int LEAST_POINTS = 20;
  private static final int NEIGHBOURS = 4;
  private static final double MOST_SPREAD_OF_STEPS = 0.05;

  private UntimedOrder() {}

  /** Takes each point's treatment. Empty if the order is to stay. */
  static Optional<int[]> of(Points given, int[] treatments) {
    if (given.size() < LEAST_POINTS || Positions.usable(given).length < given.size()) {
      return Optional.empty();
    }
    int[] byPlace =
        IntStream.range(0, given.size())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> given.x()[i])
                    .thenComparingDouble(i -> given.y()[i]))
            .mapToInt(i -> i)
            .toArray();
    Passes grid = Passes.of(given.select(byPlace));
    Passes logged = Passes.of(given);
    if (grid.areClear()) {
      return logged.areInDrivingOrder() ? Optional.empty() : Optional.of(byPlace);
    }
    if (!hasEvenSteps(grid.points()) || logged.areCurved()) {
      return Optional.empty();
    }
    return Optional.of(
        Stats.select(byPlace, inLines(grid, axis(grid, Stats.select(treatments, byPlace)))));
  }

  private static boolean hasEvenSteps(Points points) {
    KdTree.Nearest nearest = new KdTree(points).nearest(2);
    double[] steps =
        Arrays.stream(Stats.sample(points.size(), 1000))
            .mapToDouble(i -> nearest.distance(nearest.find(points.x()[i], points.y()[i]) - 1))
            .toArray();
    return Stats.quantile(steps, 0.75) - Stats.quantile(steps, 0.25)
        < MOST_SPREAD_OF_STEPS * Stats.median(steps);
  }

  /** In radians from east, the mean axis of the steps to neighbours of the same treatment. */
  private static double axis(Passes grid, int[] treatments) {
    Points points = grid.points();
    KdTree.Nearest nearest = grid.tree().nearest(NEIGHBOURS + 1);
    double across = 0;
    double along = 0;
    for (int i = 0; i < points.size(); i++) {
      int count = nearest.find(points.x()[i], points.y()[i]);
      for (int rank = 1; rank < count; rank++) {
        int j = nearest.index(rank);
        if (treatments[j] == treatments[i]) {
          double turn =
              2 * Math.atan2(points.y()[j] - points.y()[i], points.x()[j] - points.x()[i]);
          across += Math.sin(turn);
          along += Math.cos(turn);
        }
      }
    }
    return Math.atan2(across, along) / 2;
  }

  private static int[] inLines(Passes grid, double axis) {
    Points points = grid.points();
    double east = grid.spacing() * Math.cos(axis);
    double north = grid.spacing() * Math.sin(axis);
    KdTree.Nearest nearest = grid.tree().nearest(1);
    boolean[] taken = new boolean[points.size()];
    IntStream.Builder order = IntStream.builder();
    for (int start :
        Stats.order(
            Stats.tabulate(points.size(), i -> east * points.x()[i] + north * points.y()[i]))) {
      for (int i = start;
          i >= 0 && !taken[i];
          i = nearest.within(points.x()[i] + east, points.y()[i] + north, grid.spacing() / 2)) {
        taken[i] = true;
        order.add(i);
      }
    }
    return order.build().toArray();
  }
}
