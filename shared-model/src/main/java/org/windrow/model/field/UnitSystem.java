package org.windrow.model.field;

import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;
import org.windrow.text.Labelled;

/** The units in which results are put into words. Result files are always metric. */
public enum UnitSystem implements Labelled {
  METRIC,
  US;

  static final double POUND_KG = 0.45359237;
  static final double ACRE_HA = 0.40468564224;
  private static final double FOOT_M = 0.3048;

  /** A unit to show, and the factor that takes a stored number to it. */
  public record Measure(double factor, String unit) {
    public String number(double stored) {
      return Decimals.rough(factor * stored);
    }

    public String amount(double stored) {
      return (number(stored) + " " + unit).strip();
    }
  }

  /** For a layer's values. Only yields are converted: to bushels if the crop has them. */
  public Measure value(String unit, @Nullable String crop) {
    if (this == METRIC || !unit.equals(LayerKind.YIELD.unit())) {
      return new Measure(1, unit);
    }
    return Crop.named(crop)
        .map(known -> new Measure(1000 * ACRE_HA / known.bushelKg(), "bu/ac"))
        .orElse(new Measure(1000 * ACRE_HA / POUND_KG, "lb/ac"));
  }

  /** For a trial's rates, which stay as they are if their unit is not known. */
  public Measure rate(@Nullable Unit unit) {
    if (unit == null) {
      return new Measure(1, "");
    }
    Unit shown = this == METRIC ? unit : org.windrow.quantity.UnitSystem.US.unit(unit, null);
    return new Measure(unit.perHectare() / shown.perHectare(), shown.label());
  }

  public Measure area() {
    return this == METRIC ? new Measure(1, "ha") : new Measure(1 / ACRE_HA, "ac");
  }

  public Measure length() {
    return this == METRIC ? new Measure(1, "m") : new Measure(1 / FOOT_M, "ft");
  }

  /** For money on a hectare. */
  public Measure profit() {
    return this == METRIC ? new Measure(1, "a hectare") : new Measure(ACRE_HA, "an acre");
  }
}
