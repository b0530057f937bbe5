package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.windrow.model.Labelled;

/** How a layer is cleaned. The limits are in the layer's unit and the radius in metres. */
public record CleaningSettings(
    Preset preset,
    @Nullable Double min,
    @Nullable Double max,
    @Nullable Double sdLimit,
    @Nullable Double radius) {
  public static final CleaningSettings DEFAULT =
      new CleaningSettings(Preset.AUTO, null, null, null, null);

  /** A list of filters. */
  public enum Preset implements Labelled {
    AUTO,
    PROTOCOL,
    NONE
  }

  public CleaningSettings {
    preset = requireNonNullElse(preset, Preset.AUTO);
  }
}
