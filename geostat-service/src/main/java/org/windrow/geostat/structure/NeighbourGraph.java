package org.windrow.geostat.structure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.triangulate.DelaunayTriangulationBuilder;
import org.locationtech.jts.triangulate.quadedge.QuadEdge;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.Parallel;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/** Links between distinct positions, each listed once. */
record NeighbourGraph(int[] from, int[] to) {
  private static final int MOST_LINKS = 10_000_000;
  private static final int POINTS_AT_ONCE = 256;

  /** Takes the two ends of a link, in either order and perhaps again. */
  private static final class Links {
    private long[] keys = new long[1024];
    private int count;

    void add(int a, int b) {
      if (count == keys.length) {
        keys = Arrays.copyOf(keys, 2 * count);
      }
      if (a != b) {
        keys[count++] = ((long) Math.min(a, b) << 32) + Math.max(a, b);
      }
    }

    NeighbourGraph graph() {
      long[] distinct = Stats.distinct(Arrays.copyOf(keys, count));
      NeighbourGraph graph = new NeighbourGraph(new int[distinct.length], new int[distinct.length]);
      for (int link = 0; link < distinct.length; link++) {
        graph.from[link] = (int) (distinct[link] >> 32);
        graph.to[link] = (int) distinct[link];
      }
      return graph;
    }
  }

  /** Points at most {@code radius} apart. */
  static NeighbourGraph distanceBand(Points points, double radius) {
    KdTree tree = new KdTree(points);
    if (tree.meanCountWithin(radius) * points.size() / 2 > MOST_LINKS) {
      throw InputException.of(
              "mapping.too-many-links",
              "radius",
              Quantity.metres(radius),
              "millions",
              MOST_LINKS / 1_000_000)
          .about("autocorrelation", "radius");
    }
    // The parts are sorted by their first ends, and so is the whole.
    List<NeighbourGraph> parts =
        Parallel.list(
            (points.size() + POINTS_AT_ONCE - 1) / POINTS_AT_ONCE,
            part -> {
              Links links = new Links();
              KdTree.Around around = new KdTree.Around();
              for (int i = part * POINTS_AT_ONCE;
                  i < Math.min(points.size(), (part + 1) * POINTS_AT_ONCE);
                  i++) {
                tree.gather(points.x()[i], points.y()[i], radius, around);
                for (int k = 0; k < around.size(); k++) {
                  if (around.index(k) > i) {
                    links.add(i, around.index(k));
                  }
                }
              }
              return links.graph();
            });
    int size = parts.stream().mapToInt(NeighbourGraph::size).sum();
    NeighbourGraph whole = new NeighbourGraph(new int[size], new int[size]);
    int filled = 0;
    for (NeighbourGraph part : parts) {
      System.arraycopy(part.from, 0, whole.from, filled, part.size());
      System.arraycopy(part.to, 0, whole.to, filled, part.size());
      filled += part.size();
    }
    return whole;
  }

  /** Points of which either is among the other's {@code count} nearest. */
  static NeighbourGraph nearest(Points points, int count) {
    KdTree.Nearest nearest = new KdTree(points).nearest(count + 1);
    Links links = new Links();
    for (int i = 0; i < points.size(); i++) {
      int found = nearest.find(points.x()[i], points.y()[i]);
      for (int rank = 0; rank < found; rank++) {
        links.add(i, nearest.index(rank));
      }
    }
    return links.graph();
  }

  /** The edges of the Delaunay triangles. */
  static NeighbourGraph delaunay(Points points) {
    // Near the origin, where the tests of the triangulation lose fewer digits.
    Points local = new Points(Stats.centred(points.x()), Stats.centred(points.y()));
    DelaunayTriangulationBuilder triangles = new DelaunayTriangulationBuilder();
    triangles.setSites(
        IntStream.range(0, local.size())
            .mapToObj(i -> new Coordinate(local.x()[i], local.y()[i], i))
            .toList());
    Links links = new Links();
    for (Object found : triangles.getSubdivision().getPrimaryEdges(false)) {
      QuadEdge edge = (QuadEdge) found;
      links.add((int) edge.orig().getZ(), (int) edge.dest().getZ());
    }
    return links.graph();
  }

  /** The Delaunay edges with no other point in or on the circle that has them as its diameter. */
  static NeighbourGraph gabriel(Points points) {
    NeighbourGraph delaunay = delaunay(points);
    KdTree.Nearest nearest = new KdTree(points).nearest(1);
    Links links = new Links();
    for (int link = 0; link < delaunay.size(); link++) {
      int a = delaunay.from[link];
      int b = delaunay.to[link];
      if (nearest.findExcept(
                  (points.x()[a] + points.x()[b]) / 2,
                  (points.y()[a] + points.y()[b]) / 2,
                  i -> i == a || i == b)
              == 0
          || nearest.distance(0) > points.distance(a, b) / 2 + 1e-6) {
        links.add(a, b);
      }
    }
    return links.graph();
  }

  int size() {
    return from.length;
  }

  int linkedPoints() {
    BitSet linked = new BitSet();
    for (int link = 0; link < from.length; link++) {
      linked.set(from[link]);
      linked.set(to[link]);
    }
    return linked.cardinality();
  }
}
