package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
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
    for (int[] patch :
        grid.patches(zones, SIDES).members().stream()
            .filter(cells -> cells.length < leastCells)
            .sorted(Comparator.comparingInt(cells -> cells.length))
            .toList()) {
      int own = zones[patch[0]];
      // A patch beside one that has just changed may have grown, so it waits for the next round.
      if (sides(patch).anyMatch(changed::get)) {
        continue;
      }
      Map<Integer, Integer> edges = new TreeMap<>();
      sides(patch).forEach(cell -> edges.merge(zones[cell], 1, Integer::sum));
      edges.remove(own);
      if (!edges.isEmpty()) {
        int longest = Collections.max(edges.entrySet(), Map.Entry.comparingByValue()).getKey();
        for (int cell : patch) {
          zones[cell] = longest;
          changed.set(cell);
        }
      }
    }
    return !changed.isEmpty();
  }

  private IntStream sides(int[] patch) {
    return Arrays.stream(SIDES)
        .flatMapToInt(
            side -> Arrays.stream(patch).map(cell -> grid.neighbour(cell, side[0], side[1])))
        .filter(other -> other >= 0);
  }
}
