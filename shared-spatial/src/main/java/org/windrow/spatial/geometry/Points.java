package org.windrow.spatial.geometry;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.windrow.model.data.Table;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.Trend;
import org.windrow.spatial.Stats;

/** Positions on a plane, in metres. */
public record Points(double[] x, double[] y) {
  public static Points of(Table table) {
    return new Points(table.numbersOrNaN("x"), table.numbersOrNaN("y"));
  }

  public static Points tabulate(int size, IntToDoubleFunction x, IntToDoubleFunction y) {
    return new Points(Stats.tabulate(size, x), Stats.tabulate(size, y));
  }

  /** Longitudes as x, and latitudes as y. */
  public static Points lonLatOf(Table table) {
    return new Points(table.numbersOrNaN("lon"), table.numbersOrNaN("lat"));
  }

  public int size() {
    return x.length;
  }

  public Points select(int[] indices) {
    return new Points(Stats.select(x, indices), Stats.select(y, indices));
  }

  public double distance(int i, int j) {
    double dx = x[i] - x[j];
    double dy = y[i] - y[j];
    return Math.sqrt(dx * dx + dy * dy);
  }

  public Coordinate coordinate(int i) {
    return new Coordinate(x[i], y[i]);
  }

  /** Tests which of the points lie in an area or on its edge. */
  public IntPredicate inside(Geometry area) {
    IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(area);
    return i -> locator.locate(coordinate(i)) != Location.EXTERIOR;
  }

  /** Whether their spread across their longest axis is more than about a share of that along it. */
  public boolean isBroad(double share) {
    double[] east = Stats.centred(x);
    double[] north = Stats.centred(y);
    double xx = Stats.dot(east, east);
    double yy = Stats.dot(north, north);
    return xx * yy - Math.pow(Stats.dot(east, north), 2) > share * (xx + yy) * (xx + yy);
  }

  public Envelope envelope() {
    return size() == 0
        ? new Envelope()
        : new Envelope(Stats.min(x), Stats.max(x), Stats.min(y), Stats.max(y));
  }

  /** The diagonal of the bounding box. */
  public double diameter() {
    return envelope().getDiameter();
  }

  /** For each of some targets, the nearest of these points. */
  public int[] nearestTo(Points targets) {
    KdTree.Nearest nearest = new KdTree(this).nearest(1);
    return IntStream.range(0, targets.size())
        .map(i -> nearest.index(nearest.find(targets.x[i], targets.y[i]) - 1))
        .toArray();
  }

  /** A table of the positions, to add columns to. */
  public Table table() {
    return new Table(size()).with("x", x).with("y", y);
  }

  /** The first point in each square of the given side. */
  public int[] thinned(double side) {
    // An open hash table, in which 0 marks a free slot and is no square's key.
    long[] seen = new long[4 * Integer.highestOneBit(Math.max(1, size()))];
    IntStream.Builder first = IntStream.builder();
    for (int i = 0; i < size(); i++) {
      long key = Grid.key(x[i], y[i], side);
      int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 33) & (seen.length - 1);
      while (seen[slot] != 0 && seen[slot] != key) {
        slot = (slot + 1) & (seen.length - 1);
      }
      if (seen[slot] == 0) {
        seen[slot] = key;
        first.add(i);
      }
    }
    return first.build().toArray();
  }

  /** The same points on axes along which an anisotropic layer has one range: its longest. */
  public Points stretched(Anisotropy anisotropy) {
    if (anisotropy.ratio() == 1) {
      return this;
    }
    double sine = Math.sin(Math.toRadians(anisotropy.direction()));
    double cosine = Math.cos(Math.toRadians(anisotropy.direction()));
    return Points.tabulate(
        size(),
        i -> anisotropy.ratio() * (x[i] * cosine - y[i] * sine),
        i -> x[i] * sine + y[i] * cosine);
  }

  /** A column of ones, and those of a trend. */
  public List<double[]> design(Trend trend) {
    return Stream.concat(Stream.of(Stats.tabulate(size(), i -> 1)), trendColumns(trend).stream())
        .toList();
  }

  /** The columns of a trend, in metres from the points' centre. */
  public List<double[]> trendColumns(Trend trend) {
    double[] east = Stats.centred(x);
    double[] north = Stats.centred(y);
    return IntStream.range(0, trend.terms())
        .mapToObj(term -> Stats.tabulate(size(), i -> Trend.term(term, east[i], north[i])))
        .toList();
  }
}
