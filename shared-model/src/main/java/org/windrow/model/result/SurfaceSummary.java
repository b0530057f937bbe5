package org.windrow.model.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.field.Trend;

/** The summary of a map, with the settings that were used, whether given or chosen. */
public record SurfaceSummary(
    MappingSettings.Method method,
    String crs,
    String unit,
    double cellSize,
    int cells,
    int points,
    double mean,
    double min,
    double max,
    @Nullable VariogramSummary variogram,
    @Nullable Kriging kriging,
    List<String> warnings) {
  /** How the variogram was found and used. */
  public record Kriging(
      int neighbours,
      double blockSize,
      Trend trend,
      double cutoff,
      int lags,
      double pairsSampledShare,
      List<Candidate> candidates) {}

  /** A model that was fitted, with its weighted sum of squares. */
  public record Candidate(VariogramSummary variogram, double weightedSse) {}
}
