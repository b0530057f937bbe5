package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The search behind {@link KdTree.Nearest}. It guesses a reach from the last search, and descends
 * the tree if that fails.
 */
class NearestSearch {
  private static final int FEWEST_TO_GUESS = 8;
  private static final int ROOM_FOR_A_GUESS = 4;
  private static final double GUESS_MARGIN = 1.45;

  private final KdNodes nodes;
  private final int[] indices;

  private final int count;
  private final int[] found;
  private final double[] squared;
  private int size;
  private @Nullable IntPredicate excluded;

  /**
   * What the last search's squared reach, times its limit, came to. The next is likely to be alike.
   */
  private double lastArea;

  private final int[] candidates;
  private final double[] candidateSquares;
  private final int[] buckets;
  private int gathered;

  NearestSearch(KdNodes nodes, int count) {
    this.nodes = nodes;
    indices = nodes.indices;

    this.count = count;
    int room = count < FEWEST_TO_GUESS ? count : ROOM_FOR_A_GUESS * count + KdNodes.LEAF_SIZE;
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

  /** The nearest point, if it is within reach; or else −1. */
  public int within(double atX, double atY, double reach) {
    return find(atX, atY) > 0 && distance(0) <= reach ? index(0) : -1;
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
      search(1, 0, 0, indices.length, atX, atY, limit);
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
      if (squared[rank] <= squared[rank - 1]) {
        insert(found[rank], squared[rank], rank);
      }
    }
    size = count;
    return true;
  }

  /** False if there are too many. */
  private boolean collect(
      int node, int from, int to, double atX, double atY, int limit, double squaredReach) {
    if (nodes.lowestIndex[node] >= limit
        || nodes.squaredDistanceToBox(node, atX, atY) > squaredReach) {
      return true;
    }
    if (to - from > KdNodes.LEAF_SIZE) {
      int middle = (from + to) >>> 1;
      return collect(2 * node, from, middle, atX, atY, limit, squaredReach)
          && collect(2 * node + 1, middle, to, atX, atY, limit, squaredReach);
    }
    int next = gathered;
    for (int i = from; i < to; i++) {
      double squaredDistance = nodes.squaredDistance(i, atX, atY);
      candidates[next] = indices[i];
      candidateSquares[next] = squaredDistance;
      // Kept by two sign bits, as a branch would often be mispredicted.
      next +=
          (int) (~Double.doubleToRawLongBits(squaredReach - squaredDistance) >>> 63)
              & ((indices[i] - limit) >>> 31);
    }
    gathered = next;
    return next <= candidates.length - KdNodes.LEAF_SIZE;
  }

  public int index(int rank) {
    return found[rank];
  }

  public double distance(int rank) {
    return Math.sqrt(squared[rank]);
  }

  /** {@code gap} is the squared distance to the node's box, or less. */
  private void search(int node, double gap, int from, int to, double atX, double atY, int limit) {
    if (nodes.lowestIndex[node] >= limit
        || (size == count && !beats(gap, nodes.lowestIndex[node], size - 1))) {
      return;
    }
    if (to - from <= KdNodes.LEAF_SIZE) {
      scan(from, to, atX, atY, limit);
      return;
    }
    int middle = (from + to) >>> 1;
    double low = nodes.squaredDistanceToBox(2 * node, atX, atY);
    double high = nodes.squaredDistanceToBox(2 * node + 1, atX, atY);
    if (low <= high) {
      search(2 * node, low, from, middle, atX, atY, limit);
      search(2 * node + 1, high, middle, to, atX, atY, limit);
    } else {
      search(2 * node + 1, high, middle, to, atX, atY, limit);
      search(2 * node, low, from, middle, atX, atY, limit);
    }
  }

  private void scan(int from, int to, double atX, double atY, int limit) {
    double worst = size == count ? squared[size - 1] : Double.POSITIVE_INFINITY;
    for (int i = from; i < to; i++) {
      double squaredDistance = nodes.squaredDistance(i, atX, atY);
      if (!(squaredDistance > worst) && indices[i] < limit) {
        offer(indices[i], squaredDistance);
        worst = size == count ? squared[size - 1] : worst;
      }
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
