package org.windrow.spatial.mixed;

import java.util.List;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;

/**
 * A factor in treatment contrasts: an intercept, and a column for each level but the first.
 *
 * @param means the contrast that gives each level's mean
 */
public record Factor(List<double[]> design, List<double[]> means) {
  /** Takes each observation's level, numbered from 0. */
  public static Factor of(int[] levelOf, int levels) {
    return new Factor(
        IntStream.range(0, levels)
            .mapToObj(
                level ->
                    Stats.tabulate(levelOf.length, i -> level == 0 || levelOf[i] == level ? 1 : 0))
            .toList(),
        IntStream.range(0, levels)
            .mapToObj(level -> Stats.tabulate(levels, term -> term == 0 || term == level ? 1 : 0))
            .toList());
  }
}
