package org.windrow.ingest.reading;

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
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.quantity.Crop;

/**
 * The unit of each column. The user's stands. One from the header, the format or custom must give
 * values that are possible. Failing that, the one unit that fits is taken, and among several the
 * user is asked.
 */
final class UnitChoice {
  private static final List<ColumnRole> ORDER =
      List.of(
          ColumnRole.INTERVAL,
          ColumnRole.DISTANCE,
          ColumnRole.SPEED,
          ColumnRole.SWATH_WIDTH,
          ColumnRole.MOISTURE,
          ColumnRole.VALUE,
          ColumnRole.WET_VALUE,
          ColumnRole.MASS_FLOW);

  /** The units that machines log in. Those of other quantities are all their choices. */
  private static final Map<ColumnRole, List<String>> LOGGED_IN =
      Map.of(
          ColumnRole.DISTANCE,
          List.of("m", "cm", "mm", "ft", "in"),
          ColumnRole.SWATH_WIDTH,
          List.of("m", "cm", "mm", "ft", "in"),
          ColumnRole.SPEED,
          List.of("m/s", "km/h", "mph", "mm/s"),
          ColumnRole.INTERVAL,
          List.of("s", "ms"));

  private static final double NARROWEST_HEADER_METRES = 0.7;

  private final Source source;
  private final ColumnChoice choice;
  private final Task.ReadLayer task;
  private final @Nullable String crop;
  private final UnitEvidence evidence;
  private final Map<ColumnRole, String> units = new EnumMap<>(ColumnRole.class);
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
    for (ColumnRole role : ORDER.stream().filter(evidence::has).toList()) {
      if (role == ColumnRole.VALUE && task.kind() != LayerKind.YIELD) {
        units.put(role, task.kind() == LayerKind.APPLIED ? appliedUnit() : stated().orElse(""));
      } else {
        choose(role);
      }
    }
  }

  /**
   * The units that were settled. A column that is not needed is left out if its unit is unclear.
   */
  Map<ColumnRole, String> units() {
    return units;
  }

  List<InputException> questions() {
    return questions;
  }

  private Optional<String> given(ColumnRole role) {
    return Optional.ofNullable(task.units().get(role));
  }

  private Optional<String> brackets(ColumnRole role) {
    return source.header().brackets(choice.column(role));
  }

  private Optional<String> stated() {
    return given(ColumnRole.VALUE).or(() -> brackets(ColumnRole.VALUE));
  }

  /** Empty if nothing states it, since a rate's values cannot tell pounds from litres. */
  private String appliedUnit() {
    String stem = source.header().stem(choice.column(ColumnRole.VALUE));
    return stated()
        // Brackets may hold something else, as in "Rate (N)".
        .filter(
            unit ->
                task.units().containsKey(ColumnRole.VALUE)
                    || unit.matches(".*(/| per |-1).*")
                    || Units.read(unit).isRate())
        .or(() -> Units.endOf(stem, unit -> Units.read(unit).isRate()))
        .map(unit -> Units.read(unit).label())
        .orElse(choice.impliedUnit(ColumnRole.VALUE));
  }

  private void choose(ColumnRole role) {
    boolean isValue = choice.valueSource().equals(Optional.of(role));

    String column = choice.name(role);
    boolean wet = isValue && role == ColumnRole.WET_VALUE;
    Optional<String> given = given(role).or(() -> wet ? given(ColumnRole.VALUE) : Optional.empty());
    Optional<String> stated =
        given.or(() -> brackets(role).filter(unit -> Units.isKnown(role, unit)));
    boolean assumable = task.columns().containsKey(role);
    Optional<String> expected =
        stated.or(() -> assumable ? Optional.of(assumed(role)) : implied(role));
    Optional<String> possible = expected.filter(unit -> isPossible(role, unit));
    if (given.isPresent() || (stated.isPresent() && possible.isPresent())) {
      units.put(role, expected.orElseThrow());
      if (role != ColumnRole.VALUE && role != ColumnRole.WET_VALUE) {
        warnOfStated(role, expected.orElseThrow());
      }

      return;
    }
    Optional<String> unit = byPositions(role, possible).or(() -> possible).or(() -> byValues(role));

    if (unit.isPresent()) {
      String taken = unit.get();
      units.put(role, taken);
      if (expected.isPresent() && !unit.equals(expected)) {
        Fact overruled =
            Fact.of(
                "reading.unit-overruled",
                "column",
                column,
                "unit",
                taken,
                "expected",
                expected.get(),
                "key",
                role.key());
        source.warnings().add(overruled);
      } else if (!assumable) {
        boolean byValues = expected.isEmpty();
        Fact inferred =
            Fact.of("reading.unit-inferred", "column", column, "unit", taken, "byValues", byValues);
        source.notes().add(inferred);
      }
      return;
    }
    List<String> fitting =
        Units.choices(role).stream()
            .filter(each -> expected.isPresent() && isPossible(role, each))
            .toList();
    List<String> choices = fitting.isEmpty() ? Units.choices(role) : fitting;
    Fact question =
        expected.isEmpty()
            ? Fact.of(
                "reading.unit-unstated", "column", column, "key", role.key(), "choices", choices)
            : Fact.of(
                "reading.unit-implausible",
                "column",
                column,
                "unit",
                expected.get(),
                "typical",
                evidence.typical(role),
                "crop",
                isValue ? crop : null,
                "key",
                role.key(),
                "choices",
                choices);
    if (isValue
        || (choice.valueSource().equals(Optional.of(ColumnRole.MASS_FLOW))
            && !(role == ColumnRole.SWATH_WIDTH && task.swathGiven()))) {
      questions.add(new InputException(question).asking(choices, "units", role.key()));
    } else {
      (expected.isEmpty() ? source.notes() : source.warnings())
          .add(Fact.of("reading.column-unused", "fault", question));
    }
  }

  /** Cleaning warns of a yield, since it sees those from flows and live readings too. */
  private void warnOfStated(ColumnRole role, String unit) {

    Optional<String> shown =
        role == ColumnRole.DISTANCE
            ? byPositions(role, Optional.empty())
                .filter(Predicate.not(Units.read(unit).label()::equals))
            : Optional.empty();
    String column = choice.name(role);
    List<Fact> warnings = source.warnings();
    if (shown.isPresent()) {
      warnings.add(
          Fact.of(
              "reading.unit-against-positions",
              "column",
              column,
              "unit",
              unit,
              "shown",
              shown.get()));
    } else if (!isPossible(role, unit)) {
      double typical = evidence.typical(role);
      warnings.add(
          Fact.of("reading.unit-doubtful", "column", column, "unit", unit, "typical", typical));
    }
  }

  /** The bushel of an unknown crop is taken to be wheat's, until the crop is asked for. */
  private double factor(ColumnRole role, String unit) {
    return Units.factor(
        role, unit, Crop.named(crop).orElse(Crop.WHEAT).label(), "units", role.key());
  }

  private boolean isPossible(ColumnRole role, String unit) {
    double typical = evidence.typical(role) * factor(role, unit);
    return Double.isNaN(typical) || UnitEvidence.isPossible(role, typical, crop);
  }

  private String assumed(ColumnRole role) {
    return Units.endOf(choice.name(role), unit -> Units.isKnown(role, unit)).orElse(role.unit());
  }

  private Optional<String> implied(ColumnRole role) {
    String[] options = choice.impliedUnit(role).split("\\|", -1);
    return (options.length == 1
            ? Optional.of(options[0])
            : isMetric().map(metric -> options[metric ? 1 : 0]))
        .filter(unit -> Units.isKnown(role, unit));
  }

  private Optional<Boolean> isMetric() {
    return Stream.of(ColumnRole.DISTANCE, ColumnRole.SPEED)
        .map(units::get)
        .filter(Objects::nonNull)
        .findFirst()
        .map(unit -> !Set.of("ft", "in", "yd", "mph", "ft/s").contains(Units.read(unit).label()));
  }

  /**
   * A file may be thinned or lack passes, which widens the gaps between its positions. So they
   * overrule a possible unit only with one that makes the values smaller.
   */
  private Optional<String> byPositions(ColumnRole role, Optional<String> possible) {
    DoublePredicate agrees = evidence.agreesWithPositions(role);
    return only(candidates(role), unit -> agrees.test(factor(role, unit)) && isPossible(role, unit))
        .filter(
            unit ->
                possible.isEmpty()
                    ? role != ColumnRole.SWATH_WIDTH
                        || byValues(role)
                            .filter(other -> factor(role, other) < factor(role, unit))
                            .isEmpty()
                    : factor(role, unit) < factor(role, possible.get()));
  }

  private Optional<String> byValues(ColumnRole role) {
    double typical = evidence.typical(role);
    if (role == ColumnRole.MOISTURE && Double.isNaN(typical)) {
      return Optional.of("%");
    }
    Predicate<String> fits = unit -> !Double.isNaN(typical) && isPossible(role, unit);
    if (role != ColumnRole.SWATH_WIDTH) {
      return only(candidates(role), fits);
    }
    // Most likely that of the distance, and else the only other of its system that makes a header.
    Predicate<String> isHeader =
        fits.and(unit -> typical * factor(role, unit) >= NARROWEST_HEADER_METRES);
    Optional<List<String>> system =
        isMetric().map(metric -> metric ? List.of("m", "cm", "mm") : List.of("ft", "in"));
    return only(Stream.ofNullable(units.get(ColumnRole.DISTANCE)).toList(), isHeader)
        .or(() -> system.flatMap(its -> only(its, isHeader)))
        .or(() -> only(candidates(role), fits));
  }

  private static List<String> candidates(ColumnRole role) {
    return LOGGED_IN.getOrDefault(role, Units.choices(role));
  }

  /** The one unit that fits; empty if none does, or several. */
  private static Optional<String> only(List<String> candidates, Predicate<String> fits) {
    List<String> fitting = candidates.stream().filter(fits).toList();
    return fitting.size() == 1 ? Optional.of(fitting.get(0)) : Optional.empty();
  }
}
