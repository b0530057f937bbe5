package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.json.Json;
import org.windrow.model.json.QuantityOrWordReader;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.text.Labelled;

/**
 * One variable measured across the field, from a file or live.
 *
 * @param added whether Windrow added it, so that no default takes it in
 */
public record LayerDescription(
    String id,
    @Nullable String file,
    LayerKind kind,
    @Nullable String crop,
    @Nullable String season,
    @Nullable String crs,
    Map<String, List<String>> where,
    Map<ColumnRole, String> columns,
    Map<ColumnRole, String> units,
    @Nullable String encoding,
    @Nullable String separator,
    @Nullable String decimal,
    @Nullable DateOrder dateOrder,
    @Measured("m") @Nullable Quantity resolution,
    @Nullable String noData,
    @Measured("m") @Nullable Quantity swathWidth,
    @Measured("%") @JsonDeserialize(using = QuantityOrWordReader.class)
        @Nullable String standardMoisture,
    @Nullable Boolean inflateDryGrain,
    CleaningSettings cleaning,
    MappingSettings mapping,
    @Nullable AutocorrelationSettings autocorrelation,
    @Nullable Map<ColumnRole, String> liveUnits,
    @Nullable LiveSource liveFrom,
    @Nullable Boolean added) {
  public static final String AS_HARVESTED = "as-harvested";

  /** As {@code noData}, it says that every pixel of an image is a measurement. */
  public static final String NO_FILL = "none";

  /** As a CRS, it marks a table of plots or strips. */
  public static final String NO_POSITIONS = "none";

  /** How to read a date such as 03/04/2025. */
  public enum DateOrder implements Labelled {
    DAY_FIRST,
    MONTH_FIRST
  }

  public LayerDescription {
    kind = requireNonNullElse(kind, LayerKind.YIELD);
    // Sorted, so that the order in which a user wrote them changes no revision.
    where = new TreeMap<>(requireNonNullElse(where, Map.of()));
    columns = new TreeMap<>(requireNonNullElse(columns, Map.of()));
    units = new TreeMap<>(requireNonNullElse(units, Map.of()));
    liveUnits = liveUnits == null || liveUnits.isEmpty() ? null : new TreeMap<>(liveUnits);
    cleaning = requireNonNullElse(cleaning, CleaningSettings.DEFAULT);
    crs = NO_POSITIONS.equalsIgnoreCase(crs) ? NO_POSITIONS : crs;
    mapping =
        requireNonNullElse(
            mapping,
            NO_POSITIONS.equals(crs)
                ? Json.MAPPER.convertValue(Map.of("method", "none"), MappingSettings.class)
                : MappingSettings.DEFAULT);
  }

  public static LayerDescription onDefaults(String id) {
    return Json.MAPPER.convertValue(Map.of("id", id), LayerDescription.class);
  }

  public boolean wasAdded() {
    return Boolean.TRUE.equals(added);
  }

  public boolean hasPositions() {
    return !NO_POSITIONS.equals(crs);
  }
}
