package org.windrow.model.field;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.Conversions;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/** The kinds of rule that a setting can break. A key is its path, as in "cleaning.min". */
final class SettingRules {
  private static final double MOST_RATE = 1e9;

  private SettingRules() {}

  /** The message has the key as its value {@code setting}. */
  static void require(boolean holds, String key, String kind) {
    require(holds, key, Fact.of(kind, "setting", key));
  }

  static void require(boolean holds, String key, Fact fault) {
    if (!holds) {
      throw new InputException(fault).about(steps(key));
    }
  }

  /** Of a setting that only one choice of another uses. */
  static void belongs(boolean holds, String key, String owner, String choice) {
    require(
        holds,
        key,
        Fact.of("description.belongs", "setting", key, "owner", owner, "choice", choice));
  }

  /** Checks each entry of a list, and says in which one a fault lies. */
  static <T> void each(String key, List<T> items, Function<T, String> id, Consumer<T> check) {
    for (T item : items) {
      try {
        check.accept(item);
      } catch (InputException e) {
        throw e.at(Fact.of("description.entry", "list", key, "id", id.apply(item)))
            .under(key, id.apply(item));
      }
    }
  }

  static <T> void ids(String key, List<T> items, Function<T, String> id, int limit) {
    require(
        items.size() <= limit,
        key,
        Fact.of("description.too-many", "setting", key, "count", items.size(), "limit", limit));
    // Ids name folders, and some file systems ignore case.
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (int i = 0; i < items.size(); i++) {
      T item = items.get(i);
      String name = Ids.require(key + "[" + i + "].id", item == null ? null : id.apply(item));
      require(seen.add(name), key, Fact.of("description.id-twice", "setting", key, "id", name));
    }
  }

  static void layerList(FieldDescription field, String key, List<String> ids) {
    require(
        !ids.isEmpty() && new HashSet<>(ids).size() == ids.size(), key, "description.layers-once");
    List<String> known = field.layers().stream().map(LayerDescription::id).toList();
    ids.forEach(id -> oneOf(key, String.valueOf(id), known, "layer"));
  }

  /** Takes what is named: a layer, a trial, or a plan's input. */
  static void oneOf(String key, String name, Collection<String> known, String what) {
    if (!known.contains(name)) {
      throw InputException.of(
              "description.no-such",
              "setting",
              key,
              "what",
              what,
              "name",
              name,
              "suggestion",
              Spelling.suggestion(name, known))
          .asking(known, steps(key));
    }
  }

  static void numberOrWord(
      String key, @Nullable String value, double min, double max, Unit unit, List<String> words) {
    if (value != null && !words.contains(value)) {
      Quantity number =
          Quantity.parse(value)
              .orElseThrow(
                  () ->
                      InputException.of(
                              "description.number-or-word",
                              "setting",
                              key,
                              "words",
                              words,
                              "given",
                              value)
                          .about(steps(key)));
      require(
          number.isBare() || !unit.equals(Unit.NONE),
          key,
          Fact.of("description.wrong-type", "setting", key, "type", "Double"));
      between(key, number, min, max, unit);
    }
  }

  static void between(String key, @Nullable Number value, double min, double max) {
    between(
        key,
        value == null ? null : Quantity.of(value.doubleValue(), Unit.NONE),
        min,
        max,
        Unit.NONE);
  }

  static void length(String key, @Nullable Quantity value, double min, double max) {
    between(key, value, min, max, Unit.METRE);
  }

  /** The bounds are in {@code unit}, and a fault gives them in the one that was typed. */
  static void between(String key, @Nullable Quantity value, double min, double max, Unit unit) {
    if (value == null) {
      return;
    }
    boolean bare = value.isBare() || unit.equals(Unit.NONE);
    // Any crop's bushel is near enough for a bound.
    double factor =
        bare
            ? 1
            : Conversions.in(
                unit, new Quantity(1, value.unit(), null, null, value.typed()), "corn", steps(key));
    if (!(factor * value.value() >= min && factor * value.value() <= max)) {
      throw InputException.of(
              "description.out-of-range",
              "setting",
              key,
              "given",
              value.isBare() ? Quantity.of(value.value(), Unit.NONE) : value,
              "min",
              Decimals.significant(min / factor, 3),
              "max",
              Decimals.significant(max / factor, 3),
              "unit",
              bare ? null : value.unit().label().replace("money", ""))
          .about(steps(key));
    }
  }

  /** A rate of 0 or more, which must convert to its unit if that is known already. */
  static void rate(String key, @Nullable Quantity rate, @Nullable Unit unit) {
    if (rate != null) {
      require(
          rate.isBare() || rate.unit().isRate(),
          key,
          Fact.of("description.not-a-rate", "setting", key, "given", rate));
      between(key, rate, 0, MOST_RATE, unit == null ? Unit.NONE : unit);
    }
  }

  static void rateUnit(String key, @Nullable Unit unit) {
    if (unit != null && !unit.isRate()) {
      throw InputException.of(
              "description.unknown",
              "setting",
              key,
              "what",
              "value",
              "name",
              unit.label(),
              "suggestion",
              Spelling.suggestion(unit.label(), Unit.COMMON_RATES))
          .asking(Unit.COMMON_RATES, steps(key));
    }
  }

  private static String[] steps(String key) {
    return key.isEmpty() ? new String[0] : key.split("\\.", -1);
  }
}
