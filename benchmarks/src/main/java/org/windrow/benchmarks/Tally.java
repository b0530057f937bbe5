package org.windrow.benchmarks;

import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.windrow.spatial.Stats;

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
        (row, columns) -> {
          StringJoiner each = new StringJoiner(", ", "(", ")");
          columns.forEach(
              (name, own) -> each.add(String.format("%s %.1f", name, 100 * own.getAverage())));
          double mean =
              Stats.mean(columns.values().stream().mapToDouble(own -> own.getAverage()).toArray());
          System.out.printf(
              "  %-44s %6.2f  %s%n", row, 100 * mean, columns.size() == 1 ? "" : each);
        });
  }
}
