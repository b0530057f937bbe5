package org.windrow.benchmarks.peers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.windrow.model.data.Table;

/** What the peer's script wrote for one job. */
public record PeerFiles(Path folder, String job) {
  public Table table(String name) {
    return read(file(name + ".csv"));
  }

  /** A CSV file of numbers. */
  public static Table read(Path file) {
    List<String[]> rows = text(file).lines().map(line -> line.split(",", -1)).toList();
    Table table = new Table(rows.size() - 1);
    for (int column = 0; column < rows.get(0).length; column++) {
      int at = column;
      Stream<String> cells = rows.stream().skip(1).map(row -> row[at].isEmpty() ? "NaN" : row[at]);
      table.with(rows.get(0)[at], cells.mapToDouble(Double::parseDouble).toArray());
    }
    return table;
  }

  public double number(String name, String column) {
    return table(name).column(column)[0];
  }

  Path file(String ending) {
    return folder.resolve(job + "." + ending);
  }

  double seconds() {
    return Double.parseDouble(text(file("seconds")));
  }

  private static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
