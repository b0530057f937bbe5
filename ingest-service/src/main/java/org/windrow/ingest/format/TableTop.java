package org.windrow.ingest.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.windrow.model.input.Limits;

/** The first lines of a table that people laid out, among which is its header. */
final class TableTop {
  static final int LINES = 100;

  private record Line(long number, List<String> cells) {}

  /**
   * Column names, and the last line that belongs to them.
   *
   * @param certain whether they name a position, as opposed to merely being on top
   */
  record Found(List<String> names, long lastLine, boolean certain) {}

  private final List<Line> lines = new ArrayList<>();

  /** Adds a line, and says whether more are wanted. */
  boolean add(long number, List<String> cells) {
    lines.add(new Line(number, cells.stream().limit(Limits.COLUMNS + 1).map(Row::trim).toList()));
    return lines.size() < LINES;
  }

  Optional<Found> header(Predicate<Header> isHeader) {
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).cells().size() > 1 && isHeader.test(new Header(lines.get(i).cells()))) {
        return Optional.of(
            withUnits(lines.get(i), i + 1 < lines.size() ? lines.get(i + 1) : lines.get(i)));
      }
    }
    return lines.stream()
        .filter(line -> line.cells().size() == lines.get(lines.size() / 2).cells().size())
        .findFirst()
        .map(line -> new Found(line.cells(), line.number(), false));
  }

  /** A line of units may stand below the names. No cell of it starts as a number does. */
  private static Found withUnits(Line names, Line below) {
    List<String> units = below.cells();
    boolean areUnits =
        !units.equals(names.cells())
            && units.stream()
                .noneMatch(
                    cell ->
                        cell.matches(
                            "(?i)[-+\u2212.,]?\\d.*|na|nan|null|.*\\([-\\d. ]+ [-\\d.]+[,)].*"))
            && units.stream().anyMatch(cell -> cell.matches("(?i).*[/%°(\\[].*|m|s|ft|deg"));
    if (!areUnits) {
      return new Found(names.cells(), names.number(), true);
    }
    Header header = new Header(names.cells());
    List<String> joined = new ArrayList<>(names.cells());
    for (int i = 0; i < Math.min(joined.size(), units.size()); i++) {
      if (!units.get(i).isEmpty() && header.brackets(i).isEmpty()) {
        joined.set(i, joined.get(i) + " (" + units.get(i).replaceAll("[()\\[\\]]", "") + ")");
      }
    }
    return new Found(joined, below.number(), true);
  }
}
