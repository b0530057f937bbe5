package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.text.Labelled;

/**
 * How a layer becomes a surface.
 *
 * @param mean the layer's known mean, for simple kriging
 * @param power of the distance, for inverse distance weighting
 */
public record MappingSettings(
    Method method,
    @Nullable Integer neighbours,
    @Measured("m") @Nullable Quantity blockSize,
    @Nullable Trend trend,
    VariogramSettings variogram,
    @Nullable Anisotropy anisotropy,
    @Nullable Quantity mean,
    @Nullable Double power) {
  public static final MappingSettings DEFAULT =
      new MappingSettings(
          Method.KRIGING, null, null, null, VariogramSettings.DEFAULT, null, null, null);

  /** An interpolator. */
  public enum Method implements Labelled {
    KRIGING,
    IDW,
    NEAREST,
    CELL_MEAN,
    NONE
  }

  public MappingSettings {
    method = requireNonNullElse(method, Method.KRIGING);
    variogram = requireNonNullElse(variogram, VariogramSettings.DEFAULT);
  }
}
