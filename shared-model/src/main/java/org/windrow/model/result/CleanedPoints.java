package org.windrow.model.result;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.Conversions;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** The kept points of a cleaned layer, as the analyses read them. */
public record CleanedPoints(CleaningSummary summary, int[] indices, Table table) {
  public static CleanedPoints of(Document cleaned) {
    return of(cleaned, cleaned.table(Names.POINTS));
  }

  /** Only the columns x, y and value, which on a large layer saves much memory. */
  public static CleanedPoints valuesOf(Document cleaned) {
    Table all = cleaned.table(Names.POINTS);
    return of(
        cleaned,
        new Table(all.rows())
            .with("x", all.numbersOrNaN("x"))
            .with("y", all.numbersOrNaN("y"))
            .with("value", all.column("value")));
  }

  private static CleanedPoints of(Document cleaned, Table all) {
    String[] removedBy = cleaned.table(Names.POINTS).textsOrEmpty("removedBy");
    int[] kept = IntStream.range(0, all.rows()).filter(i -> removedBy[i].isEmpty()).toArray();
    CleaningSummary summary = cleaned.summary(CleaningSummary.class);
    if (kept.length == 0) {
      throw InputException.of(
              "cleaning.nothing-kept",
              "removed",
              summary.removed().entrySet().stream()
                  .map(reason -> reason.getKey() + "=" + reason.getValue())
                  .toList())
          .about("cleaning");
    }
    return new CleanedPoints(summary, kept, all.select(kept));
  }

  /** A setting that is a value of a layer, as a number in the layer's unit. */
  public static @Nullable Double valueIn(
      String unit, @Nullable String crop, @Nullable Quantity given, String... setting) {
    if (given != null && !given.isBare() && unit.isEmpty()) {
      throw InputException.of(
              "cleaning.no-unit", "setting", String.join(".", setting), "given", given)
          .about(setting)
          .about("units", "value");
    }
    return given == null ? null : Conversions.in(Unit.of(unit), given, crop, setting);
  }

  public int size() {
    return indices.length;
  }

  public double[] values() {
    return table.column("value");
  }
}
