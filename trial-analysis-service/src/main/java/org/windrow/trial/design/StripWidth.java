package org.windrow.trial.design;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.windrow.model.Cancellation;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;

/**
 * Measures strips: the median length of one rate along a line, in the direction where it is least.
 */
public final class StripWidth {
  private static final int PROBES = 150;
  private static final int DIRECTIONS = 36;
  private static final int MAX_STEPS = 200;
  private static final int BISECTIONS = 8;

  private final Points points;
  private final double[] rates;
  private final KdTree.Nearest nearest;
  private final double spacing;

  private StripWidth(Points points, double[] rates) {
    this.points = points;
    this.rates = rates;
    nearest = new KdTree(points).nearest(1);
    spacing = PointSpacing.of(points);
  }

  /** The width in metres; empty if no strip has another on both its sides. */
  public static OptionalDouble of(Points points, double[] rates) {
    StripWidth strips = new StripWidth(points, rates);
    int[] probes = Stats.sample(points.size(), PROBES);
    return IntStream.range(0, DIRECTIONS)
        .mapToDouble(
            k -> {
              Cancellation.check();
              double angle = Math.PI * k / DIRECTIONS;
              double[] chords =
                  Arrays.stream(probes)
                      .mapToDouble(i -> strips.toEdge(i, angle) + strips.toEdge(i, angle + Math.PI))
                      .filter(Double::isFinite)
                      .toArray();
              return chords.length * 5 >= probes.length ? Stats.median(chords) : Double.NaN;
            })
        .filter(width -> width > 0)
        .min();
  }

  /** How far from a point the rate changes; NaN if the field ends first. */
  private double toEdge(int from, double angle) {
    double step = spacing / 2;
    for (int k = 1; k <= MAX_STEPS; k++) {
      boolean same = hasSameRate(from, angle, k * step);
      if (nearest.distance(0) > spacing) {
        break;
      }
      if (!same) {
        double edge = (k - 0.5) * step;
        for (int halving = 2; halving < BISECTIONS + 2; halving++) {
          edge += (hasSameRate(from, angle, edge) ? step : -step) / (1 << halving);
        }
        return edge;
      }
    }
    return Double.NaN;
  }

  private boolean hasSameRate(int from, double angle, double distance) {
    nearest.find(
        points.x()[from] + distance * Math.cos(angle),
        points.y()[from] + distance * Math.sin(angle));
    return rates[nearest.index(0)] == rates[from];
  }
}
