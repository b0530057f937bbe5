package org.windrow.spatial.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Cancellation;

/** Merges patches too small to farm into the zone with which they share the longest edge. */
public final class PatchMerger {
  private static final int[][] SIDES = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};

  private final Grid grid;
  private final int[] zones;

  private PatchMerger(Grid grid, int[] zones) {
    this.grid = grid;
    this.zones = zones.clone();
  }

  /** The smallest go first. A small patch that touches no other stays. */
  public static int[] apply(Grid grid, int[] zones, double leastCells) {
    PatchMerger merger = new PatchMerger(grid, zones);
    while (leastCells > 1 && merger.mergeOnce(leastCells)) {
      Cancellation.check();
    }
    return merger.zones;
  }

  private boolean mergeOnce(double leastCells) {
    BitSet changed = new BitSet();
    for (List<Integer> patch :
        patches().stream()
            .filter(cells -> cells.size() < leastCells)
            .sorted(Comparator.comparingInt(List::size))
            .toList()) {
      int own = zones[patch.get(0)];
      // A patch beside one that has just changed may have grown, so it waits for the next round.
      if (patch.stream().flatMapToInt(this::sides).anyMatch(changed::get)) {
        continue;
      }
      Map<Integer, Long> edges =
          patch.stream()
              .flatMapToInt(this::sides)
              .map(cell -> zones[cell])
              .filter(zone -> zone != own)
              .boxed()
              .collect(Collectors.groupingBy(zone -> zone, TreeMap::new, Collectors.counting()));
      edges.entrySet().stream()
          .max(Map.Entry.comparingByValue())
          .ifPresent(
              longest ->
                  patch.forEach(
                      cell -> {
                        zones[cell] = longest.getKey();
                        changed.set(cell);
                      }));
    }
    return !changed.isEmpty();
  }

  private List<List<Integer>> patches() {
    List<List<Integer>> patches = new ArrayList<>();
    BitSet seen = new BitSet();
    for (int first = 0; first < zones.length; first = seen.nextClearBit(first)) {
      List<Integer> patch = new ArrayList<>(List.of(first));
      seen.set(first);
      for (int k = 0; k < patch.size(); k++) {
        for (int[] side : SIDES) {
          int cell = grid.neighbour(patch.get(k), side[0], side[1]);
          if (cell >= 0 && zones[cell] == zones[first] && !seen.get(cell)) {
            seen.set(cell);
            patch.add(cell);
          }
        }
      }
      patches.add(patch);
    }
    return patches;
  }

  private IntStream sides(int cell) {
    return Arrays.stream(SIDES)
        .mapToInt(side -> grid.neighbour(cell, side[0], side[1]))
        .filter(other -> other >= 0);
  }
}
