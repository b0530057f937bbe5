package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.text.Labelled;

/**
 * How management zones are drawn. The radius is in metres and the least area in hectares.
 *
 * @param components how many are clustered
 */
public record ZoningSettings(
    @Nullable List<String> layers,
    Method method,
    Distance distance,
    @Nullable Integer components,
    @Nullable List<Integer> classes,
    @Nullable Double fuzziness,
    @Measured("m") @Nullable Quantity radius,
    @Nullable Integer filterSize,
    @Measured("ha") @Nullable Quantity minZoneArea,
    @Nullable Validation validation,
    @Nullable Sampling sampling) {
  public static final ZoningSettings DEFAULT =
      new ZoningSettings(
          null, Method.KM_SPC, Distance.EUCLIDEAN, null, null, null, null, null, null, null, null);

  /**
   * What fuzzy k-means runs on: spatial components, ordinary components, or the layers themselves.
   */
  public enum Method implements Labelled {
    KM_SPC,
    KM_PC,
    KM_SV
  }

  /**
   * Whether distance ignores the variables' variances, allows for them, or for their covariances
   * too.
   */
  public enum Distance implements Labelled {
    EUCLIDEAN,
    DIAGONAL,
    MAHALANOBIS
  }

  /**
   * The layers whose zone means are compared.
   *
   * @param siteSize the side of the squares on which points are averaged first, or 0 for none
   */
  public record Validation(
      @Nullable List<String> layers,
      VariogramSettings covariance,
      @Measured("m") @Nullable Quantity siteSize) {
    public static final Validation DEFAULT = new Validation(null, VariogramSettings.DEFAULT, null);

    public Validation {
      covariance = requireNonNullElse(covariance, VariogramSettings.DEFAULT);
    }
  }

  /** The soil samples to propose in each zone, and how many metres they keep from its edge. */
  public record Sampling(
      @Nullable Integer perZone, @Measured("m") @Nullable Quantity edgeDistance) {
    public static final Sampling DEFAULT = new Sampling(null, null);
  }

  public ZoningSettings {
    method = requireNonNullElse(method, Method.KM_SPC);
    distance = requireNonNullElse(distance, Distance.EUCLIDEAN);
  }

  /** The settings that the zones themselves depend on. */
  public ZoningSettings ofDrawing() {
    return new ZoningSettings(
        layers,
        method,
        distance,
        components,
        classes,
        fuzziness,
        radius,
        filterSize,
        minZoneArea,
        null,
        null);
  }
}
