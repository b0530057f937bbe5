package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.input.InputException.Question;
import org.windrow.model.input.Limits;
import org.windrow.model.runtime.Cancellation;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;

/**
 * Some of the square cells whose centres lie at (i + ½)·cellSize, ordered from south to north and
 * then from west to east.
 */
public final class Grid {
  private static final double REACH_IN_CELLS = 1.5;
  private static final long OFFSET = 1L << 30;

  private final double cellSize;
  private final long[] keys;
  private final CellLookup lookup;

  private Grid(double cellSize, LongStream keys) {
    this.cellSize = cellSize;
    this.keys = Stats.distinct(keys.toArray());
    lookup = new CellLookup(this.keys);
  }

  /** The cells that hold a point. */
  public static Grid holding(Points points, double cellSize) {
    requireAddressable(points.envelope(), cellSize);
    return new Grid(
        cellSize,
        IntStream.range(0, points.size())
            .mapToLong(i -> key(points.x()[i], points.y()[i], cellSize)));
  }

  /** The cells whose centre lies in the area. Too many are refused before any is made. */
  public static Grid inside(Geometry area, double cellSize) {
    double cells = area.getArea() / (cellSize * cellSize);
    double scanned =
        IntStream.range(0, area.getNumGeometries())
                .mapToDouble(i -> area.getGeometryN(i).getEnvelopeInternal().getArea())
                .sum()
            / (cellSize * cellSize);
    double excess = Math.max(cells, scanned / 25) / Limits.CELLS_PER_MAP;
    if (excess > 1) {
      throw InputException.of(
              "spatial.too-many-cells",
              "size",
              Quantity.metres(cellSize),
              "cells",
              excess * Limits.CELLS_PER_MAP,
              "limit",
              Limits.CELLS_PER_MAP,
              "least",
              Quantity.metres(Math.ceil(10 * cellSize * Math.sqrt(excess)) / 10))
          .about(Question.FIELD, "cellSize");
    }
    requireAddressable(area.getEnvelopeInternal(), cellSize);
    LongStream.Builder keys = LongStream.builder();
    for (int part = 0; part < area.getNumGeometries(); part++) {
      IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(area.getGeometryN(part));
      Envelope box = area.getGeometryN(part).getEnvelopeInternal();
      for (long row = (long) Math.floor(box.getMinY() / cellSize);
          row * cellSize <= box.getMaxY();
          row++) {
        Cancellation.check();
        for (long column = (long) Math.floor(box.getMinX() / cellSize);
            column * cellSize <= box.getMaxX();
            column++) {
          if (locator.locate(new Coordinate((column + 0.5) * cellSize, (row + 0.5) * cellSize))
              != Location.EXTERIOR) {
            keys.add(key(column, row));
          }
        }
      }
    }
    return new Grid(cellSize, keys.build());
  }

  private static void requireAddressable(Envelope box, double cellSize) {
    double farthest =
        DoubleStream.of(box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY())
            .map(Math::abs)
            .max()
            .orElse(0);
    if (farthest / cellSize >= OFFSET) {
      throw InputException.of(
              "spatial.too-fine", "size", Quantity.metres(cellSize), "least", Quantity.metres(0.1))
          .about(Question.FIELD, "cellSize");
    }
  }

  static long key(double x, double y, double side) {
    return key((long) Math.floor(x / side), (long) Math.floor(y / side));
  }

  private static long key(long column, long row) {
    return ((row + OFFSET) << 32) + column + OFFSET;
  }

  public int size() {
    return keys.length;
  }

  public double cellSize() {
    return cellSize;
  }

  public double cellHectares() {
    return cellSize * cellSize / 10_000;
  }

  /** A table of the cells' centres, to add columns to. */
  public Table table() {
    return centres().table();
  }

  long column(int cell) {
    return (keys[cell] & 0xFFFFFFFFL) - OFFSET;
  }

  long row(int cell) {
    return (keys[cell] >> 32) - OFFSET;
  }

  public Points centres() {
    return Points.tabulate(
        size(), cell -> (column(cell) + 0.5) * cellSize, cell -> (row(cell) + 0.5) * cellSize);
  }

  /** The cell that holds a position; negative if it is not in this grid. */
  public int cellAt(double x, double y) {
    return lookup.find(key(x, y, cellSize));
  }

  /**
   * Each point's cell. One at the edge may lie just off the grid, and takes the nearest; the rest
   * get −1.
   */
  public int[] cellsNear(Points points) {
    KdTree.Nearest nearest = new KdTree(centres()).nearest(1);
    return IntStream.range(0, points.size())
        .map(
            i -> {
              int cell = cellAt(points.x()[i], points.y()[i]);
              return cell >= 0
                  ? cell
                  : nearest.within(points.x()[i], points.y()[i], REACH_IN_CELLS * cellSize);
            })
        .toArray();
  }

  /**
   * The cell so many columns east and rows north of another; negative if it is not in this grid.
   */
  public int neighbour(int cell, int east, int north) {
    return lookup.find(keys[cell] + ((long) north << 32) + east);
  }

  /**
   * The sets of cells with one label that are joined by steps east and north, in the order of their
   * first cells.
   */
  public Groups patches(int[] labels, int[][] steps) {
    int[] patchOf = new int[size()];
    Arrays.fill(patchOf, -1);
    int[] open = new int[size()];
    int count = 0;
    for (int first = 0; first < size(); first++) {
      if (patchOf[first] < 0) {
        patchOf[first] = count++;
        open[0] = first;
        for (int waiting = 1; waiting > 0; ) {
          int cell = open[--waiting];
          for (int[] step : steps) {
            int other = neighbour(cell, step[0], step[1]);
            if (other >= 0 && patchOf[other] < 0 && labels[other] == labels[first]) {
              patchOf[other] = patchOf[first];
              open[waiting++] = other;
            }
          }
        }
      }
    }
    return new Groups(patchOf, count);
  }

  /** The cells that the other grid has too. */
  public Grid shared(Grid other) {
    return new Grid(
        cellSize, Arrays.stream(keys).filter(key -> Arrays.binarySearch(other.keys, key) >= 0));
  }
}
