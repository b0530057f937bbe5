package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/** Converts a file's units to those of a live reading. */
final class Units {
  private static final Map<String, Double> PERCENT = Map.of("%", 1.0, "fraction", 100.0);

  /** As in "25 kg/ha", which is how a user gives the size of a box on a hectare. */
  private static final Pattern MULTIPLE =
      Pattern.compile("((?=[0.]*[1-9])\\d{1,9}(?:\\.\\d{1,9})?) ?(\\p{L}.*)");

  /** How files write units, in lower case. A header's case means nothing, so mg/ha is t/ha. */
  private static final List<Map.Entry<Pattern, String>> SPELLINGS =
      List.of(
          spelling("(?<=1)\\[(\\w+)]|^\\[(\\w+)](?=1)", "$1$2"),
          // In the codes of Deere and ADAPT, t is a tonne even on an acre.
          spelling("^t(?=1\\w+-1$)|^mt(?=[ /]+(per )?[ah])", "tonne"),
          spelling("^(mg|tons?(?!1)|tm)(?=[ .·*1/]+(per )?h[ae])", "t"),
          spelling("^(x ?)?1[,.]?000 ?(?=seed|sds|plant)", "k"),
          spelling("^(kg|lbs?|g) (de |of )?(n|p2o5|k2o|a\\.?i\\.?) ?/", "$1/"),
          spelling("^(percent|prcnt|pct)s?$", "%"),
          spelling("^tch$", "t/ha"),
          spelling("^bpa$", "bu/ac"),
          spelling("^mts?$", "m"),
          spelling("^(kn|knots?)$", "1.852 km/h"),
          spelling("^['′]$", "ft"),
          spelling("^[\"″]$", "in"));

  /** Multiply by {@code factor} to get {@code unit}. */
  record Conversion(double factor, String unit) {}

  private Units() {}

  /**
   * Soil and index values stay as they are, unless their unit is a bare scale such as 0.1. So do
   * applied ones, unless they are a mass.
   */
  static Conversion convert(ColumnRole role, String text, LayerKind kind, @Nullable String crop) {
    Unit unit = read(text);
    if (role == ColumnRole.VALUE && kind == LayerKind.APPLIED && unit.isRate()) {
      return unit.convertsTo(Unit.KG_PER_HA)
          ? new Conversion(multiple(text) * unit.factorTo(Unit.KG_PER_HA, null), kind.unit())
          : new Conversion(multiple(text), unit.label());
    }
    if (role == ColumnRole.VALUE && kind != LayerKind.YIELD) {
      double scale = Decimals.parse(text).orElse(0);
      return scale > 0 ? new Conversion(scale, "") : new Conversion(1, text);
    }
    return new Conversion(factor(role, text, crop, "units", role.key()), role.unit());
  }

  /** What takes a column to its role's unit. {@code setting} is where its own is given. */
  static double factor(ColumnRole role, String text, @Nullable String crop, String... setting) {
    Unit unit = read(text);
    if (!isKnown(role, text)) {
      throw InputException.of(
              "reading.unknown-unit",
              "unit",
              text,
              "suggestion",
              Spelling.suggestion(unit.label(), choices(role)))
          .at(String.join(".", setting))
          .asking(choices(role), setting);
    }
    if (unit.isInBushels() && Crop.named(crop).isEmpty()) {
      List<String> crops = Arrays.stream(Crop.values()).map(Crop::label).toList();
      throw InputException.of("reading.bushel-of-what", "crops", crops).asking(crops, "crop");
    }
    return role == ColumnRole.MOISTURE
        ? PERCENT.getOrDefault(unit.label(), Double.NaN)
        : multiple(text) * unit.factorTo(Unit.of(role.unit()), Crop.named(crop).orElse(null));
  }

  static boolean isKnown(ColumnRole role, String text) {
    Unit unit = read(text);
    return role == ColumnRole.MOISTURE
        ? PERCENT.containsKey(unit.label())
        : ColumnRole.MEASURED.contains(role) && unit.convertsTo(Unit.of(role.unit()));
  }

  /** The usual units, which a question offers. Any other of their dimension is read too. */
  static List<String> choices(ColumnRole role) {
    return switch (role) {
      case VALUE, WET_VALUE ->
          List.of(
              "bu/ac,cwt/ac,dt/ha,g/m2,kg/ha,kg/m2,lb/ac,mg/ha,q/ha,sc/ha,short-ton/ac,t/ha"
                  .split(",", -1));
      case MASS_FLOW -> List.of("g/s", "kg/h", "kg/min", "kg/s", "lb/h", "lb/min", "lb/s", "t/h");
      case INTERVAL -> List.of("min", "ms", "s");
      case DISTANCE, SWATH_WIDTH -> List.of("cm", "ft", "in", "m", "mm", "yd");
      case SPEED -> List.of("ft/s", "km/h", "m/s", "mi/h", "mm/s", "mph");
      case MOISTURE -> List.of("%", "fraction");
      default -> List.of();
    };
  }

  /** The unit that these letters spell once its punctuation is gone, as "tha" does t/ha. */
  static Optional<String> spelledAs(String letters, Predicate<String> wanted) {
    String unit =
        letters
            .replaceFirst("(per|por|par|pro|je)(?=ha|he|ac|m2)", "")
            .replaceFirst("^(kg|lbs?)(?:n|p|k|p2o5|k2o)(?=ha|ac)", "$1");
    return IntStream.rangeClosed(1, Math.min(unit.length(), 12))
        .mapToObj(
            cut -> cut == unit.length() ? unit : unit.substring(0, cut) + "/" + unit.substring(cut))
        .filter(wanted)
        .map(Units::label)
        .findFirst();
  }

  /** The one way to write a unit, which reads back as the same. */
  static String label(String text) {
    String label = read(text).label().replaceFirst("^t/ac$", "tonne/ac");
    return multiple(text) == 1 ? label : Decimals.exact(multiple(text)) + " " + label;
  }

  /** How many of {@link #read its unit} a text stands for. */
  static double multiple(String text) {
    Matcher parts = MULTIPLE.matcher(tidied(text));
    return parts.matches() ? Double.parseDouble(parts.group(1)) : 1;
  }

  /** The unit without any {@link #multiple}. A ton on an acre may be a short one. */
  static Unit read(String text) {
    String tidied = tidied(text);
    Matcher parts = MULTIPLE.matcher(tidied);
    String unit = parts.matches() ? parts.group(2) : tidied;
    return Unit.of(unit.matches("t(o?n)?s?[ .·*/]+(per )?a.*") ? "ton/ac" : unit);
  }

  private static String tidied(String text) {
    String tidied = text.strip().toLowerCase(Locale.ROOT);
    for (Map.Entry<Pattern, String> spelling : SPELLINGS) {
      tidied = spelling.getKey().matcher(tidied).replaceAll(spelling.getValue());
    }
    return tidied;
  }

  private static Map.Entry<Pattern, String> spelling(String pattern, String meant) {
    return Map.entry(Pattern.compile(pattern), meant);
  }
}
