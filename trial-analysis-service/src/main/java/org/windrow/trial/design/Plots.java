package org.windrow.trial.design;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Passes;
import org.windrow.spatial.geometry.Points;

/** Finds the connected areas of one treatment. */
final class Plots {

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

  static Groups connected(Passes passes, Groups levels) {
    return bridged(passes, levels, PaintedGround.areas(passes, levels));
  }

  /**
   * In a strip one pass wide, the strips beside it fill any gap, so its pieces are joined along the
   * pass. A pass that crosses strips may miss one in a gap, so the piece must be longer than the
   * gap.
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
            if (steps > 1
                && levels.of()[next] == levels.of()[i]
                && pieces.of()[next] != pieces.of()[i]
                && runsBack(passes, pieces, i, headings[i], -2 * metres)) {
              joined.join(pieces.of()[i], pieces.of()[next]);
            }
            break;
          }
        }
      }
    }
    return Groups.byKey(points.size(), i -> joined.root(pieces.of()[i]));
  }

  private static boolean runsBack(
      Passes passes, Groups pieces, int i, double heading, double metres) {
    KdTree.Nearest nearest = passes.tree().nearest(1);
    int steps = (int) Math.ceil(2 * Math.abs(metres) / passes.spacing());
    return IntStream.rangeClosed(1, steps)
        .allMatch(
            step -> {
              nearest.find(
                  passes.points().x()[i] + metres * step / steps * Math.cos(heading),
                  passes.points().y()[i] + metres * step / steps * Math.sin(heading));
              return pieces.of()[nearest.index(0)] == pieces.of()[i];
            });
  }
}
