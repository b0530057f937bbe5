package org.windrow.ingest.reading;

import static org.windrow.model.InputException.quote;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.ingest.format.Source;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.data.Quantity;
import org.windrow.model.field.Crop;
import org.windrow.model.field.LayerKind;
import org.windrow.model.plan.Task;

/**
 * The unit of each column. The user's stands. One from the header, the format or custom must give
 * values that are possible. Failing that, the one unit that fits is taken, and among several the
 * user is asked.
 */
final class UnitChoice {
  private static final List<Quantity> ORDER =
      List.of(
          Quantity.INTERVAL,
          Quantity.DISTANCE,
          Quantity.SPEED,
          Quantity.SWATH_WIDTH,
          Quantity.MOISTURE,
          Quantity.VALUE,
          Quantity.WET_VALUE,
          Quantity.MASS_FLOW);

  /** The units that machines log in. Those of other quantities are all their choices. */
  private static final Map<Quantity, List<String>> LOGGED_IN =
      Map.of(
          Quantity.DISTANCE,
          List.of("m", "cm", "mm", "ft", "in"),
          Quantity.SWATH_WIDTH,
          List.of("m", "cm", "mm", "ft", "in"),
          Quantity.SPEED,
          List.of("m/s", "km/h", "mph", "mm/s"),
          Quantity.INTERVAL,
          List.of("s", "ms"));

  private static final double NARROWEST_HEADER_METRES = 0.7;

  private final Source source;
  private final ColumnChoice choice;
  private final Task.ReadLayer task;
  private final @Nullable String crop;
  private final UnitEvidence evidence;
  private final Map<Quantity, String> units = new EnumMap<>(Quantity.class);
  private final List<InputException> questions = new ArrayList<>();

  UnitChoice(
      Source source,
      ColumnChoice choice,
      Task.ReadLayer task,
      @Nullable String crop,
      UnitEvidence evidence) {
    this.source = source;
    this.choice = choice;
    this.task = task;
    this.crop = crop;
    this.evidence = evidence;
    ORDER.stream().filter(evidence::has).forEach(this::choose);
  }

  /**
   * The units that were settled. A column that is not needed is left out if its unit is unclear.
   */
  Map<Quantity, String> units() {
    return units;
  }

  List<InputException> questions() {
    return questions;
  }

  private void choose(Quantity quantity) {
    boolean isValue = choice.valueSource().equals(Optional.of(quantity));
    boolean anyUnit = quantity == Quantity.VALUE && task.kind() != LayerKind.YIELD;
    String column = quote(choice.name(quantity));
    Optional<String> given =
        Optional.ofNullable(task.units().get(quantity))
            .or(
                () ->
                    Optional.ofNullable(
                        isValue && quantity == Quantity.WET_VALUE
                            ? task.units().get(Quantity.VALUE)
                            : null));
    Optional<String> stated =
        given.or(
            () ->
                source
                    .header()
                    .brackets(choice.column(quantity))
                    .filter(unit -> anyUnit || Units.isKnown(quantity, unit)));
    boolean assumable =
        task.columns().containsKey(quantity) || (anyUnit && task.kind() != LayerKind.APPLIED);
    Optional<String> expected =
        stated.or(
            () ->
                assumable ? Optional.of(Units.assumed(quantity, task.kind())) : implied(quantity));
    Optional<String> possible = expected.filter(unit -> anyUnit || isPossible(quantity, unit));
    if (given.isPresent()
        || (stated.isPresent() && possible.isPresent())
        || (anyUnit && possible.isPresent())) {
      units.put(quantity, expected.orElseThrow());
      if (quantity != Quantity.VALUE && quantity != Quantity.WET_VALUE) {
        warnOfStated(quantity, expected.orElseThrow());
      }
      if (stated.isEmpty() && !assumable) {
        source
            .notes()
            .add(
                column
                    + " was taken to be in "
                    + expected.orElseThrow()
                    + ", as such exports have it");
      }
      return;
    }
    Optional<String> unit =
        anyUnit
            ? Optional.empty()
            : byPositions(quantity, possible).or(() -> possible).or(() -> byValues(quantity));
    String problem =
        expected.isEmpty()
            ? "the unit of the column " + column + " is not stated"
            : "in "
                + expected.get()
                + ", a typical "
                + column
                + " of "
                + Decimals.brief(evidence.typical(quantity))
                + " is implausible"
                + (isValue && crop != null ? " for " + crop : "");
    if (unit.isPresent()) {
      units.put(quantity, unit.get());
      if (expected.isPresent() && !unit.equals(expected)) {
        source
            .warnings()
            .add(
                column
                    + " was taken to be in "
                    + spoken(unit.get())
                    + ", since its values fit that and not "
                    + expected.get()
                    + "; set units."
                    + quantity.key()
                    + " to settle it");
      } else if (!assumable) {
        source
            .notes()
            .add(
                column
                    + " was taken to be in "
                    + spoken(unit.get())
                    + (expected.isEmpty() ? ", from its values" : ", as such exports have it"));
      }
      return;
    }
    List<String> fitting =
        Units.choices(quantity).stream()
            .filter(each -> expected.isPresent() && isPossible(quantity, each))
            .toList();
    List<String> choices = fitting.isEmpty() ? Units.choices(quantity) : fitting;
    String question =
        problem + "; set units." + quantity.key() + " to one of " + String.join(", ", choices);
    if (isValue
        || (choice.valueSource().equals(Optional.of(Quantity.MASS_FLOW))
            && !(quantity == Quantity.SWATH_WIDTH && task.swathGiven()))) {
      questions.add(new InputException(question).asking(choices, "units", quantity.key()));
    } else {
      (expected.isEmpty() ? source.notes() : source.warnings())
          .add("a column is not used, because " + question);
    }
  }

  /** Cleaning warns of a yield, since it sees those from flows and live readings too. */
  private void warnOfStated(Quantity quantity, String unit) {
    String read = quote(choice.name(quantity)) + " was read in " + unit;
    Optional<String> shown =
        quantity == Quantity.DISTANCE
            ? byPositions(quantity, Optional.empty())
                .filter(Predicate.not(Units.plain(unit)::equals))
            : Optional.empty();
    if (shown.isPresent()) {
      source
          .warnings()
          .add(read + ", but by the positions it is in " + spoken(shown.get()) + "; check 'units'");
    } else if (!isPossible(quantity, unit)) {
      source
          .warnings()
          .add(
              read
                  + ", which makes a typical "
                  + Decimals.brief(evidence.typical(quantity))
                  + " implausible; check 'units'");
    }
  }

  /** The bushel of an unknown crop is taken to be wheat's, until the crop is asked for. */
  private double factor(Quantity quantity, String unit) {
    return Units.convert(
            quantity, unit, LayerKind.YIELD, Crop.named(crop).orElse(Crop.WHEAT).label())
        .factor();
  }

  private boolean isPossible(Quantity quantity, String unit) {
    double typical = evidence.typical(quantity) * factor(quantity, unit);
    return Double.isNaN(typical) || UnitEvidence.isPossible(quantity, typical, crop);
  }

  private Optional<String> implied(Quantity quantity) {
    String[] options = choice.impliedUnit(quantity).split("\\|", -1);
    return (options.length == 1
            ? Optional.of(options[0])
            : isMetric().map(metric -> options[metric ? 1 : 0]))
        .filter(unit -> !unit.isEmpty());
  }

  private Optional<Boolean> isMetric() {
    return Stream.of(Quantity.DISTANCE, Quantity.SPEED)
        .map(units::get)
        .filter(Objects::nonNull)
        .findFirst()
        .map(unit -> !Set.of("ft", "in", "yd", "mph", "mi/h", "ft/s").contains(Units.plain(unit)));
  }

  /**
   * A file may be thinned or lack passes, which widens the gaps between its positions. So they
   * overrule a possible unit only with one that makes the values smaller.
   */
  private Optional<String> byPositions(Quantity quantity, Optional<String> possible) {
    DoublePredicate agrees = evidence.agreesWithPositions(quantity);
    return only(
            candidates(quantity),
            unit -> agrees.test(factor(quantity, unit)) && isPossible(quantity, unit))
        .filter(
            unit ->
                possible.isEmpty()
                    ? quantity != Quantity.SWATH_WIDTH
                        || byValues(quantity)
                            .filter(other -> factor(quantity, other) < factor(quantity, unit))
                            .isEmpty()
                    : factor(quantity, unit) < factor(quantity, possible.get()));
  }

  private Optional<String> byValues(Quantity quantity) {
    double typical = evidence.typical(quantity);
    if (quantity == Quantity.MOISTURE && Double.isNaN(typical)) {
      return Optional.of("%");
    }
    Predicate<String> fits = unit -> !Double.isNaN(typical) && isPossible(quantity, unit);
    if (quantity != Quantity.SWATH_WIDTH) {
      return only(candidates(quantity), fits);
    }
    // Most likely that of the distance, and else the only other of its system that makes a header.
    Predicate<String> isHeader =
        fits.and(unit -> typical * factor(quantity, unit) >= NARROWEST_HEADER_METRES);
    return only(Stream.ofNullable(units.get(Quantity.DISTANCE)).toList(), isHeader)
        .or(
            () ->
                isMetric()
                    .flatMap(
                        metric ->
                            only(
                                metric ? List.of("m", "cm", "mm") : List.of("ft", "in"), isHeader)))
        .or(() -> only(candidates(quantity), fits));
  }

  private static String spoken(String unit) {
    return unit.equals("in") ? "inches" : unit;
  }

  private static List<String> candidates(Quantity quantity) {
    return LOGGED_IN.getOrDefault(quantity, Units.choices(quantity));
  }

  /** The one unit that fits; empty if none does, or several. */
  private static Optional<String> only(List<String> candidates, Predicate<String> fits) {
    List<String> fitting = candidates.stream().filter(fits).toList();
    return fitting.size() == 1 ? Optional.of(fitting.get(0)) : Optional.empty();
  }
}
