package org.windrow.model.result;

import java.util.List;
import org.windrow.fact.Fact;

/** The correlations between maps, on the cells that all of them cover. */
public record CorrelationsSummary(int cells, List<Pair> pairs, List<Fact> warnings) {
  /**
   * Pearson's r with Clifford's modified t-test.
   *
   * @param effectiveSize the number of independent cells that would be as informative
   * @param pAdjusted by Bonferroni, for the number of pairs
   */
  public record Pair(
      String layer, String other, double r, double effectiveSize, double p, double pAdjusted) {}
}
