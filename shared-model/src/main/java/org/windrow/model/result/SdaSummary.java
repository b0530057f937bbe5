package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.windrow.fact.Fact;
import org.windrow.model.field.Trend;

/**
 * Spatial discontinuity analysis.
 *
 * @param models of each treatment that serves as a boundary's control
 * @param precision how a block's standard error falls with its length
 */
public record SdaSummary(
    String unit,
    String crs,
    double blockLength,
    int blocks,
    double significantShare,
    Map<String, Model> models,
    List<Boundary> boundaries,
    List<Precision> precision,
    List<Fact> warnings) {

  /**
   * Where {@code local}, each block is predicted from the points near it, and the mean from all.
   */
  public record Model(int points, VariogramSummary covariance, Trend trend, boolean local) {}

  /** One stretch along which two treatments meet, with the mean effect of its blocks. */
  public record Boundary(
      int boundary,
      String treatment,
      String control,
      double length,
      int blocks,
      double meanEffect) {}

  /** The median standard error, and the least effect that would be significant at the 5% level. */
  public record Precision(double blockLength, double se, double detectable) {}
}
