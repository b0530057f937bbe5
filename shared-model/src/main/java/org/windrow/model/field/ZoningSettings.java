package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Labelled;

/** How management zones are drawn. The radius is in metres and the least area in hectares. */
public record ZoningSettings(
    @Nullable List<String> layers,
    Method method,
    @Nullable List<Integer> classes,
    @Nullable Double fuzziness,
    @Nullable Double radius,
    @Nullable Integer filterSize,
    @Nullable Double minZoneArea,
    @Nullable Validation validation) {
  public static final ZoningSettings DEFAULT =
      new ZoningSettings(null, Method.KM_SPC, null, null, null, null, null, null);

  /**
   * What fuzzy k-means runs on: spatial components, ordinary components, or the layers themselves.
   */
  public enum Method implements Labelled {
    KM_SPC,
    KM_PC,
    KM_SV
  }

  /** The layers whose zone means are compared. */
  public record Validation(@Nullable List<String> layers, VariogramSettings covariance) {
    public Validation {
      covariance = requireNonNullElse(covariance, VariogramSettings.DEFAULT);
    }
  }

  public ZoningSettings {
    method = requireNonNullElse(method, Method.KM_SPC);
  }

  /** The settings that the zones themselves depend on. */
  public ZoningSettings withoutValidation() {
    return new ZoningSettings(
        layers, method, classes, fuzziness, radius, filterSize, minZoneArea, null);
  }
}
