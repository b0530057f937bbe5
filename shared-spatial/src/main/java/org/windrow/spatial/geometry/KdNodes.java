package org.windrow.spatial.geometry;

import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;

/**
 * A k-d tree's points, in the order of its leaves, and the box of each node. Node n has the
 * children 2n and 2n + 1.
 */
final class KdNodes {
  static final int LEAF_SIZE = 16;
  private static final int BUILT_ALONE = 20_000;

  final int[] indices;
  final double[] x;
  final double[] y;

  /** For each node: least and most x, then least and most y. */
  final double[] boxes;

  final int[] lowestIndex;

  KdNodes(Points points) {
    indices = Stats.indices(points.size());
    x = points.x().clone();
    y = points.y().clone();
    int nodes = 4 * Integer.highestOneBit(points.size() / LEAF_SIZE + 1) + 2;
    boxes = new double[4 * nodes];
    lowestIndex = new int[nodes];
    build(1, 0, indices.length);
  }

  private void build(int node, int from, int to) {
    measure(node, from, to);
    if (to - from <= LEAF_SIZE) {
      return;
    }
    int middle = (from + to) >>> 1;
    boolean wide =
        boxes[4 * node + 1] - boxes[4 * node] >= boxes[4 * node + 3] - boxes[4 * node + 2];
    partition(wide ? x : y, from, to - 1, middle);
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

  private void measure(int node, int from, int to) {
    double west = from < to ? x[from] : Double.NaN;
    double east = west;
    double south = from < to ? y[from] : Double.NaN;
    double north = south;
    int lowest = Integer.MAX_VALUE;
    for (int i = from; i < to; i++) {
      west = x[i] < west ? x[i] : west;
      east = x[i] > east ? x[i] : east;
      south = y[i] < south ? y[i] : south;
      north = y[i] > north ? y[i] : north;
      lowest = Math.min(lowest, indices[i]);
    }
    lowestIndex[node] = lowest;
    boxes[4 * node] = west;
    boxes[4 * node + 1] = east;
    boxes[4 * node + 2] = south;
    boxes[4 * node + 3] = north;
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

  double squaredDistance(int i, double atX, double atY) {
    double dx = x[i] - atX;
    double dy = y[i] - atY;
    return dx * dx + dy * dy;
  }

  double squaredDistanceToBox(int node, double atX, double atY) {
    double dx = gap(atX, boxes[4 * node], boxes[4 * node + 1]);
    double dy = gap(atY, boxes[4 * node + 2], boxes[4 * node + 3]);
    return dx * dx + dy * dy;
  }

  static double gap(double at, double min, double max) {
    return at < min ? min - at : at > max ? at - max : 0;
  }
}
