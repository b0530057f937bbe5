package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.windrow.fact.Fact;
import org.windrow.model.field.StabilitySettings;

/**
 * How a field's pattern holds over seasons.
 *
 * @param settings those used, whether given or chosen
 * @param unstableAbove the 75th percentile of {@code temporalSd}
 * @param agreement between the classes of each season and of each later one
 * @param zones the classes of the mean over seasons, each split by stability
 */
public record StabilitySummary(
    String crs,
    double cellSize,
    String unit,
    int cells,
    StabilitySettings settings,
    double unstableAbove,
    Map<String, Season> seasons,
    Map<String, Map<String, Agreement>> agreement,
    List<Zone> zones,
    List<Fact> notes,
    List<Fact> warnings) {
  /** A season's map before any standardising, and its own classes split by stability. */
  public record Season(double mean, double sd, List<Zone> zones) {}

  /** The stable or the unstable part of a class, after filtering. */
  public record Zone(int zone, boolean unstable, double areaHa, double mean) {}

  /**
   * Cohen's kappa, with a 95% interval from resampling blocks of the field.
   *
   * @param strength on the scale of Landis and Koch
   * @param sameOrder false if the best match of labels pairs a high class with a lower one
   */
  public record Agreement(
      double kappa, double se, double lower, double upper, Fact strength, boolean sameOrder) {}
}
