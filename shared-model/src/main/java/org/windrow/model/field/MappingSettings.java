package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.windrow.model.Labelled;

/** How a layer becomes a surface. */
public record MappingSettings(
    Method method,
    @Nullable Integer neighbours,
    @Nullable Double blockSize,
    Trend trend,
    VariogramSettings variogram) {
  public static final MappingSettings DEFAULT =
      new MappingSettings(Method.KRIGING, null, null, Trend.NONE, VariogramSettings.DEFAULT);

  /** An interpolator. */
  public enum Method implements Labelled {
    KRIGING,
    CELL_MEAN,
    NONE
  }

  public MappingSettings {
    method = requireNonNullElse(method, Method.KRIGING);
    trend = requireNonNullElse(trend, Trend.NONE);
    variogram = requireNonNullElse(variogram, VariogramSettings.DEFAULT);
  }
}
