package org.windrow.spatial.geometry;

import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import org.windrow.spatial.Stats;

/**
 * How far apart points lie. The nearest neighbour would give the step along a harvester's pass, so
 * this takes the distance at which neighbours surround a point: the gap between passes.
 */
public final class PointSpacing {
  private static final int SAMPLE = 300;
  private static final int NEIGHBOURS = 300;
  private static final double WIDEST_OPEN_ANGLE = Math.toRadians(135);
  private static final double SAME_POSITION_METRES = 0.01;

  private PointSpacing() {}

  /** The median spacing; along the line if the points lie on one, and 0 if they all coincide. */
  public static double of(Points all) {
    Points points = all.select(all.thinned(SAME_POSITION_METRES));
    if (points.size() < 2) {
      return 0;
    }
    KdTree.Nearest nearest = new KdTree(points).nearest(NEIGHBOURS);
    int[] sample = Stats.sample(points.size(), SAMPLE);
    double[] steps = new double[sample.length];
    DoubleStream.Builder surrounded = DoubleStream.builder();
    for (int k = 0; k < sample.length; k++) {
      int i = sample[k];
      int count = nearest.find(points.x()[i], points.y()[i]);
      steps[k] = nearest.distance(1);
      TreeSet<Double> bearings = new TreeSet<>();
      for (int rank = 1; rank < count; rank++) {
        int j = nearest.index(rank);
        bearings.add(Math.atan2(points.y()[j] - points.y()[i], points.x()[j] - points.x()[i]));
        if (widestGap(bearings) < WIDEST_OPEN_ANGLE) {
          surrounded.add(nearest.distance(rank));
          break;
        }
      }
    }
    double[] radii = surrounded.build().toArray();
    return Stats.median(radii.length * 10 > sample.length ? radii : steps);
  }

  private static double widestGap(NavigableSet<Double> bearings) {
    double previous = bearings.last() - 2 * Math.PI;
    double widest = 0;
    for (double bearing : bearings) {
      widest = Math.max(widest, bearing - previous);
      previous = bearing;
    }
    return widest;
  }
}
