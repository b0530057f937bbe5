package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.windrow.model.Cancellation;
import org.windrow.model.Parallel;

/** Exact neighbour searches on fixed points. It may be searched from several threads at once. */
public final class KdTree {
  private static final int LEAF_SIZE = 16;
  private static final int BUILT_ALONE = 20_000;
  private static final double SLACK_METRES = 1e-6;
  private static final int FEWEST_TO_GUESS = 8;
  private static final int ROOM_FOR_A_GUESS = 4;
  private static final double GUESS_MARGIN = 1.45;

  /** Takes a point and its squared distance. */
  public interface Visitor {
    void visit(int index, double squaredDistance);
  }

  private final int[] indices;
  private final double[] x;
  private final double[] y;
  private final double[] boxes;
  private final int[] lowestIndex;

  public KdTree(Points points) {
    indices = IntStream.range(0, points.size()).toArray();
    x = points.x().clone();
    y = points.y().clone();
    int nodes = 4 * Integer.highestOneBit(points.size() / LEAF_SIZE + 1) + 2;
    boxes = new double[4 * nodes];
    lowestIndex = new int[nodes];
    build(1, 0, indices.length);
  }

  /** The indices in an order in which points that are close mostly follow each other. */
  public int[] spatialOrder() {
    return indices.clone();
  }

  private void build(int node, int from, int to) {
    Envelope box = new Envelope();
    lowestIndex[node] = Integer.MAX_VALUE;
    for (int i = from; i < to; i++) {
      box.expandToInclude(x[i], y[i]);
      lowestIndex[node] = Math.min(lowestIndex[node], indices[i]);
    }
    System.arraycopy(
        new double[] {box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY()},
        0,
        boxes,
        4 * node,
        4);
    if (to - from <= LEAF_SIZE) {
      return;
    }
    int middle = (from + to) >>> 1;
    partition(box.getWidth() >= box.getHeight() ? x : y, from, to - 1, middle);
    if (to - from < BUILT_ALONE) {
      build(2 * node, from, middle);
      build(2 * node + 1, middle, to);
    } else {
      Parallel.blocks(
          2,
          1,
          (half, end) ->
              build(2 * node + half, half == 0 ? from : middle, half == 0 ? middle : to));
    }
  }

  /** Hoare's selection, with a scattered pivot because passes arrive sorted. */
  private void partition(double[] keys, int first, int last, int middle) {
    int low = first;
    int high = last;
    while (low < high) {
      double pivot =
          keys[low + Math.floorMod((low * 31L + high * 2654435761L) >>> 7, high - low + 1)];
      int i = low;
      int j = high;
      while (i <= j) {
        while (keys[i] < pivot) {
          i++;
        }
        while (keys[j] > pivot) {
          j--;
        }
        if (i <= j) {
          swap(i++, j--);
        }
      }
      if (j < middle) {
        low = i;
      }
      if (middle < i) {
        high = j;
      }
    }
  }

  private void swap(int i, int j) {
    int index = indices[i];
    indices[i] = indices[j];
    indices[j] = index;
    double east = x[i];
    x[i] = x[j];
    x[j] = east;
    double north = y[i];
    y[i] = y[j];
    y[j] = north;
  }

  private double squaredDistanceToBox(int node, double atX, double atY) {
    double dx = gap(atX, boxes[4 * node], boxes[4 * node + 1]);
    double dy = gap(atY, boxes[4 * node + 2], boxes[4 * node + 3]);
    return dx * dx + dy * dy;
  }

  private static double gap(double at, double min, double max) {
    return at < min ? min - at : at > max ? at - max : 0;
  }

  /** Visits every point at most {@code radius} away. */
  public void within(double atX, double atY, double radius, Visitor visitor) {
    within(1, 0, indices.length, atX, atY, radius * radius, visitor);
  }

  private void within(
      int node, int from, int to, double atX, double atY, double limit, Visitor visitor) {
    if (squaredDistanceToBox(node, atX, atY) > limit) {
      return;
    }
    if (to - from > LEAF_SIZE) {
      int middle = (from + to) >>> 1;
      within(2 * node, from, middle, atX, atY, limit, visitor);
      within(2 * node + 1, middle, to, atX, atY, limit, visitor);
      return;
    }
    for (int i = from; i < to; i++) {
      double squared = (x[i] - atX) * (x[i] - atX) + (y[i] - atY) * (y[i] - atY);
      if (squared <= limit) {
        visitor.visit(indices[i], squared);
      }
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
    private int notBefore;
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

    private void add(int index, double east, double north) {
      if (size == indices.length) {
        indices = Arrays.copyOf(indices, 2 * size);
        x = Arrays.copyOf(x, 2 * size);
        y = Arrays.copyOf(y, 2 * size);
      }
      indices[size] = index;
      x[size] = east;
      y[size++] = north;
    }
  }

  /** Visits every point once, on all cores. It is quicker than a search for each. */
  public void clusters(double radius, Cluster cluster) {
    Parallel.blocks(clusterCount(), 32, (first, end) -> visit(first, end, radius, false, cluster));
  }

  /**
   * Sums over clusters that have around them only later points, so that each pair meets once. For
   * each block of clusters, {@code block} is given the means to visit them, and returns its sums.
   */
  public double[] sumOverPairs(
      double radius, int width, Function<Consumer<Cluster>, double[]> block) {
    return Parallel.sum(
        clusterCount(),
        Math.max(16, clusterCount() / 64),
        width,
        (first, end, sums) ->
            System.arraycopy(
                block.apply(cluster -> visit(first, end, radius, true, cluster)),
                0,
                sums,
                0,
                width));
  }

  /** The nodes of the level above the deepest leaves, all of which exist. */
  private int clusterCount() {
    int depth = 0;
    while (((x.length - 1) >> depth) >= LEAF_SIZE) {
      depth++;
    }
    return x.length == 0 ? 0 : 1 << Math.max(0, depth - 1);
  }

  private void visit(int first, int end, double radius, boolean onlyLater, Cluster cluster) {
    int count = clusterCount();
    Around around = new Around();
    for (int place = first; place < end; place++) {
      Cancellation.check();
      int from = 0;
      int to = x.length;
      for (int bit = count / 2; bit > 0; bit /= 2) {
        int middle = (from + to) >>> 1;
        if ((place & bit) == 0) {
          to = middle;
        } else {
          from = middle;
        }
      }
      around.size = 0;
      around.notBefore = onlyLater ? to : 0;
      for (int i = from; i < to; i++) {
        around.add(indices[i], x[i], y[i]);
      }
      gather(1, 0, x.length, count + place, radius * radius, around);
      cluster.visit(to - from, around);
    }
  }

  private void gather(int node, int from, int to, int own, double limit, Around around) {
    double dx = gap(0, boxes[4 * node] - boxes[4 * own + 1], boxes[4 * node + 1] - boxes[4 * own]);
    double dy =
        gap(0, boxes[4 * node + 2] - boxes[4 * own + 3], boxes[4 * node + 3] - boxes[4 * own + 2]);
    if (node == own || to <= around.notBefore || dx * dx + dy * dy > limit) {
      return;
    }
    if (to - from > LEAF_SIZE) {
      int middle = (from + to) >>> 1;
      gather(2 * node, from, middle, own, limit, around);
      gather(2 * node + 1, middle, to, own, limit, around);
      return;
    }
    double middleX = (boxes[4 * own] + boxes[4 * own + 1]) / 2;
    double middleY = (boxes[4 * own + 2] + boxes[4 * own + 3]) / 2;
    double halfWidth = boxes[4 * own + 1] - middleX + SLACK_METRES;
    double halfHeight = boxes[4 * own + 3] - middleY + SLACK_METRES;
    for (int i = from; i < to; i++) {
      // Twice the gap to the box, without a branch: a + |a| is 2a or 0.
      double east = Math.abs(x[i] - middleX) - halfWidth;
      double north = Math.abs(y[i] - middleY) - halfHeight;
      east += Math.abs(east);
      north += Math.abs(north);
      if (east * east + north * north <= 4 * limit) {
        around.add(indices[i], x[i], y[i]);
      }
    }
  }

  /** About how many points lie within a radius of a point, itself included. */
  public double meanCountWithin(double radius) {
    int step = Math.max(1, x.length / 100);
    long[] count = {0};
    int probes = 0;
    for (int i = 0; i < x.length; i += step, probes++) {
      within(x[i], y[i], radius, (j, squaredDistance) -> count[0]++);
    }
    return (double) count[0] / probes;
  }

  /** A reusable search for the nearest {@code count} points, for one thread. */
  public Nearest nearest(int count) {
    return new Nearest(count);
  }

  /** The nearest points, nearest first. Among equally near ones the lower index wins. */
  public final class Nearest {
    private final int count;
    private final int[] found;
    private final double[] squared;
    private int size;
    private @Nullable IntPredicate excluded;

    /**
     * What the last search's squared reach, times its limit, came to. The next is likely to be
     * alike.
     */
    private double lastArea;

    private final int[] candidates;
    private final double[] candidateSquares;
    private final int[] buckets;
    private int gathered;

    private Nearest(int count) {
      this.count = count;
      int room = count < FEWEST_TO_GUESS ? count : ROOM_FOR_A_GUESS * count + LEAF_SIZE;
      found = new int[room];
      squared = new double[room];
      candidates = new int[room];
      candidateSquares = new double[room];
      buckets = new int[2 * count + 2];
    }

    /** Searches, and returns how many points were found. */
    public int find(double atX, double atY) {
      return findBefore(atX, atY, Integer.MAX_VALUE);
    }

    /** Searches among the points that are not excluded. */
    public int findExcept(double atX, double atY, IntPredicate isExcluded) {
      excluded = isExcluded;
      int number = find(atX, atY);
      excluded = null;
      return number;
    }

    /** Searches among the points whose index is below {@code limit}. */
    public int findBefore(double atX, double atY, int limit) {
      int among = Math.max(1, Math.min(limit, indices.length));
      if (!guess(atX, atY, limit, GUESS_MARGIN * lastArea / among)) {
        size = 0;
        search(1, 0, indices.length, atX, atY, limit);
      }
      lastArea = size == count && count >= FEWEST_TO_GUESS ? squared[size - 1] * among : 0;
      return size;
    }

    /**
     * Sorts all the points within a reach, if they are enough. Their squared distances are about
     * even, so buckets do most of it.
     */
    private boolean guess(double atX, double atY, int limit, double squaredReach) {
      gathered = 0;
      if (!(squaredReach > 0) || !collect(1, 0, indices.length, atX, atY, limit, squaredReach)) {
        return false;
      }
      for (int k = 0; excluded != null && k < gathered; k++) {
        if (excluded.test(candidates[k])) {
          candidates[k] = candidates[--gathered];
          candidateSquares[k--] = candidateSquares[gathered];
        }
      }
      if (gathered < count) {
        return false;
      }
      double scale = (buckets.length - 2) / squaredReach;
      Arrays.fill(buckets, 0);
      for (int k = 0; k < gathered; k++) {
        buckets[(int) (candidateSquares[k] * scale) + 1]++;
      }
      for (int bucket = 1; bucket < buckets.length; bucket++) {
        buckets[bucket] += buckets[bucket - 1];
      }
      for (int k = 0; k < gathered; k++) {
        int rank = buckets[(int) (candidateSquares[k] * scale)]++;
        found[rank] = candidates[k];
        squared[rank] = candidateSquares[k];
      }
      for (int rank = 1; rank < gathered; rank++) {
        insert(found[rank], squared[rank], rank);
      }
      size = count;
      return true;
    }

    /** False if there are too many. */
    private boolean collect(
        int node, int from, int to, double atX, double atY, int limit, double squaredReach) {
      if (lowestIndex[node] >= limit || squaredDistanceToBox(node, atX, atY) > squaredReach) {
        return true;
      }
      if (to - from > LEAF_SIZE) {
        int middle = (from + to) >>> 1;
        return collect(2 * node, from, middle, atX, atY, limit, squaredReach)
            && collect(2 * node + 1, middle, to, atX, atY, limit, squaredReach);
      }
      int next = gathered;
      for (int i = from; i < to; i++) {
        double squaredDistance = (x[i] - atX) * (x[i] - atX) + (y[i] - atY) * (y[i] - atY);
        candidates[next] = indices[i];
        candidateSquares[next] = squaredDistance;
        // Kept by two sign bits, as a branch would often be mispredicted.
        next +=
            (int) (~Double.doubleToRawLongBits(squaredReach - squaredDistance) >>> 63)
                & ((indices[i] - limit) >>> 31);
      }
      gathered = next;
      return next <= candidates.length - LEAF_SIZE;
    }

    public int index(int rank) {
      return found[rank];
    }

    public double distance(int rank) {
      return Math.sqrt(squared[rank]);
    }

    private void search(int node, int from, int to, double atX, double atY, int limit) {
      if (lowestIndex[node] >= limit
          || (size == count
              && !beats(squaredDistanceToBox(node, atX, atY), lowestIndex[node], size - 1))) {
        return;
      }
      if (to - from <= LEAF_SIZE) {
        for (int i = from; i < to; i++) {
          if (indices[i] < limit) {
            offer(indices[i], (x[i] - atX) * (x[i] - atX) + (y[i] - atY) * (y[i] - atY));
          }
        }
        return;
      }
      int middle = (from + to) >>> 1;
      if (squaredDistanceToBox(2 * node, atX, atY)
          <= squaredDistanceToBox(2 * node + 1, atX, atY)) {
        search(2 * node, from, middle, atX, atY, limit);
        search(2 * node + 1, middle, to, atX, atY, limit);
      } else {
        search(2 * node + 1, middle, to, atX, atY, limit);
        search(2 * node, from, middle, atX, atY, limit);
      }
    }

    private boolean beats(double squaredDistance, int index, int rank) {
      return squaredDistance < squared[rank]
          || (squaredDistance == squared[rank] && index < found[rank]);
    }

    private void offer(int index, double squaredDistance) {
      if ((size == count && !beats(squaredDistance, index, size - 1))
          || (excluded != null && excluded.test(index))) {
        return;
      }
      insert(index, squaredDistance, size < count ? size++ : size - 1);
    }

    private void insert(int index, double squaredDistance, int lowest) {
      int rank = lowest;
      for (; rank > 0 && beats(squaredDistance, index, rank - 1); rank--) {
        found[rank] = found[rank - 1];
        squared[rank] = squared[rank - 1];
      }
      found[rank] = index;
      squared[rank] = squaredDistance;
    }
  }
}
