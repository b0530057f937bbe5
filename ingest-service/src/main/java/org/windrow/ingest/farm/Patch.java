package org.windrow.ingest.farm;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;

/**
 * Readings that hang together, with their outline in longitude and latitude.
 *
 * @param name what the file calls their field; empty if nothing
 */
record Patch(Geometry outline, double hectares, String name) {
  private static final double THINNED_METRES = 4;

  /** Readings in cells that touch hang together, so a waterway parts no field. */
  private static final double CELL_METRES = 25;

  private static final double CELL_IN_SPACINGS = 2;
  private static final double LEAST_HECTARES = 0.1;
  private static final double SMOOTHED_METRES = 1;

  /** Rows a few metres apart, on which the machine was at work and not on the road. */
  static int[] worked(Table readings, boolean harvest) {
    double[] x = readings.column("x");
    double[] down = readings.numbersOrNaN(ColumnRole.HEADER_DOWN.key());
    List<double[]> grain =
        Stream.of(ColumnRole.VALUE, ColumnRole.WET_VALUE, ColumnRole.MASS_FLOW)
            .map(role -> readings.numbersOrNaN(role.key()))
            .toList();
    int[] rows =
        Stats.where(
            x.length,
            i ->
                !Double.isNaN(x[i])
                    && down[i] != 0
                    && grain.stream()
                        .anyMatch(own -> harvest ? own[i] > 0 : !Double.isNaN(own[i])));
    return Stats.select(rows, Points.of(readings).select(rows).thinned(THINNED_METRES));
  }

  /** Where the driver named another field, another patch begins, however near. */
  static List<Patch> of(Points metres, String[] names, Crs crs) {
    double cell =
        Math.max(CELL_METRES, metres.size() < 3 ? 0 : CELL_IN_SPACINGS * PointSpacing.of(metres));
    List<Patch> patches = new ArrayList<>();
    for (int[] named : Groups.byKey(names.length, i -> names[i]).members()) {
      Points own = metres.select(named);
      for (int[] group : connected(own, cell).members()) {
        Geometry outline = FieldArea.of(own.select(group), crs, Optional.empty()).outline();
        double hectares = outline.getArea() / 10_000;
        if (hectares >= LEAST_HECTARES) {
          Geometry smooth = TopologyPreservingSimplifier.simplify(outline, SMOOTHED_METRES);
          patches.add(new Patch(crs.toLonLat(smooth), hectares, names[named[0]]));
        }
      }
    }
    return patches;
  }

  private record Cell(long column, long row) {}

  private static Groups connected(Points points, double side) {
    IntFunction<Cell> cellOf =
        i ->
            new Cell(
                (long) Math.floor(points.x()[i] / side), (long) Math.floor(points.y()[i] / side));
    List<Cell> cells = IntStream.range(0, points.size()).mapToObj(cellOf).toList();
    Set<Cell> left = new HashSet<>(cells);
    Map<Cell, Cell> first = new HashMap<>();
    for (Cell start : cells) {
      Deque<Cell> reached = new ArrayDeque<>(left.remove(start) ? List.of(start) : List.of());
      while (!reached.isEmpty()) {
        Cell cell = reached.pop();
        first.put(cell, start);
        for (int k = 0; k < 9; k++) {
          Cell next = new Cell(cell.column() + k % 3 - 1, cell.row() + k / 3 - 1);
          if (left.remove(next)) {
            reached.push(next);
          }
        }
      }
    }
    return Groups.byKey(cells.size(), i -> requireNonNull(first.get(cells.get(i))));
  }
}
