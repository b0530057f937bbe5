package org.windrow.trial.design;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Passes;
import org.windrow.spatial.geometry.Points;

/**
 * The ground around a trial that has one of its treatments, usually the grower's own rate. It joins
 * every plot of that treatment along the edge into one, and it was never randomised.
 */
final class Border {
  private static final double LEAST_IN_PLOTS = 4;
  private static final double MARGIN_IN_SPACINGS = 0.5;
  private static final int LEAST_PLOTS_LEFT = 2;

  private Border() {}

  /** The points of a large plot that lie outside the hull of all other treatments. */
  static boolean[] of(Passes passes, Groups levels, Groups plots, double usualPlot) {
    Points points = passes.points();
    boolean[] border = new boolean[points.size()];
    List<int[]> members = plots.members();
    int level =
        levels.of()[Collections.max(members, Comparator.comparingInt(plot -> plot.length))[0]];
    List<int[]> large =
        members.stream()
            .filter(
                plot -> levels.of()[plot[0]] == level && plot.length > LEAST_IN_PLOTS * usualPlot)
            .toList();
    Points others = points.select(Stats.where(points.size(), i -> levels.of()[i] != level));
    if (large.isEmpty()) {
      return border;
    }
    Geometry hull =
        new GeometryFactory()
            .createMultiPointFromCoords(
                IntStream.range(0, others.size())
                    .mapToObj(i -> new Coordinate(others.x()[i], others.y()[i]))
                    .toArray(Coordinate[]::new))
            .convexHull();
    if (hull.getArea() == 0) {
      return border;
    }
    IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(hull);
    double[] headings = passes.headings();
    double margin = MARGIN_IN_SPACINGS * passes.spacing();
    // The hull runs down the outermost passes, so a reading just beside it is inside.
    IntPredicate isOutside =
        i ->
            DoubleStream.of(0, -margin, margin)
                .mapToObj(
                    aside ->
                        new Coordinate(
                            points.x()[i] - aside * Math.sin(headings[i]),
                            points.y()[i] + aside * Math.cos(headings[i])))
                .allMatch(place -> locator.locate(place) == Location.EXTERIOR);
    int[] outside = large.stream().flatMapToInt(Arrays::stream).filter(isOutside).toArray();
    long left = Arrays.stream(levels.of()).filter(own -> own == level).count() - outside.length;
    if (outside.length > LEAST_IN_PLOTS * usualPlot && left >= LEAST_PLOTS_LEFT * usualPlot) {
      Arrays.stream(outside).forEach(i -> border[i] = true);
    }
    return border;
  }
}
