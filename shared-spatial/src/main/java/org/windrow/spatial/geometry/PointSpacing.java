package org.windrow.spatial.geometry;

import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.windrow.spatial.Stats;

/**
 * How far apart points lie. The nearest neighbour would give the step along a harvester's pass, so
 * this takes the distance at which neighbours surround a point: the gap between passes.
 */
public final class PointSpacing {
  private static final int SAMPLE = 300;
  private static final int NEIGHBOURS = 300;
  private static final int USUAL_NEIGHBOURS = 24;
  private static final double WIDEST_OPEN_ANGLE = Math.toRadians(135);
  private static final double SAME_POSITION_METRES = 0.01;

  private PointSpacing() {}

  /** The median spacing; along the line if the points lie on one, and 0 if they all coincide. */
  public static double of(Points all) {
    return PointsMemo.once(all, Double.class, 0, PointSpacing::measure);
  }

  private static double measure(Points all) {
    Points points = all.select(all.thinned(SAME_POSITION_METRES));
    if (points.size() < 2) {
      return 0;
    }
    KdTree tree = new KdTree(points);
    KdTree.Nearest few = tree.nearest(USUAL_NEIGHBOURS);
    KdTree.Nearest many = tree.nearest(NEIGHBOURS);
    int[] sample = Stats.sample(points.size(), SAMPLE);
    double[] steps = new double[sample.length];
    DoubleStream.Builder surrounded = DoubleStream.builder();
    for (int k = 0; k < sample.length; k++) {
      OptionalDouble radius = surrounding(points, sample[k], few);
      steps[k] = few.distance(1);
      (radius.isPresent() ? radius : surrounding(points, sample[k], many)).ifPresent(surrounded);
    }
    double[] radii = surrounded.build().toArray();
    return Stats.median(radii.length * 10 > sample.length ? radii : steps);
  }

  /** The distance within which a point has neighbours all round. */
  private static OptionalDouble surrounding(Points points, int i, KdTree.Nearest nearest) {
    int count = nearest.find(points.x()[i], points.y()[i]);
    double[] bearings = new double[count];
    for (int rank = 1; rank < count; rank++) {
      int j = nearest.index(rank);
      double bearing = Math.atan2(points.y()[j] - points.y()[i], points.x()[j] - points.x()[i]);
      int at = rank - 1;
      for (; at > 0 && bearings[at - 1] > bearing; at--) {
        bearings[at] = bearings[at - 1];
      }
      bearings[at] = bearing;
      if (!hasOpening(bearings, rank)) {
        return OptionalDouble.of(nearest.distance(rank));
      }
    }
    return OptionalDouble.empty();
  }

  private static boolean hasOpening(double[] sortedBearings, int count) {
    double previous = sortedBearings[count - 1] - 2 * Math.PI;
    for (int k = 0; k < count; k++) {
      if (sortedBearings[k] - previous >= WIDEST_OPEN_ANGLE) {
        return true;
      }
      previous = sortedBearings[k];
    }
    return false;
  }
}
