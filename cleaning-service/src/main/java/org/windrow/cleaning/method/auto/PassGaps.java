package org.windrow.cleaning.method.auto;

import java.util.ArrayList;
import java.util.List;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/** Measures from a pass to the passes on its two sides. Any thread may ask. */
final class PassGaps {
  private static final double REACH_IN_WIDTHS = 1.7;
  private static final double PARALLEL_COSINE = 0.95;
  private static final double OWN_TRAIL_SECONDS = 20;

  /** The nearest pass on one side: a reading, its distance and width, and if it was cut first. */
  record Side(int reading, double metres, double width, boolean earlier) {}

  private final Harvest harvest;
  private final List<double[]> widths;

  /** Takes each track's logged width at each tick. */
  PassGaps(Harvest harvest, List<double[]> widths) {
    this.harvest = harvest;
    this.widths = widths;
  }

  /** None where an earlier pass crosses, as in a headland, since the gaps then say nothing. */
  List<Side> at(int machine, int tick, double width) {
    Track track = harvest.tracks.get(machine);
    double x = track.path.x()[tick];
    double y = track.path.y()[tick];
    double east = track.headings.x()[tick];
    double north = track.headings.y()[tick];
    KdTree.Around around = new KdTree.Around();
    harvest.neighbourhood.tree().gather(x, y, REACH_IN_WIDTHS * width, around);
    Side[] nearest = new Side[2];
    for (int k = 0; k < around.size(); k++) {
      int other = harvest.neighbourhood.reading(around.index(k));
      if (harvest.trackOf[other] < 0 || !harvest.sieve.isKept(other)) {
        continue;
      }
      Track beside = harvest.track(other);
      int at = harvest.tickOf[other];
      double later = beside.times[at] - track.times[tick];
      Points path = beside.path;
      double along = (path.x()[at] - x) * east + (path.y()[at] - y) * north;
      double across = (path.x()[at] - x) * north - (path.y()[at] - y) * east;
      boolean own =
          beside == track
              && Math.abs(across) < width / 4
              && (beside.passes[at] == track.passes[tick] || Math.abs(later) < OWN_TRAIL_SECONDS);
      double logged = widths.get(harvest.trackOf[other])[at];
      if (own || !(logged > 0)) {
        continue;
      }
      double cosine = beside.headings.x()[at] * east + beside.headings.y()[at] * north;
      int side = across > 0 ? 1 : 0;
      if (Math.abs(cosine) < PARALLEL_COSINE) {
        if (later < 0 && Math.hypot(along, across) < width) {
          return List.of();
        }
      } else if (Math.abs(along) <= 0.6 * Math.max(beside.stepMetres, 2)
          && (nearest[side] == null || Math.abs(across) < nearest[side].metres())) {
        nearest[side] = new Side(other, Math.abs(across), logged, later < 0);
      }
    }
    List<Side> sides = new ArrayList<>();
    for (Side side : nearest) {
      if (side != null) {
        sides.add(side);
      }
    }
    return sides;
  }
}
