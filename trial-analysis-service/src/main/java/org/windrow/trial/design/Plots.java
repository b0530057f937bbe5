package org.windrow.trial.design;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Passes;
import org.windrow.spatial.geometry.Points;

/** Finds the connected areas of one treatment. */
final class Plots {
  private static final double MOST_CELLS = 1e6;
  private static final double WIDEST_GAP_IN_SPACINGS = 3;
  private static final int LONGEST_GAP_IN_A_PASS = 9;
  private static final double LEAST_SHARE_IN_LINES = 0.6;
  private static final int MOST_RECORDS_AS_PLOTS = 10_000;

  private Plots() {}

  /**
   * Whether each record is a plot of its own: few lie in a line of several with the same treatment.
   */
  static boolean areRecords(Passes passes, Groups levels) {
    Points points = passes.points();
    KdTree.Nearest around = passes.tree().nearest(9);
    KdTree.Nearest probe = passes.tree().nearest(1);
    IntPredicate inLine =
        i ->
            IntStream.range(1, around.find(points.x()[i], points.y()[i]))
                .filter(rank -> around.distance(rank) > 0)
                .anyMatch(rank -> isLine(passes, levels, probe, i, around.index(rank)));
    int[] sample = Stats.sample(points.size(), 1000);
    return points.size() <= MOST_RECORDS_AS_PLOTS
        && Arrays.stream(sample).filter(inLine).count() < LEAST_SHARE_IN_LINES * sample.length;
  }

  private static boolean isLine(Passes passes, Groups levels, KdTree.Nearest probe, int i, int j) {
    double[] x = passes.points().x();
    double[] y = passes.points().y();
    int score = 0;
    for (int steps : new int[] {-2, -1, 1, 2, 3}) {
      probe.find(x[i] + steps * (x[j] - x[i]), y[i] + steps * (y[j] - y[i]));
      // Beyond the trial's edge, a place counts neither way.
      if (probe.distance(0) <= 0.75 * passes.spacing()) {
        score += levels.of()[probe.index(0)] == levels.of()[i] ? 1 : -5;
      }
    }
    return score >= 3;
  }

  /**
   * Paints each fine cell with the nearest reading's treatment, which bridges what cleaning
   * removed.
   */
  static Groups connected(Passes passes, Groups levels) {
    Points points = passes.points();
    Envelope box = points.envelope();
    double side =
        Math.max(
            Math.max(0.01, passes.spacing() / 2),
            Math.max(Math.sqrt(box.getArea() / MOST_CELLS), box.maxExtent() / MOST_CELLS));
    int width = (int) (box.getWidth() / side) + 1;
    int[] painted = new int[width * ((int) (box.getHeight() / side) + 1)];
    Parallel.blocks(
        painted.length,
        4096,
        (from, to) -> {
          KdTree.Nearest nearest = passes.tree().nearest(1);
          for (int cell = from; cell < to; cell++) {
            nearest.find(
                box.getMinX() + (cell % width + 0.5) * side,
                box.getMinY() + (Math.floorDiv(cell, width) + 0.5) * side);
            painted[cell] =
                nearest.distance(0) <= Math.max(side, WIDEST_GAP_IN_SPACINGS * passes.spacing())
                    ? levels.of()[nearest.index(0)]
                    : -1;
          }
        });
    Components areas = new Components(painted.length);
    for (int cell = 0; cell < painted.length; cell++) {
      if (cell % width > 0 && painted[cell] == painted[cell - 1]) {
        areas.join(cell, cell - 1);
      }
      if (cell >= width && painted[cell] == painted[cell - width]) {
        areas.join(cell, cell - width);
      }
    }
    return bridged(
        passes,
        levels,
        Groups.byKey(
            points.size(),
            i ->
                (long) levels.of()[i] * painted.length
                    + areas.root(
                        (int) ((points.x()[i] - box.getMinX()) / side)
                            + width * (int) ((points.y()[i] - box.getMinY()) / side))));
  }

  /**
   * In a strip one pass wide, the strips beside it fill any gap, so its pieces are joined along the
   * pass.
   */
  private static Groups bridged(Passes passes, Groups levels, Groups pieces) {
    Points points = passes.points();
    double[] headings = passes.headings();
    Components joined = new Components(pieces.count());
    KdTree.Nearest nearest = passes.tree().nearest(1);
    for (int i : points.thinned(passes.spacing() / 2)) {
      for (int way = -1; way <= 1; way += 2) {
        for (int steps = 1; steps <= 2 * LONGEST_GAP_IN_A_PASS; steps++) {
          double metres = way * (steps + 1) * passes.spacing() / 2;
          nearest.find(
              points.x()[i] + metres * Math.cos(headings[i]),
              points.y()[i] + metres * Math.sin(headings[i]));
          int next = nearest.index(0);
          if (nearest.distance(0) < 0.4 * passes.spacing()) {
            if (steps > 1 && levels.of()[next] == levels.of()[i]) {
              joined.join(pieces.of()[i], pieces.of()[next]);
            }
            break;
          }
        }
      }
    }
    return Groups.byKey(points.size(), i -> joined.root(pieces.of()[i]));
  }
}
