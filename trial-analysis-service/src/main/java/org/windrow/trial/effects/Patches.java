package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.List;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.SpaceFilling;

/**
 * Patterns by which a response may depart from its mean: Gaussian radial basis functions, or else
 * zones. At any place in them they sum to 1.
 */
public record Patches(Points knots, double reach, List<String> zones) {
  private static final double REACH_IN_GAPS = 0.7;

  /** At most so many radial basis functions, spread evenly over some points. */
  public static Patches radialBasis(Points points, int count) {
    Points knots = SpaceFilling.of(points, count);
    KdTree.Nearest nearest = new KdTree(knots).nearest(2);
    double gap =
        Stats.median(
            Stats.tabulate(
                knots.size(), k -> nearest.distance(nearest.find(knots.x()[k], knots.y()[k]) - 1)));
    return new Patches(knots, Math.max(0.01, REACH_IN_GAPS * gap), List.of());
  }

  static Patches zones(String[] zoneOf) {
    return new Patches(
        new Points(new double[0], new double[0]),
        0,
        Arrays.stream(zoneOf).filter(zone -> !zone.isEmpty()).distinct().sorted().toList());
  }

  public static Patches of(EffectsSummary.Pattern pattern) {
    return new Patches(
        new Points(Stats.unboxed(pattern.x()), Stats.unboxed(pattern.y())),
        pattern.reach(),
        pattern.zones());
  }

  public int size() {
    return knots.size() + zones.size();
  }

  /** Each shape's height at each position, whose zone is empty if it has none. */
  public double[][] at(Points at, String[] zoneOf) {
    return zones.isEmpty()
        ? at(at)
        : zones.stream()
            .map(zone -> Stats.tabulate(zoneOf.length, i -> zoneOf[i].equals(zone) ? 1 : 0))
            .toArray(double[][]::new);
  }

  /** Each basis function's height at each position. */
  public double[][] at(Points at) {
    double[][] basis = new double[knots.size()][at.size()];
    Parallel.blocks(
        at.size(),
        1024,
        (from, to) -> {
          double[] heights = new double[basis.length];
          for (int i = from; i < to; i++) {
            heightsAt(at.x()[i], at.y()[i], heights);
            for (int k = 0; k < heights.length; k++) {
              basis[k][i] = heights[k];
            }
          }
        });
    return basis;
  }

  /** Fills in each basis function's height at one position. */
  public void heightsAt(double x, double y, double[] heights) {
    double total = 0;
    for (int k = 0; k < knots.size(); k++) {
      double dx = x - knots.x()[k];
      double dy = y - knots.y()[k];
      heights[k] = Math.exp(-Math.min(60, (dx * dx + dy * dy) / (2 * reach * reach)));
      total += heights[k];
    }
    for (int k = 0; k < knots.size(); k++) {
      heights[k] /= total;
    }
  }
}
