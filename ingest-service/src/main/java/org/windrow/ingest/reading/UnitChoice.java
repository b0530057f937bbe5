package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNull;
import static org.windrow.model.InputException.quote;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.ingest.format.Source;
import org.windrow.model.InputException;
import org.windrow.model.data.Quantity;
import org.windrow.model.field.LayerKind;
import org.windrow.model.plan.Task;
import org.windrow.spatial.Stats;

/**
 * The unit of each column: stated by the user, the header or the format, or else shown by the data.
 * Distances and speeds show theirs against the positions. A yield never does, so it is asked for.
 */
final class UnitChoice {
  private static final double TOLERANCE = 0.15;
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

  private final Source source;
  private final ColumnChoice choice;
  private final Task.ReadLayer task;
  private final Map<Quantity, double[]> numbers;
  private final double[] stepMetres;
  private final double[] stepSeconds;
  private final Map<Quantity, String> units = new EnumMap<>(Quantity.class);
  private final List<InputException> questions = new ArrayList<>();

  /** Takes, for each row, the distance and time since its machine's previous one. */
  UnitChoice(
      Source source,
      ColumnChoice choice,
      Task.ReadLayer task,
      Map<Quantity, double[]> numbers,
      double[] stepMetres,
      double[] stepSeconds) {
    this.source = source;
    this.choice = choice;
    this.task = task;
    this.numbers = numbers;
    this.stepMetres = stepMetres;
    this.stepSeconds = stepSeconds;
    ORDER.stream().filter(numbers::containsKey).forEach(this::choose);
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
    Optional<String> unit = stated(quantity, isValue);
    if (unit.isEmpty()) {
      unit = implied(quantity).or(() -> shown(quantity));
      unit.ifPresent(
          found ->
              source
                  .notes()
                  .add(
                      quote(choice.name(quantity))
                          + " was taken to be in "
                          + found
                          + (choice.impliedUnit(quantity).isEmpty()
                              ? ", from its values"
                              : ", as such exports have it")));
    } else if (quantity == Quantity.DISTANCE
        && shown(quantity)
            .filter(Predicate.not(unit.map(Units::plain).get()::equals))
            .isPresent()) {
      source
          .warnings()
          .add(
              quote(choice.name(quantity))
                  + " was read in "
                  + unit.get()
                  + ", but by the positions it is in "
                  + shown(quantity).orElseThrow()
                  + "; check 'units'");
    }
    String question =
        "the unit of the column "
            + quote(choice.name(quantity))
            + " is not stated; set units."
            + quantity.key()
            + " to one of "
            + String.join(", ", Units.choices(quantity));
    if (unit.isPresent()) {
      units.put(quantity, unit.get());
    } else if (isValue
        || (choice.valueSource().equals(Optional.of(Quantity.MASS_FLOW))
            && !(quantity == Quantity.SWATH_WIDTH && task.swathGiven()))) {
      questions.add(
          new InputException(question).asking(Units.choices(quantity), "units", quantity.key()));
    } else {
      source.notes().add("a column is not used, because " + question);
    }
  }

  private Optional<String> stated(Quantity quantity, boolean isValue) {
    boolean anyUnit = quantity == Quantity.VALUE && task.kind() != LayerKind.YIELD;
    boolean assumable =
        task.columns().containsKey(quantity) || (anyUnit && task.kind() != LayerKind.APPLIED);
    return Optional.ofNullable(task.units().get(quantity))
        .or(
            () ->
                Optional.ofNullable(
                    isValue && quantity == Quantity.WET_VALUE
                        ? task.units().get(Quantity.VALUE)
                        : null))
        .or(
            () ->
                source
                    .header()
                    .brackets(choice.column(quantity))
                    .filter(unit -> anyUnit || Units.isKnown(quantity, unit)))
        .or(() -> Optional.of(Units.assumed(quantity, task.kind())).filter(unit -> assumable));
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

  private Optional<String> shown(Quantity quantity) {
    double[] values = requireNonNull(numbers.get(quantity));
    double typical = positiveMedian(i -> values[i]);
    return switch (quantity) {
      case DISTANCE ->
          only(
              quantity,
              List.of("m", "cm", "mm", "ft", "in"),
              near(positiveMedian(i -> stepMetres[i] / values[i])));
      case SPEED ->
          only(
              quantity,
              List.of("m/s", "km/h", "mph", "mm/s"),
              near(positiveMedian(i -> stepMetres[i] / stepSeconds[i] / values[i])));
      case INTERVAL ->
          only(
              quantity,
              List.of("s", "ms"),
              factor -> typical * factor >= 0.1 && typical * factor <= 30);
      case MOISTURE -> Optional.of(typical < 1 ? "fraction" : "%");
      case SWATH_WIDTH -> {
        // Most likely that of the distance, and else the only other of its system that makes a
        // header.
        DoublePredicate isHeader = factor -> typical * factor >= 0.7 && typical * factor <= 20;
        yield only(quantity, Stream.ofNullable(units.get(Quantity.DISTANCE)).toList(), isHeader)
            .or(
                () ->
                    isMetric()
                        .flatMap(
                            metric ->
                                only(
                                    quantity,
                                    metric ? List.of("m", "cm", "mm") : List.of("ft", "in"),
                                    isHeader)));
      }
      default -> Optional.empty();
    };
  }

  private static DoublePredicate near(double ratio) {
    return factor -> Math.abs(Math.log(ratio / factor)) < TOLERANCE;
  }

  /** The one unit whose factor fits; empty if none does, or several. */
  private static Optional<String> only(
      Quantity quantity, List<String> candidates, DoublePredicate fits) {
    List<String> fitting =
        candidates.stream()
            .filter(
                unit -> fits.test(Units.convert(quantity, unit, LayerKind.YIELD, null).factor()))
            .toList();
    return fitting.size() == 1 ? Optional.of(fitting.get(0)) : Optional.empty();
  }

  private double positiveMedian(IntToDoubleFunction value) {
    int stride = 1 + stepMetres.length / 20_000;
    return Stats.median(
        IntStream.iterate(0, i -> i < stepMetres.length, i -> i + stride)
            .mapToDouble(value)
            .filter(number -> number > 0 && Double.isFinite(number))
            .toArray());
  }
}
