package org.windrow.zoning.method;

import java.util.List;
import org.windrow.model.input.InputException;
import org.windrow.model.input.InputException.Question;
import org.windrow.model.result.ZonesSummary;
import org.windrow.spatial.Stats;

/**
 * Fuzzy k-means for each candidate count of classes, and the count that the validity indices
 * prefer.
 */
public record Clustering(FuzzyPartition chosen, List<ZonesSummary.Candidate> candidates) {
  public static final double DEFAULT_FUZZINESS = 1.3;

  /** Clusters rows by their variables. The counts are the {@code classes} of a {@code section}. */
  public static Clustering of(
      double[][] variables, List<Integer> counts, double fuzziness, String section) {
    FuzzyKMeans kMeans = new FuzzyKMeans(variables, fuzziness);
    List<FuzzyPartition> partitions =
        counts.stream()
            .flatMap(count -> kMeans.solve(count).stream())
            .map(solution -> FuzzyPartition.of(kMeans, solution.centres()))
            .filter(partition -> Double.isFinite(partition.xieBeni()))
            .toList();
    if (partitions.isEmpty()) {
      throw InputException.of("zoning.few-values", "classes", counts.get(0), "section", section)
          .about(Question.FIELD, section, "classes");
    }
    List<ZonesSummary.Candidate> candidates = FuzzyPartition.score(partitions);
    double[] scores = candidates.stream().mapToDouble(ZonesSummary.Candidate::score).toArray();
    return new Clustering(partitions.get(Stats.order(scores)[0]), candidates);
  }
}
