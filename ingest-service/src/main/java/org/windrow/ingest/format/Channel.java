package org.windrow.ingest.format;

import java.util.Arrays;

/**
 * The data dictionary entries that are read, each with the divisor that gives its column's unit.
 */
enum Channel {
  DRY_YIELD(181, "dry matter yield", "t/ha", 1e5),
  YIELD(84, "wetValue", "t/ha", 1e5),
  FLOW(87, "massFlow", "kg/s", 1e6),
  // A millilitre on a square metre is ten litres on a hectare.
  VOLUME_YIELD(83, "wetValue", "bu/ac", Channel.LITRES_A_HECTARE_IN_A_BUSHEL_AN_ACRE / 10),
  MOISTURE(99, "moisture", "%", 1e4),
  REFERENCE_MOISTURE(184, "reference moisture", "%", 1e4),
  WIDTH(67, "swathWidth", "m", 1e3),
  WORK_STATE(141, "headerDown", "", 1),
  SPEED(397, "speed", "m/s", 1e3),
  APPLIED_MASS(7, "applied mass", "kg/ha", 100),
  APPLIED_VOLUME(2, "applied volume", "l/ha", 1e4),
  APPLIED_COUNT(12, "applied count", "1/m2", 1e3);

  static final double LITRES_A_HECTARE_IN_A_BUSHEL_AN_ACRE = 35.23907016688 / 0.40468564224;

  final int ddi;
  final double divisor;
  private final String stem;
  private final String unit;

  Channel(int ddi, String stem, String unit, double divisor) {
    this.ddi = ddi;
    this.stem = stem;
    this.unit = unit;
    this.divisor = divisor;
  }

  static boolean isRead(int ddi) {
    return Arrays.stream(values()).anyMatch(channel -> channel.ddi == ddi);
  }

  static boolean isMeasure(int ddi) {
    return Arrays.stream(values()).anyMatch(channel -> channel.ddi == ddi && channel.isMeasure());
  }

  /** Whether it can be a layer's value, as opposed to saying how the machine worked. */
  boolean isMeasure() {
    return unit.equals("t/ha") || this == FLOW || this == VOLUME_YIELD || isRate();
  }

  boolean isRate() {
    return stem.startsWith("applied");
  }

  /** {@code element} tells it from others of its kind, and may be empty. */
  String column(String element) {
    return stem
        + (element.isEmpty() ? "" : ": " + element)
        + (unit.isEmpty() ? "" : " (" + unit + ")");
  }
}
