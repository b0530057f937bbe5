package org.windrow.spatial.geometry;

import org.windrow.model.runtime.Cancellation;

/** Walks a tree's small nodes, and gathers the points within a radius of each. */
final class KdClusters {
  private static final double SLACK_METRES = 1e-6;

  private final int[] indices;
  private final double[] x;
  private final double[] y;
  private final double[] boxes;

  KdClusters(KdNodes nodes) {
    indices = nodes.indices;
    x = nodes.x;
    y = nodes.y;
    boxes = nodes.boxes;
  }

  /** The nodes of the level above the deepest leaves, all of which exist. */
  int count() {
    int depth = 0;
    while (((x.length - 1) >> depth) >= KdNodes.LEAF_SIZE) {
      depth++;
    }
    return x.length == 0 ? 0 : 1 << Math.max(0, depth - 1);
  }

  void visit(int first, int end, double radius, boolean onlyLater, KdTree.Cluster cluster) {
    int count = count();
    KdTree.Around around = new KdTree.Around();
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
      around.clear();
      for (int i = from; i < to; i++) {
        around.add(indices[i], x[i], y[i]);
      }
      gather(1, 0, x.length, count + place, onlyLater ? to : 0, radius * radius, around);
      cluster.visit(to - from, around);
    }
  }

  private void gather(
      int node, int from, int to, int own, int notBefore, double limit, KdTree.Around around) {
    double dx =
        KdNodes.gap(0, boxes[4 * node] - boxes[4 * own + 1], boxes[4 * node + 1] - boxes[4 * own]);
    double dy =
        KdNodes.gap(
            0, boxes[4 * node + 2] - boxes[4 * own + 3], boxes[4 * node + 3] - boxes[4 * own + 2]);
    if (node == own || to <= notBefore || dx * dx + dy * dy > limit) {
      return;
    }
    if (to - from > KdNodes.LEAF_SIZE) {
      int middle = (from + to) >>> 1;
      gather(2 * node, from, middle, own, notBefore, limit, around);
      gather(2 * node + 1, middle, to, own, notBefore, limit, around);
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
}
