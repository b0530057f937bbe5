package org.windrow.cleaning.method.auto;

import java.util.List;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/** Kept readings that lie side by side in neighbouring passes, and so in much the same crop. */
final class PassPairs {
  private static final int CANDIDATES = 4;
  private static final double TOLERANCE_IN_WIDTHS = 0.6;

  record Pair(int own, int beside) {}

  private PassPairs() {}

  /**
   * The pairs, so many passes apart, on both sides of up to {@code sampled} of a machine's
   * readings.
   */
  static List<Pair> of(Harvest harvest, Track track, int passesApart, int sampled) {
    int[] readings = track.readings().filter(harvest.sieve::isKept).toArray();
    double width = harvest.width(track);
    int[] sample = Stats.sample(readings.length, sampled);
    int[] beside = new int[2 * sample.length];
    Parallel.blocks(
        beside.length,
        1024,
        (from, to) -> {
          KdTree.Nearest nearest = search(harvest);
          for (int k = from; k < to; k++) {
            beside[k] =
                beside(
                    harvest,
                    readings[sample[k / 2]],
                    k % 2 == 0 ? -passesApart : passesApart,
                    width,
                    nearest);
          }
        });
    return IntStream.range(0, beside.length)
        .filter(k -> beside[k] >= 0)
        .mapToObj(k -> new Pair(readings[sample[k / 2]], beside[k]))
        .toList();
  }

  /** A search for {@link #beside}, for one thread. */
  static KdTree.Nearest search(Harvest harvest) {
    return harvest.neighbourhood.tree().nearest(CANDIDATES);
  }

  /** The kept reading so many passes to the right of one; −1 if there is none. */
  static int beside(Harvest harvest, int own, int passes, double width, KdTree.Nearest nearest) {
    Points points = harvest.sieve.points();
    Points headings = harvest.track(own).headings;
    int tick = harvest.tickOf[own];
    double across = passes * width;
    int count =
        nearest.find(
            points.x()[own] + across * headings.y()[tick],
            points.y()[own] - across * headings.x()[tick]);
    for (int rank = 0;
        rank < count && nearest.distance(rank) <= TOLERANCE_IN_WIDTHS * width;
        rank++) {
      int other = harvest.neighbourhood.reading(nearest.index(rank));
      if (harvest.sieve.isKept(other)
          && harvest.trackOf[other] >= 0
          && !harvest.inSamePass(own, other)) {
        return other;
      }
    }
    return -1;
  }
}
