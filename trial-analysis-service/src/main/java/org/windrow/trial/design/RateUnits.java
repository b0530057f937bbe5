package org.windrow.trial.design;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.quantity.Unit;

/** Finds the unit of a trial's rate, where anything states it. */
final class RateUnits {
  private static final Pattern WITH_UNIT =
      Pattern.compile("(.{0,200}?)\\s*[(\\[]([^()\\[\\]]{1,30})[)\\]]");

  private RateUnits() {}

  /**
   * The one that is given, or the as-applied layer's, or the one in brackets in the column's
   * header.
   */
  static Optional<Unit> of(
      Task.LayOutTrial task, String column, CleaningSummary layer, Map<String, Document> inputs) {
    if (task.rateUnit() != null) {
      return Optional.of(task.rateUnit());
    }
    if (task.rateLayer() != null) {
      return Optional.ofNullable(inputs.get(Names.cleaning(task.rateLayer())))
          .flatMap(applied -> Unit.spelled(applied.summary(CleaningSummary.class).unit()));
    }
    return Stream.concat(
            Stream.of(column),
            Stream.ofNullable(layer.source()).flatMap(source -> source.header().stream()))
        .map(WITH_UNIT::matcher)
        .filter(
            name ->
                name.matches()
                    && (name.group().equals(column) || name.group(1).equalsIgnoreCase(column)))
        .findFirst()
        .flatMap(name -> Unit.spelled(name.group(2)));
  }
}
