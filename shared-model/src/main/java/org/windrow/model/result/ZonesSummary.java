package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.windrow.model.field.ZoningSettings;

/** The summary of a field's zones. {@code settings} are those used, whether given or chosen. */
public record ZonesSummary(
    String crs,
    int cells,
    ZoningSettings settings,
    List<Component> components,
    int componentsUsed,
    List<Candidate> candidates,
    int classes,
    List<Zone> zones,
    List<String> warnings) {
  /** A principal component. Its eigenvalue under MULTISPATI is its variance times its Moran's I. */
  public record Component(
      double eigenvalue, double variance, double moran, Map<String, Double> loadings) {}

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

  /** A zone after filtering, with the mean of each layer. */
  public record Zone(int zone, int cells, double areaHa, Map<String, Double> means) {}
}
