package org.windrow.cleaning.method;

import java.util.Arrays;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/** Searches among all the readings that have a position, removed ones too. */
public final class ReadingSearch {
  private final Points points;
  private final int[] readings;
  private final KdTree tree;

  ReadingSearch(Points all) {
    readings = Stats.where(all.size(), i -> !Double.isNaN(all.x()[i]));
    points = readings.length == all.size() ? all : all.select(readings);
    tree = new KdTree(points);
  }

  public KdTree tree() {
    return tree;
  }

  /** The reading that an index of the tree stands for. */
  public int reading(int index) {
    return readings[index];
  }

  double medianDistanceTo(int rank) {
    KdTree.Nearest nearest = tree.nearest(rank + 1);
    return Stats.median(
        Arrays.stream(Stats.sample(points.size(), 500))
            .mapToDouble(i -> nearest.distance(nearest.find(points.x()[i], points.y()[i]) - 1))
            .toArray());
  }
}
