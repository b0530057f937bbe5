package org.windrow.model.field;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** A unit in which an input is applied. */
public enum RateUnit {
  KG_PER_HA("kg/ha", Kind.MASS, 1, 1),
  T_PER_HA("t/ha", Kind.MASS, 1000, 1),
  LB_PER_AC("lb/ac", Kind.MASS, UnitSystem.POUND_KG, UnitSystem.ACRE_HA),
  L_PER_HA("l/ha", Kind.VOLUME, 1, 1),
  M3_PER_HA("m3/ha", Kind.VOLUME, 1000, 1),
  GAL_PER_AC("gal/ac", Kind.VOLUME, 3.785411784, UnitSystem.ACRE_HA),
  SEEDS_PER_HA("seeds/ha", Kind.COUNT, 1, 1),
  SEEDS_PER_M2("seeds/m2", Kind.COUNT, 1, 1e-4),
  SEEDS_PER_AC("seeds/ac", Kind.COUNT, 1, UnitSystem.ACRE_HA);

  /**
   * Above this, a rate of unknown unit is more likely seeds or slurry than kilograms of fertiliser.
   */
  public static final double MOST_ASSUMED_KG_PER_HA = 1500;

  /** What is metered: kilograms, litres or seeds. */
  public enum Kind {
    MASS,
    VOLUME,
    COUNT
  }

  private final String label;
  private final Kind kind;
  private final double amount;
  private final double hectares;

  RateUnit(String label, Kind kind, double amount, double hectares) {
    this.label = label;
    this.kind = kind;
    this.amount = amount;
    this.hectares = hectares;
  }

  /** The unit that a file spells, as in "kg N/ha" or "lbs/acre". */
  public static Optional<RateUnit> spelled(String text) {
    String plain =
        text.toLowerCase(Locale.ROOT)
            .strip()
            .replaceFirst("^(kg|lbs?) +\\w{1,4} */", "$1/")
            .replace(" ", "")
            .replace("²", "2")
            .replace("³", "3")
            .replaceFirst("^(lb|gal)s", "$1")
            .replaceFirst("^(1|sds|plants)/", "seeds/")
            .replaceFirst("/(a|acre)$", "/ac");
    return Arrays.stream(values()).filter(unit -> unit.label.equals(plain)).findFirst();
  }

  @JsonValue
  public String label() {
    return label;
  }

  public Kind kind() {
    return kind;
  }

  /** The kilograms, litres or seeds on a hectare at a rate of 1. */
  public double perHectare() {
    return amount / hectares;
  }

  /** Whether a rate fits the 32 bits of ISO 11783-10 task data. */
  public boolean fitsTaskData(double rate) {
    return rate * perHectare() <= (kind == Kind.COUNT ? 1e9 : 200_000);
  }

  /** The unit of {@link #total}. */
  public String totalUnit() {
    return label.substring(0, label.indexOf('/'));
  }

  public double total(double rate, double areaHa) {
    return rate * areaHa / hectares;
  }
}
