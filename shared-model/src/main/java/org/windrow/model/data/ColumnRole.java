package org.windrow.model.data;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a column of readings can hold. Each is stored in the unit of a live reading. */
public enum ColumnRole {
  X("x", ""),
  Y("y", ""),
  VALUE("value", "t/ha"),
  WET_VALUE("wetValue", "t/ha"),
  TIME("time", ""),
  DATE("date", ""),
  SECTION("section", ""),
  HEADER_DOWN("headerDown", ""),
  MACHINE("machine", ""),
  MASS_FLOW("massFlow", "kg/s"),
  INTERVAL("interval", "s"),
  DISTANCE("distance", "m"),
  SPEED("speed", "m/s"),
  SWATH_WIDTH("swathWidth", "m"),
  MOISTURE("moisture", "%");

  /** The quantities that have a unit. */
  public static final List<ColumnRole> MEASURED =
      List.of(VALUE, WET_VALUE, MASS_FLOW, INTERVAL, DISTANCE, SPEED, SWATH_WIDTH, MOISTURE);

  /** The numbers that a machine logs. The header is down at 1 and up at 0. */
  public static final List<ColumnRole> LOGGED =
      Stream.concat(MEASURED.stream(), Stream.of(HEADER_DOWN))
          .collect(Collectors.toUnmodifiableList());

  private final String key;
  private final String unit;

  ColumnRole(String key, String unit) {
    this.key = key;
    this.unit = unit;
  }

  @JsonValue
  public String key() {
    return key;
  }

  public String unit() {
    return unit;
  }
}
