package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.text.Labelled;

/**
 * How a layer is cleaned. The limits are in the layer's unit and the radius in metres.
 *
 * @param filters for each, {@code false} or a threshold
 * @param weighedTonnes what the whole layer weighed, at its standard moisture
 */
public record CleaningSettings(
    Preset preset,
    @Nullable Quantity min,
    @Nullable Quantity max,
    @Nullable Double sdLimit,
    @Measured("m") @Nullable Quantity radius,
    @Nullable Map<CleaningFilter, String> filters,
    @Measured("t") @Nullable Quantity weighedTonnes) {
  public static final CleaningSettings DEFAULT =
      new CleaningSettings(Preset.AUTO, null, null, null, null, null, null);

  /** A list of filters. */
  public enum Preset implements Labelled {
    AUTO,
    PROTOCOL,
    NONE
  }

  public CleaningSettings {
    preset = requireNonNullElse(preset, Preset.AUTO);
    filters = filters == null ? null : new TreeMap<>(filters);
  }

  public boolean isOff(CleaningFilter filter) {
    return filters != null && "false".equals(filters.get(filter));
  }

  public OptionalDouble threshold(CleaningFilter filter) {
    return Quantity.parse(filters == null ? "" : filters.getOrDefault(filter, "")).stream()
        .mapToDouble(given -> given.in(filter.unit().measured()))
        .findFirst();
  }
}
