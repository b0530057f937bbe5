package org.windrow.zoning.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.windrow.model.job.Task;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Sites;
import org.windrow.spatial.geometry.Squares;

/**
 * What a comparison of zones is fitted to. On dense readings, correlated errors would absorb all
 * but the step at a zone's edge, and soil has no such step. So they are first averaged on squares.
 *
 * @param side of those squares; 0 if the sites are the points themselves
 */
record ZoneSites(Sites sites, int[] zones, double side) {
  private static final int MOST_SITES = 300;
  private static final int LEAST_SITES_OF_A_ZONE = 3;

  /**
   * A covariance that is given describes the points, so then they are not averaged unless asked.
   */
  static ZoneSites of(Points points, double[] values, int[] zones, Task.ValidateZones task) {
    Double side = task.siteSize();
    if (side == null ? points.size() <= MOST_SITES || task.covariance().setsModel() : side == 0) {
      return new ZoneSites(new Sites(points, values), zones, 0);
    }
    Squares squares =
        side == null
            ? Squares.atMost(points, MOST_SITES, task.cellSize())
            : Squares.of(points, side);
    List<int[]> members = squares.members();
    double sliver =
        Stats.median(members.stream().mapToDouble(square -> square.length).toArray()) / 4;
    List<int[]> leading = new ArrayList<>();
    List<int[]> others = new ArrayList<>();
    for (int[] square : members) {
      List<int[]> byZone =
          Arrays.stream(square)
              .map(i -> zones[i])
              .distinct()
              .mapToObj(zone -> Arrays.stream(square).filter(i -> zones[i] == zone).toArray())
              .sorted(Comparator.comparingInt(group -> -group.length))
              .toList();
      (byZone.get(0).length >= sliver ? leading : others).add(byZone.get(0));
      others.addAll(byZone.subList(1, byZone.size()));
    }
    // A narrow zone may have the most points of no square.
    others.sort(Comparator.comparingInt(group -> -group.length));
    Map<Integer, Integer> counts = new HashMap<>();
    leading.forEach(group -> counts.merge(zones[group[0]], 1, Integer::sum));
    for (int[] group : others) {
      if (counts.merge(zones[group[0]], 1, Integer::sum) <= LEAST_SITES_OF_A_ZONE) {
        leading.add(group);
      }
    }
    return new ZoneSites(
        Sites.of(points, values, leading),
        leading.stream().mapToInt(group -> zones[group[0]]).toArray(),
        squares.side());
  }
}
