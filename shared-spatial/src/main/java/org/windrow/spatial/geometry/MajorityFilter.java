package org.windrow.spatial.geometry;

import java.util.Arrays;
import org.windrow.model.runtime.Parallel;

/**
 * Gives each cell the commonest class in a square window. A tie keeps the centre's class if it is
 * among the tied, and otherwise goes to the lowest.
 */
public final class MajorityFilter {
  private MajorityFilter() {}

  public static int[] apply(Grid grid, int[] classes, int windowCells) {
    int reach = windowCells / 2;
    int highest = Arrays.stream(classes).max().orElse(0);
    int[] filtered = new int[classes.length];
    Parallel.blocks(
        classes.length,
        1024,
        (from, to) -> {
          int[] votes = new int[highest + 1];
          for (int cell = from; cell < to; cell++) {
            Arrays.fill(votes, 0);
            for (int north = -reach; north <= reach; north++) {
              for (int east = -reach; east <= reach; east++) {
                int other = grid.neighbour(cell, east, north);
                if (other >= 0) {
                  votes[classes[other]]++;
                }
              }
            }
            filtered[cell] = classes[cell];
            for (int label = 0; label <= highest; label++) {
              if (votes[label] > votes[filtered[cell]]) {
                filtered[cell] = label;
              }
            }
          }
        });
    return filtered;
  }
}
