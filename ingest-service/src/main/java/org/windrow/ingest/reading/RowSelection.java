package org.windrow.ingest.reading;

import static org.windrow.model.input.InputException.quote;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Request;
import org.windrow.ingest.format.Row;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/** Applies {@code where}, and notices when the rows that it keeps span several years. */
final class RowSelection {
  static final String DAY = "day";
  private static final int VALUES_SHOWN = 12;

  private final Header header;
  private final Map<Integer, List<String>> wanted = new TreeMap<>();
  private final Map<Integer, Set<String>> seen = new TreeMap<>();
  private final OptionalInt yearColumn;
  private final Set<String> wantedYears = new HashSet<>();
  private final Set<String> wantedDays = new HashSet<>();
  private final Set<String> years = new TreeSet<>();

  /**
   * With {@code hasDates}, "year" and "day" may select by date. "task" and "table" may have chosen
   * a part of the file.
   */
  RowSelection(Header header, Map<String, List<String>> where, boolean hasDates) {
    this.header = header;
    where.forEach(
        (name, values) -> {
          List<String> comparable = values.stream().map(RowSelection::comparable).toList();
          boolean isColumn = header.find(name).isPresent();
          if (!isColumn && hasDates && name.equals("year")) {
            wantedYears.addAll(comparable);
          } else if (!isColumn && hasDates && name.equals(DAY)) {
            wantedDays.addAll(comparable);
          } else if (isColumn || !(name.equals(Request.TASK) || name.equals(Request.TABLE))) {
            wanted.put(header.require("where", name), comparable);
          }
        });
    yearColumn =
        Arrays.stream(header.called(Vocabulary.SEASONS))
            .filter(column -> !wanted.containsKey(column))
            .findFirst();
  }

  private static String comparable(String value) {
    OptionalDouble number = Decimals.parse(value.strip());
    return number.isPresent()
        ? Decimals.exact(number.getAsDouble())
        : java.text.Normalizer.normalize(value.strip(), java.text.Normalizer.Form.NFC);
  }

  Set<Integer> columns() {
    return wanted.keySet();
  }

  boolean choosesDays() {
    return !wantedDays.isEmpty();
  }

  boolean keeps(Row row, NumberCells cells) {
    boolean kept = true;
    for (Map.Entry<Integer, List<String>> condition : wanted.entrySet()) {
      String value = cells.label(row, condition.getKey());
      remember(seen.computeIfAbsent(condition.getKey(), column -> new TreeSet<>()), value);
      kept &=
          condition.getValue().contains(value)
              || condition.getValue().contains(row.cell(condition.getKey()));
    }
    if (kept && yearColumn.isPresent() && yearColumn.getAsInt() < row.cells().size()) {
      remember(years, row.cell(yearColumn.getAsInt()));
    }
    return kept;
  }

  private static void remember(Set<String> values, String value) {
    if (values.size() < VALUES_SHOWN && !value.isEmpty()) {
      values.add(value);
    }
  }

  /**
   * Of the rows kept so far, those of the wanted years and days. It is an error if none is left.
   */
  int[] keptByDate(double[] times) {
    if (times.length == 0) {
      throw nothingKept();
    }
    int[] kept =
        Stats.where(
            times.length,
            i ->
                (wantedYears.isEmpty()
                        || wantedYears.contains(String.valueOf(Timeline.year(times[i]))))
                    && (wantedDays.isEmpty() || wantedDays.contains(Timeline.day(times[i]))));
    if (kept.length == 0) {
      throw new InputException(
          choosesDays()
              ? "no row matches where.day; the days are "
                  + quote(Arrays.stream(times).mapToObj(Timeline::day).distinct().sorted().toList())
              : "no row matches where.year; the dates are of " + quote(Timeline.seasons(times)));
    }
    return kept;
  }

  InputException nothingKept() {
    return new InputException(
        seen.isEmpty()
            ? "the file has a header but no rows"
            : "no row matches 'where'; "
                + seen.entrySet().stream()
                    .map(
                        column ->
                            quote(header.names().get(column.getKey()))
                                + " has "
                                + quote(column.getValue()))
                    .collect(Collectors.joining(", and ")));
  }

  Optional<InputException> severalSeasons(double[] times) {
    List<String> dated = Timeline.seasons(times);
    if (years.size() < 2 && dated.size() > 1 && wantedYears.isEmpty()) {
      return Optional.of(
          new InputException(
                  "the dates are of several seasons ("
                      + quote(dated)
                      + "); choose one with where: {year: ...}")
              .asking(dated, "where", "year"));
    }
    if (years.size() < 2) {
      return Optional.empty();
    }
    String column = header.names().get(yearColumn.orElseThrow());
    return Optional.of(
        new InputException(
                "the column "
                    + quote(column)
                    + " holds several seasons ("
                    + quote(years)
                    + "); choose one with 'where'")
            .asking(years, "where", column));
  }
}
