package org.windrow.cleaning.method.readings;

import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/** Searches among all the readings that have a position, removed ones too. */
public final class ReadingSearch {
  private final Points points;
  private final int[] readings;
  private final KdTree tree;

  public ReadingSearch(Points all) {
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

  public double medianDistanceTo(int rank) {
    return tree.medianDistance(points, rank, 500);
  }
}
