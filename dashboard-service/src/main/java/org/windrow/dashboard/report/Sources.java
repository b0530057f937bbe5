package org.windrow.dashboard.report;

import java.util.Optional;
import java.util.function.Function;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.model.data.Names;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.FieldStatus;

/** What a report is made from. */
public record Sources(
    FieldDescription field,
    FieldStatus status,
    Function<String, Optional<StoredResult>> results,
    UnitSystem units) {
  Optional<StoredResult> result(String name) {
    return results.apply(name);
  }

  <T> Optional<T> summary(String name, Class<T> type) {
    return result(name).map(result -> result.summary(type));
  }

  UnitSystem.Measure measure(String layer) {
    return summary(Names.cleaning(layer), CleaningSummary.class)
        .map(cleaned -> units.value(cleaned.unit(), cleaned.crop()))
        .orElse(new UnitSystem.Measure(1, ""));
  }

  Figure.Drawer drawer() {
    return new Figure.Drawer(units);
  }
}
