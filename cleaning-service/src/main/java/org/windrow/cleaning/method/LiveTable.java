package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Quantity;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;

/** Live readings as a table, the same whatever their order of arrival and however often resent. */
public record LiveTable(Table readings, Table attributes) {
  /** Rows are numbered by time, then machine and section, after {@code lastRow}. */
  public static LiveTable of(List<LiveReading> arrived, List<String> attributeNames, int lastRow) {
    NavigableMap<LiveReading, LiveReading> distinct = new TreeMap<>(LiveReading.IDENTITY);
    // Two versions of one reading: any choice will do, if it does not depend on which came first.
    arrived.forEach(
        reading ->
            distinct.merge(
                reading,
                reading,
                (a, b) ->
                    a.equals(b) || a.toJson().toString().compareTo(b.toJson().toString()) <= 0
                        ? a
                        : b));
    List<LiveReading> rows = List.copyOf(distinct.values());
    Table readings =
        new Table(rows.size())
            .with("row", IntStream.rangeClosed(lastRow + 1, lastRow + rows.size()).toArray())
            .with("machine", texts(rows, LiveReading::machine))
            .with("time", texts(rows, reading -> reading.time().toString()))
            .with("section", texts(rows, LiveReading::section))
            .with("lon", numbers(rows, LiveReading::lon))
            .with("lat", numbers(rows, LiveReading::lat));
    Quantity.MEASURED.forEach(
        quantity ->
            readings.with(
                quantity.key(), numbers(rows, reading -> reading.measured().get(quantity))));
    Table attributes = new Table(rows.size());
    for (String name : attributeNames) {
      if (rows.stream().anyMatch(reading -> reading.attributes().containsKey(name))) {
        attributes.with(name, texts(rows, reading -> reading.attributes().getOrDefault(name, "")));
      }
    }
    return new LiveTable(readings, attributes);
  }

  private static String[] texts(List<LiveReading> rows, Function<LiveReading, String> text) {
    return rows.stream().map(text).toArray(String[]::new);
  }

  private static double[] numbers(
      List<LiveReading> rows, Function<LiveReading, @Nullable Double> number) {
    return rows.stream()
        .mapToDouble(reading -> requireNonNullElse(number.apply(reading), Double.NaN))
        .toArray();
  }
}
