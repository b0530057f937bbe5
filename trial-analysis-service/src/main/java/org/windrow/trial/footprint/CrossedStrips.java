package org.windrow.trial.footprint;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;

/**
 * Straight strips that are known only from the labels of readings, whose passes curve across them.
 * The nearest reading would put each edge square to a pass, and so hide that the header cut both
 * sides of it. But the passes cross an edge at many places, and together show where it runs.
 */
final class CrossedStrips {
  private static final int SAMPLED = 3000;
  private static final int ROUGHLY = 1000;
  private static final double DEGREE = Math.PI / 180;

  /** A narrower band of one label, in spacings, is where two strips mingle. */
  private static final double NARROWEST_STRIP = 0.25;

  /** Readings come this near to an edge, in spacings, only if their passes cross it. */
  private static final double WIDEST_GAP = 0.1;

  private final double angle;
  private final int[] order;
  private final double[] sorted;

  private CrossedStrips(Points sites, double angle) {
    this.angle = angle;
    double[] offsets = offsets(sites);
    order = Stats.order(offsets);
    sorted = Stats.select(offsets, order);
  }

  /** Empty for any other layout, and for strips that the passes follow. */
  static Optional<CrossedStrips> among(Points sites, List<String> labels) {
    if (sites.size() < ROUGHLY) {
      return Optional.empty();
    }
    int[] all = Groups.byKey(labels.size(), labels::get).of();
    int[] westToEast = Stats.order(sites.x());
    int[] few = Stats.select(westToEast, Stats.sample(sites.size(), ROUGHLY));
    int[] sample = Stats.select(westToEast, Stats.sample(sites.size(), SAMPLED));
    Points some = sites.select(sample);
    int[] levels = Stats.select(all, sample);
    double rough = best(sites.select(few), Stats.select(all, few), 90 * DEGREE, DEGREE, 90);
    double angle = best(some, levels, best(some, levels, rough, DEGREE / 5, 15), DEGREE / 50, 15);
    return new CrossedStrips(some, angle).areCrossed(levels, PointSpacing.of(sites))
        ? Optional.of(new CrossedStrips(sites, angle))
        : Optional.empty();
  }

  /** Of the angles so many steps to either side, that across which the labels change least. */
  private static double best(Points sites, int[] levels, double middle, double step, int steps) {
    double[] angles = Stats.tabulate(2 * steps + 1, k -> middle + (k - steps) * step);
    double[] changes =
        Stats.tabulate(
            angles.length, k -> new CrossedStrips(sites, angles[k]).changes(levels).length);
    double least = Stats.min(changes);
    int[] best = Stats.where(angles.length, k -> changes[k] == least);
    return angles[best[best.length / 2]];
  }

  private boolean areCrossed(int[] levels, double spacing) {
    int[] changes = changes(levels);
    long mingled =
        IntStream.range(1, changes.length)
            .filter(k -> sorted[changes[k]] - sorted[changes[k - 1]] < NARROWEST_STRIP * spacing)
            .count();
    double[] gaps =
        Stats.tabulate(changes.length, k -> sorted[changes[k]] - sorted[changes[k] - 1]);
    return 3 * mingled <= 2L * changes.length && Stats.median(gaps) <= WIDEST_GAP * spacing;
  }

  private double[] offsets(Points points) {
    double cosine = Math.cos(angle);
    double sine = Math.sin(angle);
    return Stats.tabulate(points.size(), i -> points.x()[i] * cosine + points.y()[i] * sine);
  }

  /** The places in the order at which another label begins. */
  private int[] changes(int[] levels) {
    return Stats.where(order.length, k -> k > 0 && levels[order[k]] != levels[order[k - 1]]);
  }

  /** In the place of each site that was found for some places, one that lies on the same line. */
  int[] inLine(Points places, int[] found) {
    double[] offsets = offsets(places);
    return IntStream.range(0, found.length)
        .map(
            i -> {
              int at = Arrays.binarySearch(sorted, offsets[i]);
              return found[i] < 0 ? -1 : order[Math.min(order.length - 1, at < 0 ? -at - 1 : at)];
            })
        .toArray();
  }
}
