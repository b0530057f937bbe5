package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Unit;

/** Converts a file's units to those of a live reading. */
final class Units {
  private static final Map<String, Double> PERCENT = Map.of("%", 1.0, "fraction", 100.0);

  /** Multiply by {@code factor} to get {@code unit}. */
  record Conversion(double factor, String unit) {}

  private Units() {}

  /** Soil and index values stay as they are, and so do applied ones unless they are a mass. */
  static Conversion convert(ColumnRole role, String text, LayerKind kind, @Nullable String crop) {
    Unit unit = read(text);
    if (role == ColumnRole.VALUE && kind != LayerKind.YIELD) {
      return kind == LayerKind.APPLIED && unit.isRate() && unit.convertsTo(Unit.KG_PER_HA)
          ? new Conversion(unit.factorTo(Unit.KG_PER_HA, null), kind.unit())
          : new Conversion(1, text);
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
        : unit.factorTo(Unit.of(role.unit()), Crop.named(crop).orElse(null));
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
            .replaceFirst("per(?=ha|he|ac|m2)", "")
            .replaceFirst("^(kg|lbs?)(?:n|p|k|p2o5|k2o)(?=ha|ac)", "$1");
    return IntStream.rangeClosed(1, Math.min(unit.length(), 12))
        .mapToObj(
            cut -> cut == unit.length() ? unit : unit.substring(0, cut) + "/" + unit.substring(cut))
        .filter(wanted)
        .map(text -> read(text).label())
        .findFirst();
  }

  /** The unit that the last words of a column's name spell, as in n_lb_ac. */
  static Optional<String> endOf(String name, Predicate<String> wanted) {
    List<String> words = List.of(name.toLowerCase(Locale.ROOT).split("[^\\p{L}\\p{N}]+", -1));
    // A multiple, as in seeds_1000_ac, or a divisor, as in g_100_m2, is part of the unit.
    return words.stream().anyMatch(word -> word.matches("x?10{2,}|thousands?|mil"))
        ? Optional.empty()
        : IntStream.range(Math.max(0, words.size() - 4), words.size())
            .mapToObj(first -> String.join("", words.subList(first, words.size())))
            .flatMap(letters -> spelledAs(letters, wanted).stream())
            .findFirst();
  }

  /** A header's case means nothing, so mg/ha is megagrams. A ton on an acre may be a short one. */
  static Unit read(String text) {
    String lower = text.strip().toLowerCase(Locale.ROOT);
    if (lower.matches("tn?s?[ .·*1/]+(per )?a.*")) {
      return Unit.of("ton/ac");
    }
    return Unit.of(
        lower
            .replaceFirst("^mg(?=[ .·*1/]+(per )?h[ae])", "t")
            .replaceFirst("^(percent|prcnt|pct)s?$", "%"));
  }
}
