package org.windrow.ingest.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Request;
import org.windrow.ingest.format.Row;
import org.windrow.model.data.Seasons;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/** Applies {@code where}, and notices when the rows that it keeps span several years. */
final class RowSelection {
  static final String DAY = "day";
  private static final int VALUES_SHOWN = 12;
  private static final double DAY_SECONDS = 86_400;
  private static final int LONGEST_BREAK_DAYS = 45;
  private static final int LONGEST_HARVEST_DAYS = 200;

  /** A year, or two as in 2019/20. */
  private static final Pattern SEASON = Pattern.compile("(19|20)\\d\\d([-/](19|20)?\\d\\d)?");

  private final Header header;
  private final Map<Integer, List<String>> wanted = new TreeMap<>();
  private final Map<Integer, Set<String>> seen = new TreeMap<>();
  private final OptionalInt yearColumn;
  private final Set<String> wantedYears = new HashSet<>();
  private final Set<String> wantedDays = new HashSet<>();
  private final Set<String> years = new TreeSet<>();
  private final int[] seasonColumns;
  private final Set<String> statedSeasons = new TreeSet<>();

  /**
   * With {@code hasDates}, "year" and "day" may select by date. "task" and "table" may have chosen
   * a part of the file.
   */
  RowSelection(Header header, Map<String, List<String>> where, boolean hasDates) {
    this.header = header;
    where.forEach(
        (name, values) -> {
          List<String> comparable = values.stream().map(RowSelection::comparable).toList();
          OptionalInt column = header.find(name);
          boolean isColumn = column.isPresent();
          if (!isColumn && hasDates && name.equals("year")) {
            wantedYears.addAll(comparable);
          } else if (!isColumn && hasDates && name.equals(DAY)) {
            wantedDays.addAll(comparable);
          } else if (isColumn || !(name.equals(Request.TASK) || name.equals(Request.TABLE))) {
            wanted.put(
                column.orElseThrow(() -> header.missing(name).at("where").about("where", name)),
                comparable);
          }
        });
    seasonColumns = header.called(Vocabulary.SEASONS);
    yearColumn =
        Arrays.stream(seasonColumns).filter(column -> !wanted.containsKey(column)).findFirst();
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
    if (kept && yearColumn.isPresent()) {
      remember(years, row.cellOrEmpty(yearColumn.getAsInt()));
    }
    for (int k = 0; kept && k < seasonColumns.length; k++) {
      remember(statedSeasons, row.cellOrEmpty(seasonColumns[k]));
    }
    return kept;
  }

  private static void remember(Set<String> values, String value) {
    if (values.size() < VALUES_SHOWN && !value.isEmpty()) {
      values.add(value);
    }
  }

  /**
   * Of the rows kept so far, those of the wanted years and days by their local times. It is an
   * error if none is left.
   */
  int[] keptByDate(double[] times) {
    if (times.length == 0) {
      throw nothingKept();
    }
    Map<Long, String> seasons = wantedYears.isEmpty() ? Map.of() : seasons(times);
    int[] kept =
        Stats.where(
            times.length,
            i ->
                (wantedYears.isEmpty() || wantedYears.contains(seasons.get(day(times[i]))))
                    && (wantedDays.isEmpty() || wantedDays.contains(Timeline.day(times[i]))));
    if (kept.length == 0) {
      List<String> found =
          choosesDays()
              ? Arrays.stream(times).mapToObj(Timeline::day).distinct().sorted().toList()
              : Seasons.among(times);
      throw InputException.of(
              choosesDays() ? "reading.no-such-day" : "reading.no-such-year", "found", found)
          .asking(found, "where", choosesDays() ? DAY : "year");
    }
    return kept;
  }

  /** The year of each day, which for a harvest that runs over the new year is that of its start. */
  private static Map<Long, String> seasons(double[] times) {
    NavigableMap<Long, String> ofDay = new TreeMap<>();
    long start = 0;
    for (long day :
        Arrays.stream(times).mapToLong(RowSelection::day).distinct().sorted().toArray()) {
      if (ofDay.isEmpty()
          || day - ofDay.lastKey() > LONGEST_BREAK_DAYS
          || day - start > LONGEST_HARVEST_DAYS) {
        start = day;
      }
      ofDay.put(day, String.valueOf(Seasons.year(start * DAY_SECONDS)));
    }
    return ofDay;
  }

  private static long day(double time) {
    return (long) Math.floor(time / DAY_SECONDS);
  }

  InputException nothingKept() {
    if (seen.isEmpty()) {
      return InputException.of("reading.no-rows");
    }
    List<Fact> columns = new ArrayList<>();
    for (Map.Entry<Integer, Set<String>> column : seen.entrySet()) {
      String name = header.names().get(column.getKey());
      columns.add(Fact.of("reading.column-has", "column", name, "found", column.getValue()));
    }
    InputException fault = InputException.of("reading.no-match", "columns", columns);
    seen.forEach((column, values) -> fault.asking(values, "where", header.names().get(column)));
    return fault;
  }

  /** The season of the kept rows: by their dates, or else the one that a column states for all. */
  Optional<String> season(double[] times) {
    List<String> stated =
        statedSeasons.stream()
            .map(RowSelection::comparable)
            .filter(SEASON.asMatchPredicate())
            .distinct()
            .toList();
    boolean one = stated.size() == 1 && statedSeasons.size() < VALUES_SHOWN;
    return Seasons.of(times).or(() -> stated.stream().filter(season -> one).findFirst());
  }

  Optional<InputException> severalSeasons(double[] times) {
    List<String> dated = Seasons.among(times);
    if (years.size() < 2 && dated.size() > 1 && wantedYears.isEmpty()) {
      return Optional.of(
          InputException.of("reading.dates-of-seasons", "seasons", dated)
              .asking(dated, "where", "year"));
    }
    if (years.size() < 2) {
      return Optional.empty();
    }
    String column = header.names().get(yearColumn.orElseThrow());
    return Optional.of(
        InputException.of("reading.several-seasons", "column", column, "seasons", years)
            .asking(years, "where", column));
  }
}
