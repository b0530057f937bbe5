package org.windrow.spatial.geometry;

import java.util.List;
import org.windrow.spatial.Stats;

/** Groups of readings, each as its mean value at its mean position. */
public record Sites(Points points, double[] values) {
  public static Sites of(Points points, double[] values, List<int[]> groups) {
    return new Sites(
        new Points(means(points.x(), groups), means(points.y(), groups)), means(values, groups));
  }

  private static double[] means(double[] values, List<int[]> groups) {
    return Stats.tabulate(groups.size(), k -> Stats.mean(Stats.select(values, groups.get(k))));
  }
}
