package org.windrow.ingest.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.windrow.text.Decimals;

/** The ADAPT variables that are read. The standard fixes each one's unit. */
enum AdaptVariable {
  TIME("Timestamp", "time", "", 1),
  DRY_MASS("YieldDryMassPerArea", "dry yield", "kg/ha", 1),

  DRY_VOLUME(
      "YieldDryVolumePerArea",
      "yld vol dry",
      "bu/ac",
      1 / Channel.LITRES_A_HECTARE_IN_A_BUSHEL_AN_ACRE),
  WET_MASS("YieldWetMassPerArea", "wet yield", "kg/ha", 1),
  FLOW("YieldWetMassPerTime", "mass flow", "kg/s", 1),
  WET_VOLUME("YieldWetVolumePerArea", "wet yield", "bu/ac", DRY_VOLUME.factor),
  WET_MASS_OF_A_RECORD("YieldTotalWetMass", "wet yield", "kg/ha", 1),
  DRY_MASS_OF_A_RECORD("YieldTotalDryMass", "dry yield", "kg/ha", 1),
  DRY_VOLUME_OF_A_RECORD("YieldTotalDryVolume", "yld vol dry", "bu/ac", DRY_VOLUME.factor),
  WET_VOLUME_OF_A_RECORD("YieldTotalWetVolume", "wet yield", "bu/ac", DRY_VOLUME.factor),
  DISTANCE("DistanceTraveled", "distance", "m", 1),
  MOISTURE("CommodityMoisture", "moisture", "%", 1),
  WIDTH("Width", "swath width", "m", 1),
  SPEED("Speed", "speed", "m/s", 1),
  APPLIED_MASS("AppliedMassPerAreaActual", "applied mass", "kg/ha", 1),
  APPLIED_VOLUME("AppliedVolumePerAreaActual", "applied volume", "l/ha", 1),
  APPLIED_COUNT("AppliedCountPerAreaActual", "applied count", "seeds/ha", 1),
  TARGET_MASS("AppliedMassPerAreaTarget", "target rate", "kg/ha", 1),
  TARGET_VOLUME("AppliedVolumePerAreaTarget", "target rate", "l/ha", 1),
  TARGET_COUNT("AppliedCountPerAreaTarget", "target rate", "seeds/ha", 1);

  private final String code;
  final String stem;
  private final String unit;
  private final double factor;

  AdaptVariable(String code, String stem, String unit, double factor) {
    this.code = code;
    this.stem = stem;
    this.unit = unit;
    this.factor = factor;
  }

  /** AgGateway's exporter gives a running total the code of a record's amount, and another name. */
  static Optional<AdaptVariable> of(JsonNode variable) {
    return Arrays.stream(values())
        .filter(known -> known.code.equals(variable.path("definitionCode").asText()))
        .filter(known -> !variable.path("name").asText().startsWith("vrTotal"))
        .findFirst();
  }

  /**
   * Those of an operation's variables that are read. A lesser yield counts only as the best that
   * there is.
   */
  static Set<AdaptVariable> read(List<JsonNode> variables) {
    Set<AdaptVariable> present = EnumSet.noneOf(AdaptVariable.class);
    variables.forEach(variable -> of(variable).ifPresent(present::add));
    Optional<AdaptVariable> best =
        present.stream().filter(each -> each.code.startsWith("Yield")).findFirst();
    present.removeIf(
        each -> (each == WET_VOLUME || each.isAmount()) && !best.equals(Optional.of(each)));
    return present;
  }

  /** {@code product} tells it from others of its kind, and may be empty. */
  String column(String called, String product) {
    return called
        + (product.isEmpty() ? "" : ": " + product)
        + (unit.isEmpty() ? "" : " (" + unit + ")");
  }

  boolean isRate() {
    return code.startsWith("Applied");
  }

  /** Whether it is what a record's polygon gave, and so must be divided by its area. */
  private boolean isAmount() {
    return code.startsWith("YieldTotal");
  }

  String converted(String cell, @Nullable Geometry shape) {
    double hectares = !isAmount() ? 1 : shape == null ? Double.NaN : Degree.hectares(shape);
    double scale = hectares > 0 ? factor / hectares : Double.NaN;
    return scale == 1 ? cell : Decimals.exact(scale * Decimals.parse(cell).orElse(Double.NaN));
  }
}
