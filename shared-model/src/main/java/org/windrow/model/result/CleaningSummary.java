package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.field.CleaningSettings;
import org.windrow.text.Labelled;

/**
 * The summary of a cleaned layer.
 *
 * @param corrected how many live readings came again with other values; absent if none is live
 * @param alreadyInFile how many live readings the layer's file has too, and so are not in {@code
 *     read}
 * @param badLines how many lines of its Kafka records and MQTT messages were no readings; absent if
 *     none
 * @param deadCrop how many of the kept readings are of a crop that died; the preset {@code auto}
 *     looks for them in a yield
 * @param removed the count for each reason
 * @param filters what each filter of the preset {@code auto} did
 * @param weighedFactor by which all values were scaled to meet the weighed total
 * @param settings the thresholds that were used, whether given or chosen
 * @param season as described, or else the year in which the readings start; absent if nothing tells
 * @param source how the uploaded file, if any, was read
 */
public record CleaningSummary(
    int read,
    int kept,
    @Nullable Integer corrected,
    @Nullable Integer alreadyInFile,
    @Nullable Integer badLines,
    @Nullable Integer deadCrop,
    Map<String, Integer> removed,
    Map<CleaningFilter, FilterReport> filters,
    Map<String, Machine> machines,
    @Nullable Double weighedFactor,
    @Nullable Autocorrelation autocorrelation,
    Values values,
    String unit,
    String crs,
    CleaningSettings settings,
    @Nullable String crop,
    @Nullable String season,
    @Nullable String standardMoisture,
    @Nullable ReadingsSummary source,
    List<Fact> warnings) {
  /** Global Moran's I and Geary's C. */
  public record Autocorrelation(double moran, double geary, int points, int withoutNeighbours) {}

  /** The values that were kept. */
  public record Values(
      @Nullable Double mean, @Nullable Double sd, @Nullable Double min, @Nullable Double max) {}

  /**
   * One machine. A figure that the data do not allow is absent.
   *
   * @param relativeGain its reading over that of the first machine, by id, in the same crop
   */
  public record Machine(
      int readings,
      @Nullable Double delaySeconds,
      @Nullable Double relativeGain,
      Map<CleaningFilter, Double> thresholds) {}

  /** Whether a filter ran, with its threshold if that is the same for all machines, or why not. */
  public record FilterReport(State state, @Nullable Double threshold, @Nullable Fact reason) {
    /** Skipped means that the layer lacks what the filter needs. */
    public enum State implements Labelled {
      APPLIED,
      OFF,
      SKIPPED
    }

    public static final FilterReport OFF = new FilterReport(State.OFF, null, null);

    public static FilterReport applied(@Nullable Double threshold) {
      return new FilterReport(State.APPLIED, threshold, null);
    }

    public static FilterReport skipped(Fact reason) {
      return new FilterReport(State.SKIPPED, null, reason);
    }
  }
}
