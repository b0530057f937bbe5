package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.quantity.Unit;
import org.windrow.text.Labelled;

/**
 * A trial's design, as given or detected. Lengths are in metres.
 *
 * @param rateUnit absent if nothing states it
 * @param points those that the analyses use
 * @param dropped of the cleaned points, how many were left out for each reason
 * @param treatments none for a rate that varies continuously
 * @param spacing of the points, which on a harvest is the gap between passes
 * @param direction of straight strips, in degrees clockwise from north
 * @param plots the connected areas of one treatment
 * @param confounded why treatment cannot be told from place, if it cannot
 * @param unsuited why each analysis that does not suit the design is skipped, unless it is named
 */
public record LayoutSummary(
    Design design,
    String column,
    boolean numeric,
    @Nullable Unit rateUnit,
    String unit,
    @Nullable String crop,
    String crs,
    int points,
    Map<String, Integer> dropped,
    List<Treatment> treatments,
    double spacing,
    @Nullable Double stripWidth,
    @Nullable Double direction,
    @Nullable Double plotLength,
    int plots,
    int blocks,
    @Nullable String confounded,
    Map<TrialAnalysis, String> unsuited,
    List<String> warnings) {
  /**
   * How the treatments lie. Under {@code plots} each record is one; {@code areas} is any other
   * shape.
   */
  public enum Design implements Labelled {
    STRIPS,
    CURVED_STRIPS,
    CHECKERBOARD,
    AREAS,
    PLOTS
  }

  /** The reasons for which only the papers' methods drop a reading. */
  public static final List<String> NEAR_EDGES = List.of("straddling", "transition");

  public boolean hasPositions() {
    return !crs.equals(LayerDescription.NO_POSITIONS);
  }

  /** A treatment, and the number of separate plots that have it. */
  public record Treatment(String name, @Nullable Double rate, int points, int replicates) {}
}
