package org.windrow.trial.pool;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.windrow.model.field.PoolDescription;
import org.windrow.model.result.EstimatesSummary;
import org.windrow.quantity.Unit;

/**
 * Tells what a trial tested, under one name for all its spellings and for all that the pool calls
 * {@code alike}.
 */
final class Sameness {
  private final List<String> inputsAlike;
  private final List<String> treatmentsAlike;

  Sameness(PoolDescription pool) {
    List<String> alike = requireNonNullElse(pool.alike(), List.of());
    inputsAlike = alike.stream().map(Sameness::spelled).toList();
    treatmentsAlike = alike.stream().map(InputWords::treatment).toList();
  }

  private static String spelled(String input) {
    return InputWords.input(input).orElse(input.toLowerCase(Locale.ROOT));
  }

  private static String first(List<String> alike, String name) {
    return alike.contains(name) ? alike.get(0) : name;
  }

  /** The input that a setting names. */
  String input(String name) {
    return first(inputsAlike, spelled(name));
  }

  String treatment(String name) {
    return first(treatmentsAlike, InputWords.treatment(name));
  }

  /** The names of the trial's input, the most telling first. */
  static List<String> names(EstimatesSummary trial) {
    return requireNonNullElse(trial.inputNames(), Stream.ofNullable(trial.input()).toList());
  }

  /** The input of a trial of rates; empty if nothing tells it. */
  Optional<String> inputOf(EstimatesSummary trial) {
    Optional<String> unit =
        Optional.ofNullable(trial.curve()).map(EstimatesSummary.Curve::rateUnit).map(Unit::label);
    // The id of a trial of two inputs is that of both.
    Optional<String> id = Optional.of(trial.trial()).filter(any -> trial.input() == null);
    return inNames(trial, InputWords::known)
        .or(() -> unit.flatMap(InputWords::spelledOut))
        .or(() -> id.flatMap(InputWords::spelledOut))
        .or(() -> inNames(trial, InputWords::input))
        .or(() -> id.flatMap(InputWords::known))
        .map(name -> first(inputsAlike, name));
  }

  /** The well-known input that a trial of named treatments mentions, if any. */
  Optional<String> subjectOf(EstimatesSummary trial) {
    return inNames(trial, InputWords::known)
        .or(() -> InputWords.spelledOut(trial.trial()))
        .map(name -> first(inputsAlike, name));
  }

  private static Optional<String> inNames(
      EstimatesSummary trial, Function<String, Optional<String>> reading) {
    return names(trial).stream().flatMap(name -> reading.apply(name).stream()).findFirst();
  }
}
