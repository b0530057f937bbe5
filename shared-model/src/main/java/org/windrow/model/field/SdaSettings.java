package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** Spatial discontinuity analysis, in blocks of so many metres along each boundary. */
public record SdaSettings(
    @Nullable Double blockLength, TrendChoice trend, VariogramSettings covariance) {
  public static final SdaSettings DEFAULT =
      new SdaSettings(null, TrendChoice.AUTO, VariogramSettings.DEFAULT);

  public SdaSettings {
    trend = requireNonNullElse(trend, TrendChoice.AUTO);
    covariance = requireNonNullElse(covariance, VariogramSettings.DEFAULT);
  }
}
