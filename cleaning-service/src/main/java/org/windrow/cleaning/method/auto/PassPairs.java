package org.windrow.cleaning.method.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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
    KdTree.Nearest nearest = harvest.neighbourhood.tree().nearest(CANDIDATES);
    List<Pair> pairs = new ArrayList<>();
    for (int k : Stats.sample(readings.length, sampled)) {
      int own = readings[k];
      int tick = harvest.tickOf[own];
      for (double across : new double[] {-passesApart * width, passesApart * width}) {
        int count =
            nearest.find(
                points.x()[own] + across * track.headings.y()[tick],
                points.y()[own] - across * track.headings.x()[tick]);
        IntStream.range(0, count)
            .filter(rank -> nearest.distance(rank) <= TOLERANCE_IN_WIDTHS * width)
            .map(rank -> harvest.neighbourhood.reading(nearest.index(rank)))
            .filter(
                other ->
                    harvest.sieve.isKept(other)
                        && harvest.trackOf[other] >= 0
                        && !harvest.inSamePass(own, other))
            .findFirst()
            .ifPresent(other -> pairs.add(new Pair(own, other)));
      }
    }
    return pairs;
  }
}
