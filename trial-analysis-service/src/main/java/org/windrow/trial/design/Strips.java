package org.windrow.trial.design;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.runtime.Cancellation;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Passes;
import org.windrow.text.Decimals;

/**
 * The shape of a design, from the lengths over which one treatment runs along straight lines.
 *
 * @param direction of the strips, in degrees clockwise from north
 */
record Strips(
    LayoutSummary.Design design,
    @Nullable Double width,
    @Nullable Double direction,
    @Nullable Double plotLength) {
  private static final int PROBES = 150;
  private static final int DIRECTIONS = 36;
  private static final double SHARE_CUT_SHORT = 0.4;
  private static final double PLOTS_IN_A_STRIP_OF_A_CHECKERBOARD = 1.5;

  static Strips of(Passes passes, Groups levels, int plots) {
    Supplier<Rays> forAThread = () -> new Rays(passes, levels.of(), passes.tree().nearest(1));
    Rays rays = forAThread.get();
    int[] probes = Stats.sample(levels.of().length, PROBES);
    double[][] chords =
        Parallel.list(DIRECTIONS, k -> forAThread.get().chords(probes, Math.PI * k / DIRECTIONS))
            .toArray(double[][]::new);
    double[] medians = Arrays.stream(chords).mapToDouble(Strips::typical).toArray();
    int across = Stats.order(medians)[0];
    if (Double.isNaN(medians[across])) {
      return new Strips(LayoutSummary.Design.AREAS, null, null, null);
    }
    // A chord across changes little with the angle, and a run along the strips a great deal.
    double along =
        Minimiser.scan(
                angle ->
                    -Parallel.list(probes.length, k -> forAThread.get().bothWays(probes[k], angle))
                        .stream()
                        .mapToDouble(metres -> metres)
                        .sum(),
                Math.PI * (across + 0.5 * DIRECTIONS - 3) / DIRECTIONS,
                Math.PI * (across + 0.5 * DIRECTIONS + 3) / DIRECTIONS,
                20,
                2e-3)
            .point()[0];
    double direction = ((90 - Math.toDegrees(along)) % 180 + 180) % 180;
    if (Arrays.stream(probes).filter(i -> rays.run(i, along + Math.PI * (i % 2)) > 0).count()
        < SHARE_CUT_SHORT * probes.length) {
      return new Strips(LayoutSummary.Design.STRIPS, medians[across], direction, null);
    }
    if (plots <= levels.count()) {
      return new Strips(LayoutSummary.Design.AREAS, null, null, null);
    }
    double[] offsets = Blocks.across(passes.points(), direction);
    if (plots
        >= PLOTS_IN_A_STRIP_OF_A_CHECKERBOARD
            * (Stats.max(offsets) - Stats.min(offsets) + passes.spacing())
            / medians[across]) {
      return new Strips(
          LayoutSummary.Design.CHECKERBOARD,
          medians[across],
          direction,
          Decimals.ifFinite(typical(rays.chords(probes, along))));
    }
    IntToDoubleFunction shortest =
        probe -> Stats.min(Stats.finite(Stats.tabulate(DIRECTIONS, k -> chords[k][probe])));
    return new Strips(
        LayoutSummary.Design.CURVED_STRIPS,
        typical(Stats.tabulate(probes.length, shortest)),
        null,
        null);
  }

  /** The median; NaN unless a fifth of the probes have another treatment on both sides. */
  private static double typical(double[] chords) {
    double[] found = Arrays.stream(chords).filter(chord -> chord > 0).toArray();
    return found.length * 5 >= chords.length ? Stats.median(found) : Double.NaN;
  }

  private record Rays(Passes passes, int[] levels, KdTree.Nearest nearest) {
    private static final int MOST_STEPS = 200;
    private static final int BISECTIONS = 8;

    double bothWays(int from, double angle) {
      return Math.abs(run(from, angle)) + Math.abs(run(from, angle + Math.PI));
    }

    double[] chords(int[] probes, double angle) {
      Cancellation.check();
      return Arrays.stream(probes)
          .mapToDouble(
              i -> {
                double ahead = run(i, angle);
                double behind = ahead > 0 ? run(i, angle + Math.PI) : 0;
                return behind > 0 ? ahead + behind : Double.NaN;
              })
          .toArray();
    }

    /**
     * How far from a point the treatment changes; negative for how far the trial goes if it does
     * not.
     */
    double run(int from, double angle) {
      double east = Math.cos(angle);
      double north = Math.sin(angle);
      double step = passes.spacing() / 2;
      int steps = 1;
      for (; steps <= MOST_STEPS; steps++) {
        boolean same = isSame(from, east, north, steps * step);
        if (nearest.distance(0) > 1.5 * passes.spacing()) {
          break;
        }
        if (!same) {
          double edge = (steps - 0.5) * step;
          for (int halving = 2; halving < BISECTIONS + 2; halving++) {
            edge += (isSame(from, east, north, edge) ? step : -step) / (1 << halving);
          }
          return edge;
        }
      }
      return -steps * step;
    }

    private boolean isSame(int from, double east, double north, double distance) {
      nearest.find(
          passes.points().x()[from] + distance * east,
          passes.points().y()[from] + distance * north);
      return levels[nearest.index(0)] == levels[from];
    }
  }
}
