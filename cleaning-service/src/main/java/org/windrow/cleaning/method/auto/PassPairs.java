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
    Points points = harvest.sieve.points();
    int[] sample = Stats.sample(readings.length, sampled);
    int[] beside = new int[2 * sample.length];
    Parallel.blocks(
        beside.length,
        1024,
        (from, to) -> {
          KdTree.Nearest nearest = harvest.neighbourhood.tree().nearest(CANDIDATES);
          for (int k = from; k < to; k++) {
            int own = readings[sample[k / 2]];
            int tick = harvest.tickOf[own];
            double across = (k % 2 == 0 ? -passesApart : passesApart) * width;
            int count =
                nearest.find(
                    points.x()[own] + across * track.headings.y()[tick],
                    points.y()[own] - across * track.headings.x()[tick]);
            beside[k] = -1;
            for (int rank = 0;
                rank < count
                    && beside[k] < 0
                    && nearest.distance(rank) <= TOLERANCE_IN_WIDTHS * width;
                rank++) {
              int other = harvest.neighbourhood.reading(nearest.index(rank));
              if (harvest.sieve.isKept(other)
                  && harvest.trackOf[other] >= 0
                  && !harvest.inSamePass(own, other)) {
                beside[k] = other;
              }
            }
          }
        });
    return IntStream.range(0, beside.length)
        .filter(k -> beside[k] >= 0)
        .mapToObj(k -> new Pair(readings[sample[k / 2]], beside[k]))
        .toList();
  }
}
