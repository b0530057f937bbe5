package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;

/** Exact neighbour searches on fixed points. It may be searched from several threads at once. */
public final class KdTree {
  /** Takes a point and its squared distance. */
  public interface Visitor {
    void visit(int index, double squaredDistance);
  }

  private final KdNodes nodes;
  private final KdClusters clusters;

  public KdTree(Points points) {
    nodes = PointsMemo.once(points, KdNodes.class, 30, KdNodes::new);
    clusters = new KdClusters(nodes);
  }

  /** The indices in an order in which points that are close mostly follow each other. */
  public int[] spatialOrder() {
    return nodes.indices.clone();
  }

  /** Visits every point at most {@code radius} away. */
  public void within(double atX, double atY, double radius, Visitor visitor) {
    leavesNear(
        1,
        0,
        nodes.indices.length,
        atX,
        atY,
        radius * radius,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double squared = nodes.squaredDistance(i, atX, atY);
            if (squared <= radius * radius) {
              visitor.visit(nodes.indices[i], squared);
            }
          }
        });
  }

  /**
   * Puts those points in {@code around}, in the same order. Where they are many, that is quicker
   * than a visit to each.
   */
  public void gather(double atX, double atY, double radius, Around around) {
    around.clear();
    leavesNear(
        1,
        0,
        nodes.indices.length,
        atX,
        atY,
        radius * radius,
        (from, to) -> around.addWithin(nodes, from, to, atX, atY, radius * radius));
  }

  private void leavesNear(
      int node, int from, int to, double atX, double atY, double limit, Parallel.Block leaf) {
    if (nodes.squaredDistanceToBox(node, atX, atY) > limit) {
      return;
    }
    if (to - from > KdNodes.LEAF_SIZE) {
      int middle = (from + to) >>> 1;
      leavesNear(2 * node, from, middle, atX, atY, limit, leaf);
      leavesNear(2 * node + 1, middle, to, atX, atY, limit, leaf);
    } else {
      leaf.run(from, to);
    }
  }

  /** Takes a few points that lie together, and all those that may be within a radius of them. */
  public interface Cluster {
    /** The points are the first {@code own} of {@code around}, whose order is always the same. */
    void visit(int own, Around around);
  }

  /** Copies of some points, side by side in memory. */
  public static final class Around {
    private int size;
    private int[] indices = new int[256];
    private double[] x = new double[256];
    private double[] y = new double[256];

    public int size() {
      return size;
    }

    public int index(int k) {
      return indices[k];
    }

    public double x(int k) {
      return x[k];
    }

    public double y(int k) {
      return y[k];
    }

    public double squaredDistance(int k, int other) {
      return (x[k] - x[other]) * (x[k] - x[other]) + (y[k] - y[other]) * (y[k] - y[other]);
    }

    public double squaredDistance(int k, double atX, double atY) {
      return (x[k] - atX) * (x[k] - atX) + (y[k] - atY) * (y[k] - atY);
    }

    private void addWithin(KdNodes nodes, int from, int to, double atX, double atY, double limit) {
      reserve(to - from);
      int next = size;
      for (int i = from; i < to; i++) {
        indices[next] = nodes.indices[i];
        x[next] = nodes.x[i];
        y[next] = nodes.y[i];
        next += nodes.squaredDistance(i, atX, atY) <= limit ? 1 : 0;
      }
      size = next;
    }

    private void reserve(int more) {
      if (size + more > indices.length) {
        indices = Arrays.copyOf(indices, 2 * (size + more));
        x = Arrays.copyOf(x, indices.length);
        y = Arrays.copyOf(y, indices.length);
      }
    }

    void clear() {
      size = 0;
    }

    void add(int index, double east, double north) {
      if (size == indices.length) {
        reserve(1);
      }
      indices[size] = index;
      x[size] = east;
      y[size++] = north;
    }
  }

  /** Visits every point once, on all cores. It is quicker than a search for each. */
  public void clusters(double radius, Cluster cluster) {
    Parallel.blocks(
        clusters.count(), 32, (first, end) -> clusters.visit(first, end, radius, false, cluster));
  }

  /**
   * Sums over clusters that have around them only later points, so that each pair meets once. For
   * each block of clusters, {@code block} is given the means to visit them, and returns its sums.
   */
  public double[] sumOverPairs(
      double radius, int width, Function<Consumer<Cluster>, double[]> block) {
    return Parallel.sum(
        clusters.count(),
        Math.max(16, clusters.count() / 64),
        width,
        (first, end, sums) ->
            System.arraycopy(
                block.apply(cluster -> clusters.visit(first, end, radius, true, cluster)),
                0,
                sums,
                0,
                width));
  }

  /** About how many points lie within a radius of a point, itself included. */
  public double meanCountWithin(double radius) {
    int step = Math.max(1, nodes.x.length / 100);
    Around around = new Around();
    long count = 0;
    int probes = 0;
    for (int i = 0; i < nodes.x.length; i += step, probes++) {
      gather(nodes.x[i], nodes.y[i], radius, around);
      count += around.size();
    }
    return (double) count / probes;
  }

  /** The median distance from a sample of the tree's own points to their neighbours of a rank. */
  public double medianDistance(Points own, int rank, int sampled) {
    Nearest nearest = nearest(rank + 1);
    return Stats.median(
        Arrays.stream(Stats.sample(own.size(), sampled))
            .mapToDouble(i -> nearest.distance(nearest.find(own.x()[i], own.y()[i]) - 1))
            .toArray());
  }

  /** A reusable search for the nearest {@code count} points, for one thread. */
  public Nearest nearest(int count) {
    return new Nearest(count);
  }

  /** The nearest points, nearest first. Among equally near ones the lower index wins. */
  public final class Nearest extends NearestSearch {
    private Nearest(int count) {
      super(nodes, count);
    }
  }
}
