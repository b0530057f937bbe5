package org.windrow.trial.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.model.runtime.Cancellation;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * Plots in columns along an AB line, listed so that neighbours follow each other.
 *
 * @param edge where column 0 begins, in metres to the right of the line
 */
record PlotGrid(AbLine line, double edge, double width, List<Plot> plots) {
  static final double SHORTEST_METRES = 60;
  private static final GeometryFactory GEOMETRY = new GeometryFactory();

  /** A plot, from and to so many metres along the line. */
  record Plot(int column, double from, double to) {
    double length() {
      return to - from;
    }

    double middle() {
      return (from + to) / 2;
    }
  }

  /**
   * As strips: each stretch of a column that lies wholly within an area, which is in the line's
   * frame.
   */
  static List<Plot> stretches(Geometry area, double edge, double width) {
    Envelope box = area.getEnvelopeInternal();
    List<Plot> stretches = new ArrayList<>();
    for (int column = (int) Math.ceil((box.getMinX() - edge) / width);
        edge + (column + 1) * width <= box.getMaxX();
        column++) {
      Cancellation.check();
      Geometry outside =
          OverlayNGRobust.overlay(
              GEOMETRY.toGeometry(
                  new Envelope(
                      edge + column * width,
                      edge + (column + 1) * width,
                      box.getMinY() - 1,
                      box.getMaxY() + 1)),
              area,
              OverlayNG.DIFFERENCE);
      double free = box.getMinY() - 1;
      for (Envelope blocked :
          IntStream.range(0, outside.getNumGeometries())
              .mapToObj(k -> outside.getGeometryN(k).getEnvelopeInternal())
              .sorted(Comparator.comparingDouble(Envelope::getMinY))
              .toList()) {
        if (blocked.getMinY() > free) {
          stretches.add(new Plot(column, free, blocked.getMinY()));
        }
        free = Math.max(free, blocked.getMaxY());
      }
    }
    return stretches;
  }

  static PlotGrid ofStrips(AbLine line, double edge, double width, List<Plot> stretches) {
    return new PlotGrid(
        line,
        edge,
        width,
        stretches.stream().filter(stretch -> stretch.length() >= SHORTEST_METRES).toList());
  }

  /**
   * As many plots of one length as each stretch holds, about its middle. They are listed to and fro
   * across the passes.
   */
  static PlotGrid ofCheckerboard(
      AbLine line, double edge, double width, List<Plot> stretches, double length) {
    List<Plot> plots = new ArrayList<>();
    for (Plot stretch : stretches) {
      int count = (int) (stretch.length() / length);
      double start = stretch.middle() - count * length / 2;
      for (int k = 0; k < count; k++) {
        plots.add(new Plot(stretch.column(), start + k * length, start + (k + 1) * length));
      }
    }
    double first = plots.stream().mapToDouble(Plot::from).min().orElse(0);
    ToIntFunction<Plot> row = plot -> (int) ((plot.middle() - first) / length);
    plots.sort(
        Comparator.comparingInt(row)
            .thenComparingInt(
                plot -> row.applyAsInt(plot) % 2 == 0 ? plot.column() : -plot.column()));
    return new PlotGrid(line, edge, width, plots);
  }

  int size() {
    return plots.size();
  }

  double hectares() {
    return width * plots.stream().mapToDouble(Plot::length).sum() / 10_000;
  }

  double medianLength() {
    return Math.rint(1000 * Stats.median(plots.stream().mapToDouble(Plot::length).toArray()))
        / 1000;
  }

  /** In the line's frame. */
  Geometry shape(int index) {
    Plot plot = plots.get(index);
    return GEOMETRY.toGeometry(
        new Envelope(
            edge + plot.column() * width,
            edge + (plot.column() + 1) * width,
            plot.from(),
            plot.to()));
  }

  /** In the line's frame. */
  Points centres() {
    return new Points(
        plots.stream().mapToDouble(plot -> edge + (plot.column() + 0.5) * width).toArray(),
        plots.stream().mapToDouble(Plot::middle).toArray());
  }

  /** Finds the plot at positions on the ground; −1 where there is none. */
  Function<Points, int[]> finder() {
    Map<Integer, NavigableMap<Double, Integer>> columns = new HashMap<>();
    for (int k = 0; k < size(); k++) {
      Plot plot = plots.get(k);
      columns.computeIfAbsent(plot.column(), column -> new TreeMap<>()).put(plot.from(), k);
    }
    return ground -> {
      Points framed = line.toFrame(ground);
      int[] found = new int[framed.size()];
      for (int i = 0; i < found.length; i++) {
        NavigableMap<Double, Integer> column =
            columns.get((int) Math.floor((framed.x()[i] - edge) / width));
        Map.Entry<Double, Integer> before =
            column == null ? null : column.floorEntry(framed.y()[i]);
        found[i] =
            before != null && framed.y()[i] < plots.get(before.getValue()).to()
                ? before.getValue()
                : -1;
      }
      return found;
    };
  }

  /**
   * For each plot, the one that a machine drives through just before it, and the one just after; −1
   * for the border.
   */
  int[][] neighboursInPass() {
    Function<Points, int[]> finder = finder();
    double[] across = centres().x();
    double[] starts = plots.stream().mapToDouble(plot -> plot.from() - 0.01).toArray();
    double[] ends = plots.stream().mapToDouble(plot -> plot.to() + 0.01).toArray();
    int[] before = finder.apply(line.toGround(new Points(across, starts)));
    int[] after = finder.apply(line.toGround(new Points(across, ends)));
    return IntStream.range(0, size())
        .mapToObj(k -> new int[] {before[k], after[k]})
        .toArray(int[][]::new);
  }

  /** Each plot's mean of a layer or, where it holds no point, the value nearest to its centre. */
  double[] means(Points points, double[] values) {
    int[] own = finder().apply(points);
    double[] sums = new double[size()];
    int[] counts = new int[size()];
    for (int i = 0; i < own.length; i++) {
      if (own[i] >= 0) {
        sums[own[i]] += values[i];
        counts[own[i]]++;
      }
    }
    int[] nearest = points.nearestTo(line.toGround(centres()));
    return Stats.tabulate(size(), k -> counts[k] > 0 ? sums[k] / counts[k] : values[nearest[k]]);
  }
}
