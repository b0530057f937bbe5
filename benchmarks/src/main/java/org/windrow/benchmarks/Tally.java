package org.windrow.benchmarks;

import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Means by row and column, from any thread. */
final class Tally {
  private final Map<String, Map<String, DoubleSummaryStatistics>> rows = new TreeMap<>();

  synchronized void add(String row, String column, double value) {
    rows.computeIfAbsent(row, key -> new TreeMap<>())
        .computeIfAbsent(column, key -> new DoubleSummaryStatistics())
        .accept(value);
  }

  /** Each mean times 100, after the mean of its row's columns. */
  synchronized void print(String title) {
    System.out.println(title);
    rows.forEach(
        (row, columns) ->
            System.out.printf(
                Locale.ROOT,
                "  %-44s %6.2f  %s%n",
                row,
                100
                    * columns.values().stream()
                        .mapToDouble(DoubleSummaryStatistics::getAverage)
                        .average()
                        .orElseThrow(),
                columns.size() == 1
                    ? ""
                    : columns.entrySet().stream()
                        .map(
                            column ->
                                String.format(
                                    Locale.ROOT,
                                    "%s %.1f",
                                    column.getKey(),
                                    100 * column.getValue().getAverage()))
                        .collect(Collectors.joining(", ", "(", ")"))));
  }
}
