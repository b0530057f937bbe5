package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;

/**
 * Positions that cover some points evenly: each farthest from those before, then moved to the
 * middle of its share.
 */
public final class SpaceFilling {
  private static final int CANDIDATES = 3000;
  private static final int ROUNDS = 8;

  private SpaceFilling() {}

  /** At most {@code count} distinct positions. */
  public static Points of(Points all, int count) {
    Points points = all.select(Stats.sample(all.size(), CANDIDATES));
    double[] gaps = Stats.tabulate(points.size(), i -> Double.MAX_VALUE);
    IntStream.Builder chosen = IntStream.builder();
    int next = 0;
    for (int k = 0; k < count && gaps[next] > 0; k++) {
      chosen.add(next);
      int latest = next;
      Arrays.setAll(gaps, i -> Math.min(gaps[i], points.distance(i, latest)));
      next =
          IntStream.range(0, gaps.length).reduce((a, b) -> gaps[b] > gaps[a] ? b : a).orElseThrow();
    }
    Points centres = points.select(chosen.build().toArray());
    for (int round = 0; round < ROUNDS; round++) {
      centres =
          Sites.of(
                  points,
                  points.x(),
                  new Groups(centres.nearestTo(points), centres.size())
                      .members().stream().filter(group -> group.length > 0).toList())
              .points();
    }
    return centres;
  }
}
