package org.windrow.model.input;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** Settings whose unit can be checked only once the data are read, such as a rate or a bushel. */
public final class Conversions {
  private Conversions() {}

  /** A setting's number in a unit. A bare number is in it already. */
  public static double in(Unit unit, Quantity given, @Nullable String crop, String... setting) {
    if (given.isBare() && given.unit().equals(Unit.NONE)) {
      return given.value();
    }
    String path = String.join(".", setting);
    if (!given.unit().convertsTo(unit)) {
      throw InputException.of(
              "common.not-convertible", "setting", path, "given", given, "unit", unit.label())
          .about(setting);
    }
    if (given.unit().isInBushels() && Crop.named(crop).isEmpty()) {
      throw InputException.of(
              "common.bushel-of-what",
              "setting",
              path,
              "given",
              given,
              "crops",
              Arrays.asList(Crop.values()))
          .about(setting);
    }
    return given.ofCrop(crop).in(unit);
  }
}
