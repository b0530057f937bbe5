package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.windrow.fact.Fact;
import org.windrow.model.field.ZoningSettings;

/**
 * The summary of a field's zones.
 *
 * @param settings those used, whether given or chosen
 * @param components those that were clustered on: {@code multispati}, {@code pca} or none
 * @param permutationTest of the layers' mean Moran's I
 * @param varianceExplained of each layer's map, by the zones
 */
public record ZonesSummary(
    String crs,
    double cellSize,
    int cells,
    ZoningSettings settings,
    List<Component> components,
    int componentsUsed,
    List<Component> multispati,
    List<Component> pca,
    PermutationTest permutationTest,
    List<Candidate> candidates,
    int classes,
    List<Zone> zones,
    Map<String, Double> varianceExplained,
    List<Fact> reasons,
    List<Fact> warnings) {
  /**
   * A principal component. Its eigenvalue under MULTISPATI is its variance times its Moran's I.
   *
   * @param correlations of each layer with its scores: the arrows of a biplot
   */
  public record Component(
      double eigenvalue,
      double variance,
      double moran,
      Map<String, Double> loadings,
      Map<String, Double> correlations) {}

  /** The validity indices of one class count. The smallest {@code score} is chosen. */
  public record Candidate(
      int classes,
      double partitionCoefficient,
      double partitionEntropy,
      double xieBeni,
      double fuzzinessPerformanceIndex,
      double normalisedClassificationEntropy,
      double fukuyamaSugeno,
      double score) {}

  /** A zone after filtering, with the mean of each layer and of its cells' membership in it. */
  public record Zone(
      int zone, int cells, double areaHa, Map<String, Double> means, double certainty) {}
}
