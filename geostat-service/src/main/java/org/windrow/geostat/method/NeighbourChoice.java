package org.windrow.geostat.method;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.windrow.spatial.geometry.KdTree;

/**
 * Chooses the readings that a place is predicted from. The nearest ones may all lie on one
 * harvester pass, so by default half come from a thinned copy of the layer, which reaches further.
 */
final class NeighbourChoice {
  static final int DEFAULT_SIZE = 48;
  private static final double THINNING_IN_SPACINGS = 0.75;

  private record Thinned(int[] readings, KdTree tree) {}

  private final KdTree tree;
  private final int size;
  private final @Nullable Thinned thinned;

  /** Exactly the nearest {@code count} if that is given. */
  NeighbourChoice(Readings readings, @Nullable Integer count) {
    tree = readings.tree();
    size = Math.min(readings.size(), requireNonNullElse(count, DEFAULT_SIZE));
    if (count == null && readings.size() > size && readings.spacing() > 0) {
      int[] some = readings.points().thinned(THINNING_IN_SPACINGS * readings.spacing());
      thinned = new Thinned(some, new KdTree(readings.points().select(some)));
    } else {
      thinned = null;
    }
  }

  int size() {
    return size;
  }

  boolean reachesAcrossPasses() {
    return thinned != null;
  }

  /** A reusable search, for one thread. */
  final class Search {
    private final KdTree.Nearest near = tree.nearest(thinned == null ? size : size / 2);
    private final KdTree.@Nullable Nearest far =
        thinned == null ? null : thinned.tree().nearest(size);

    /** The readings that are not excluded, the nearest first. */
    int[] find(double x, double y, IntPredicate excluded) {
      int[] found = new int[size];
      int nearCount = near.findExcept(x, y, excluded);
      for (int rank = 0; rank < nearCount; rank++) {
        found[rank] = near.index(rank);
      }
      int count = nearCount;
      if (thinned != null && far != null && nearCount > 0) {
        int[] readings = thinned.readings();
        int farCount = far.findExcept(x, y, index -> excluded.test(readings[index]));
        for (int rank = 0; rank < farCount && count < size; rank++) {
          if (far.distance(rank) > near.distance(nearCount - 1)) {
            found[count++] = readings[far.index(rank)];
          }
        }
      }
      return count == size ? found : Arrays.copyOf(found, count);
    }
  }
}
