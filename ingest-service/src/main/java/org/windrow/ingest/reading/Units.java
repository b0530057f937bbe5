package org.windrow.ingest.reading;

import static java.util.Map.entry;
import static org.windrow.model.input.InputException.quote;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.quantity.Crop;

/** Converts a file's units to those of a live reading. */
public final class Units {
  private static final double POUND_KG = 0.45359237;
  private static final double ACRE_HA = 0.40468564224;
  private static final String BUSHELS = "bu/ac";

  private static final Map<String, Double> TONNES_PER_HECTARE =
      Map.ofEntries(
          entry("t/ha", 1.0),
          entry("mg/ha", 1.0),
          entry("q/ha", 0.1),
          entry("sc/ha", 0.06),
          entry("dt/ha", 0.1),
          entry("kg/ha", 0.001),
          entry("g/m2", 0.01),
          entry("kg/m2", 10.0),
          entry("lb/ac", POUND_KG / 1000 / ACRE_HA),
          entry("cwt/ac", POUND_KG / 10 / ACRE_HA),
          entry("short-ton/ac", 2 * POUND_KG / ACRE_HA));
  private static final Map<String, Double> METRES =
      Map.of("m", 1.0, "cm", 0.01, "mm", 0.001, "in", 0.0254, "ft", 0.3048, "yd", 0.9144);
  private static final Map<ColumnRole, Map<String, Double>> FACTORS =
      Map.of(
          ColumnRole.VALUE,
          TONNES_PER_HECTARE,
          ColumnRole.WET_VALUE,
          TONNES_PER_HECTARE,
          ColumnRole.MASS_FLOW,
          Map.of(
              "kg/s",
              1.0,
              "g/s",
              0.001,
              "lb/s",
              POUND_KG,
              "t/h",
              1 / 3.6,
              "kg/h",
              1 / 3600.0,
              "kg/min",
              1 / 60.0,
              "lb/min",
              POUND_KG / 60,
              "lb/h",
              POUND_KG / 3600),
          ColumnRole.INTERVAL,
          Map.of("s", 1.0, "ms", 0.001, "min", 60.0),
          ColumnRole.DISTANCE,
          METRES,
          ColumnRole.SWATH_WIDTH,
          METRES,
          ColumnRole.SPEED,
          Map.of(
              "m/s", 1.0, "km/h", 1 / 3.6, "mph", 0.44704, "mi/h", 0.44704, "ft/s", 0.3048, "mm/s",
              0.001),
          ColumnRole.MOISTURE,
          Map.of("%", 1.0, "fraction", 100.0));
  private static final Map<String, String> SPELLINGS =
      Map.ofEntries(
          entry("acre", "ac"),
          entry("a", "ac"),
          entry("hectare", "ha"),
          entry("tonne", "t"),
          entry("tn", "t"),
          entry("qq", "q"),
          entry("quintal", "q"),
          entry("bushel", "bu"),
          entry("lb", "lb"),
          entry("pound", "lb"),
          entry("sec", "s"),
          entry("second", "s"),
          entry("hr", "h"),
          entry("hour", "h"),
          entry("metre", "m"),
          entry("meter", "m"),
          entry("inch", "in"),
          entry("inche", "in"),
          entry("feet", "ft"),
          entry("foot", "ft"),
          entry("kph", "km/h"),
          entry("percent", "%"),
          entry("prcnt", "%"),
          entry("pct", "%"),
          entry("tonelada", "t"),
          entry("tonnen", "t"),
          entry("quintale", "q"),
          entry("quintaux", "q"),
          entry("qx", "q"),
          entry("seg", "s"),
          entry("sek", "s"),
          entry("saca", "sc"));

  /** Multiply by {@code factor} to get {@code unit}. */
  public record Conversion(double factor, String unit) {}

  private Units() {}

  /** The unit of a mapped column for which none is given. */
  static String assumed(ColumnRole role, LayerKind kind) {
    return role == ColumnRole.VALUE ? kind.unit() : role.unit();
  }

  /** Soil, index and applied values may have any unit, which then stays as it is. */
  public static Conversion convert(
      ColumnRole role, String unit, LayerKind kind, @Nullable String crop) {
    String plain = plain(unit);
    Double factor = factors(role).get(plain);
    if (role == ColumnRole.VALUE && kind != LayerKind.YIELD) {
      return kind == LayerKind.APPLIED && factor != null
          ? new Conversion(factor * 1000, kind.unit())
          : new Conversion(1, unit);
    }
    if (isYield(role) && plain.equals(BUSHELS)) {
      factor =
          Crop.named(crop)
                  .orElseThrow(
                      () ->
                          new InputException(
                                  "a bushel's weight depends on the crop; set 'crop' to one of "
                                      + Crop.choices())
                              .asking(
                                  Arrays.stream(Crop.values()).map(Crop::label).toList(), "crop"))
                  .bushelKg()
              / 1000
              / ACRE_HA;
    }
    if (factor == null) {
      throw new InputException(
          "units."
              + role.key()
              + ": unknown unit "
              + quote(unit)
              + "; "
              + Spelling.suggest(plain, choices(role)));
    }
    return new Conversion(factor, role.unit());
  }

  static boolean isKnown(ColumnRole role, String unit) {
    return choices(role).contains(plain(unit));
  }

  static List<String> choices(ColumnRole role) {
    return Stream.concat(
            factors(role).keySet().stream(), isYield(role) ? Stream.of(BUSHELS) : Stream.empty())
        .sorted()
        .toList();
  }

  private static Map<String, Double> factors(ColumnRole role) {
    return FACTORS.getOrDefault(role, Map.of());
  }

  private static boolean isYield(ColumnRole role) {
    return role == ColumnRole.VALUE || role == ColumnRole.WET_VALUE;
  }

  /**
   * The unit that these letters spell once its punctuation is gone, as at the end of yield_t_ha.
   */
  static Optional<String> spelledAs(ColumnRole role, String letters) {
    return IntStream.rangeClosed(1, Math.min(letters.length(), 12))
        .mapToObj(
            cut ->
                cut == letters.length()
                    ? letters
                    : letters.substring(0, cut) + "/" + letters.substring(cut))
        .filter(unit -> isKnown(role, unit))
        .map(Units::plain)
        .findFirst();
  }

  static String plain(String unit) {
    String text =
        unit.strip()
            .toLowerCase(Locale.ROOT)
            .replace("²", "2")
            .replace("^", "")
            .replaceFirst("[ .·*1]+(\\w+)(-1|⁻¹)$", "/$1")
            .replace(" per ", "/")
            .replace(" ", "");
    return Arrays.stream(text.split("/", -1))
        .map(word -> SPELLINGS.getOrDefault(word.replaceFirst("s$", ""), word))
        .collect(Collectors.joining("/"));
  }
}
