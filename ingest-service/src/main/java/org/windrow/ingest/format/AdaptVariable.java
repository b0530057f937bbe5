package org.windrow.ingest.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Optional;
import org.windrow.text.Decimals;

/** The ADAPT variables that are read. The standard fixes each one's unit. */
enum AdaptVariable {
  TIME("Timestamp", "time", "", 1),
  DRY_MASS("YieldDryMassPerArea", "dry yield", "kg/ha", 1),
  // A bushel on an acre is so many litres on a hectare.
  DRY_VOLUME("YieldDryVolumePerArea", "yld vol dry", "bu/ac", 1 / 87.07795),
  WET_MASS("YieldWetMassPerArea", "wet yield", "kg/ha", 1),
  FLOW("YieldWetMassPerTime", "mass flow", "kg/s", 1),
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
  final String unit;
  private final double factor;

  AdaptVariable(String code, String stem, String unit, double factor) {
    this.code = code;
    this.stem = stem;
    this.unit = unit;
    this.factor = factor;
  }

  static Optional<AdaptVariable> of(JsonNode variable) {
    return Arrays.stream(values())
        .filter(known -> known.code.equals(variable.path("definitionCode").asText()))
        .findFirst();
  }

  boolean isRate() {
    return code.startsWith("Applied");
  }

  String converted(String cell) {
    return factor == 1 ? cell : Decimals.exact(factor * Decimals.parse(cell).orElse(Double.NaN));
  }
}
