package org.windrow.model.field;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/** A layer's {@code liveUnits}: those in which its machines send, where they are not the usual. */
public final class LiveUnits {
  public static final String SETTING = "liveUnits";
  public static final String NEEDS_A_CROP = "live.bushel-of-what";
  private static final String FRACTION = "fraction";

  private LiveUnits() {}

  static void check(LayerDescription layer) {
    Map<ColumnRole, String> units = layer.liveUnits();
    if (units == null) {
      return;
    }
    units.forEach(
        (role, unit) -> {
          SettingRules.require(
              unit != null && ColumnRole.MEASURED.contains(role),
              SETTING + "." + role.key(),
              "description.takes-no-unit");
          // The crop, which a bushel needs, may yet come with the readings.
          factor(role, unit, valueUnit(layer.kind(), units), Crop.CORN.label());
        });
  }

  /** That of a layer with no file. Yields, and rates that are a mass, have their kind's. */
  public static String valueUnit(LayerKind kind, @Nullable Map<ColumnRole, String> units) {
    String given = units == null ? null : units.get(ColumnRole.VALUE);
    if (given == null || kind == LayerKind.YIELD || scale(given) > 0) {
      return kind.unit();
    }
    Unit unit = Unit.of(given);
    if (kind == LayerKind.APPLIED && unit.isRate()) {
      return unit.convertsTo(Unit.KG_PER_HA) ? kind.unit() : unit.label();
    }
    return given;
  }

  /** What takes a number to its role's unit, or a value to {@code valueUnit} if that is known. */
  public static double factor(
      ColumnRole role, String given, String valueUnit, @Nullable String crop) {
    String wanted = role == ColumnRole.VALUE ? valueUnit : role.unit();
    if (role == ColumnRole.VALUE && scale(given) > 0) {
      return scale(given);
    }
    if (role == ColumnRole.MOISTURE && given.equals(FRACTION)) {
      return 100;
    }
    Unit from = Unit.of(given);
    Unit to = Unit.of(wanted);
    if (wanted.isEmpty() || from.equals(to)) {
      return 1;
    }
    if (!from.convertsTo(to)) {
      throw InputException.of("live.unit", "key", role.key(), "unit", given, "wanted", wanted)
          .about(SETTING, role.key());
    }
    if ((from.isInBushels() || to.isInBushels()) && Crop.named(crop).isEmpty()) {
      List<String> crops = Arrays.stream(Crop.values()).map(Crop::label).toList();
      throw InputException.of(NEEDS_A_CROP, "crops", crops).asking(crops, "crop");
    }
    return from.factorTo(to, Crop.named(crop).orElse(null));
  }

  private static double scale(String given) {
    return Decimals.parse(given).orElse(0);
  }
}
