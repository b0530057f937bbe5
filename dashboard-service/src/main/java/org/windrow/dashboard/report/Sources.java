package org.windrow.dashboard.report;

import java.util.Optional;
import java.util.function.Function;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.model.data.Names;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.FieldStatus;
import org.windrow.wording.Wording;

/** What a report is made from. */
public record Sources(
    FieldDescription field,
    FieldStatus status,
    Function<String, Optional<StoredResult>> results,
    Wording words) {
  public Sources(
      FieldDescription field,
      FieldStatus status,
      Function<String, Optional<StoredResult>> results,
      UnitSystem units) {
    this(
        field,
        status,
        results,
        Wording.DEFAULT.in(org.windrow.quantity.UnitSystem.valueOf(units.name())));
  }

  UnitSystem units() {
    return UnitSystem.valueOf(words.units().name());
  }

  Optional<StoredResult> result(String name) {
    return results.apply(name);
  }

  <T> Optional<T> summary(String name, Class<T> type) {
    return result(name).map(result -> result.summary(type));
  }

  UnitSystem.Measure measure(String layer) {
    return summary(Names.cleaning(layer), CleaningSummary.class)
        .map(cleaned -> units().value(cleaned.unit(), cleaned.crop()))
        .orElse(new UnitSystem.Measure(1, ""));
  }

  Figure.Drawer drawer() {
    return new Figure.Drawer(units());
  }
}
