package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CleaningSettings;

/**
 * The summary of a cleaned layer.
 *
 * @param removed the count for each reason
 * @param settings the thresholds that were used, whether given or chosen
 * @param source how the uploaded file, if any, was read
 */
public record CleaningSummary(
    int read,
    int kept,
    Map<String, Integer> removed,
    @Nullable Autocorrelation autocorrelation,
    Values values,
    String unit,
    String crs,
    CleaningSettings settings,
    @Nullable String standardMoisture,
    @Nullable ReadingsSummary source,
    List<String> warnings) {
  /** Global Moran's I and Geary's C, over the points that were tested for inliers. */
  public record Autocorrelation(double moran, double geary, int points, int withoutNeighbours) {}

  /** The values that were kept. */
  public record Values(
      @Nullable Double mean, @Nullable Double sd, @Nullable Double min, @Nullable Double max) {}
}
