package org.windrow.ingest.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Seasons;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/**
 * Finds and reads a file's time: one column, or a date and a time of day, or a count of seconds.
 */
final class TimeColumns {
  private static final int SAMPLE_ROWS = 200;
  private static final double MILLISECONDS_ABOVE = 1e11;

  /** A receiver that has no fix yet garbles a few times. More are a fault of the column. */
  private static final double MOST_UNREADABLE = 0.05;

  /** A smaller count of seconds since 1970 is no date. */
  private static final double FIRST_DATE = 365 * 86_400.0;

  /** Its times are the terminal's clock, by the standard. */
  private static final String TASK_DATA = "ISO";

  private static final Pattern OF_A_DATE = Pattern.compile(".*(date|datum|fecha|data).*");

  private static final Set<String> ONLY_A_DATE =
      Vocabulary.words("date datestamp gpsdate fecha data datum");

  private enum Kind {
    FULL,
    DATE,
    CLOCK,
    NUMBER
  }

  private final Source source;
  private final Task.ReadLayer task;
  private final Map<Kind, Integer> used = new EnumMap<>(Kind.class);
  private final Map<Kind, SuccessiveTimes> parsers = new EnumMap<>(Kind.class);
  private final DateReadings readings = new DateReadings();

  /** A count may be of seconds since the start, and a column beside it hold the date. */
  private final OptionalInt besideCount;

  private final DateReadings datesBeside = new DateReadings();
  private final DoubleStream.Builder ahead = DoubleStream.builder();
  private final Set<Integer> ofSpreadsheet = new HashSet<>();
  private final boolean namedUtc;
  private @Nullable Fact fault;
  private int faults;
  private boolean unused;
  private boolean spreadsheetDays;

  TimeColumns(Source source, Task.ReadLayer task, ColumnChoice choice) {
    this.source = source;
    this.task = task;
    Integer mapped = choice.columns().get(ColumnRole.TIME);
    Header header = source.header();
    Stream<Integer> given = Stream.of(mapped, choice.columns().get(ColumnRole.DATE));
    Comparator<Integer> isoFirst =
        Comparator.comparing(column -> !Header.plain(header.names().get(column)).startsWith("iso"));
    Stream<Integer> named = Arrays.stream(header.called(Vocabulary.TIMES)).boxed().sorted(isoFirst);
    List<Integer> candidates =
        Stream.concat(given.filter(Objects::nonNull), named).distinct().toList();
    Map<Integer, Kind> kinds = kinds(candidates);
    if (mapped != null && !kinds.containsKey(mapped)) {
      throw InputException.of("reading.no-times", "column", choice.name(ColumnRole.TIME))
          .asking(source.header().names(), "columns", ColumnRole.TIME.key());
    }
    Map<Kind, Integer> found = new EnumMap<>(Kind.class);
    candidates.stream()
        .filter(kinds::containsKey)
        .forEach(column -> found.putIfAbsent(kinds.get(column), column));
    Stream.of(
            List.of(Kind.FULL),
            List.of(Kind.DATE, Kind.CLOCK),
            List.of(Kind.NUMBER),
            List.of(Kind.CLOCK),
            List.of(Kind.DATE))
        .filter(
            set ->
                found.keySet().containsAll(set)
                    && (mapped == null || set.contains(kinds.get(mapped))))
        .findFirst()
        .ifPresent(set -> set.forEach(kind -> used.put(kind, found.get(kind))));
    used.forEach(
        (kind, column) ->
            choice.columns().put(kind == Kind.DATE ? ColumnRole.DATE : ColumnRole.TIME, column));
    besideCount =
        used.containsKey(Kind.NUMBER) && found.containsKey(Kind.DATE)
            ? OptionalInt.of(found.get(Kind.DATE))
            : OptionalInt.empty();
    namedUtc =
        hasClock()
            && used.values().stream()
                .anyMatch(
                    column ->
                        Header.plain(header.names().get(column)).matches(".*(utc|gmt|gps).*"));
  }

  /** What each column holds, by its first rows. */
  private Map<Integer, Kind> kinds(List<Integer> candidates) {
    Map<Integer, List<String>> samples = new HashMap<>();
    if (!candidates.isEmpty()) {
      source.rows(
          row -> {
            candidates.stream()
                .filter(column -> !DecimalMark.isMissing(row.cellOrEmpty(column)))
                .forEach(
                    column ->
                        samples
                            .computeIfAbsent(column, key -> new ArrayList<>())
                            .add(row.cell(column)));
            return row.number() < SAMPLE_ROWS;
          });
    }
    Map<Integer, Kind> kinds = new HashMap<>();
    samples.forEach(
        (column, cells) -> {
          String name = Header.plain(source.header().stem(column));
          if (ONLY_A_DATE.contains(name) && cells.stream().allMatch(SpreadsheetTimes::isDay)) {
            kinds.put(column, Kind.DATE);
            ofSpreadsheet.add(column);
          } else {
            cells.stream()
                .flatMap(cell -> kind(cell, name).stream())
                .findFirst()
                .ifPresent(kind -> kinds.put(column, kind));
          }
        });
    // A spreadsheet may write a date with its midnight, and a time of day as a share of the day.
    samples.forEach(
        (column, cells) -> {
          if (kinds.get(column) == Kind.FULL
              && kinds.containsValue(Kind.CLOCK)
              && cells.stream().allMatch(TimeColumns::isMidnight)) {
            kinds.put(column, Kind.DATE);
          } else if (kinds.containsValue(Kind.DATE)
              && cells.stream().allMatch(SpreadsheetTimes::isShareOfDay)) {
            kinds.put(column, Kind.CLOCK);
            ofSpreadsheet.add(column);
          }
        });
    return kinds;
  }

  private static boolean isMidnight(String cell) {
    return ParsedTime.parse(cell)
        .filter(moment -> moment.dayFirst() % 86_400 == 0 || moment.monthFirst() % 86_400 == 0)
        .isPresent();
  }

  private String cell(Row row, int column) {
    String cell = row.cellOrEmpty(column);
    return ofSpreadsheet.contains(column) ? SpreadsheetTimes.written(cell) : cell;
  }

  /** Eight digits are a date only under a date's name, and fourteen are too many for a count. */
  private static Optional<Kind> kind(String cell, String name) {
    boolean number = Decimals.parse(cell.replace(',', '.')).isPresent();
    return ParsedTime.parse(cell)
        .filter(moment -> !number || moment.hasClock() || OF_A_DATE.matcher(name).matches())
        .map(moment -> !moment.hasDate() ? Kind.CLOCK : moment.hasClock() ? Kind.FULL : Kind.DATE)
        .or(() -> Optional.of(Kind.NUMBER).filter(kind -> number));
  }

  boolean hasDates() {
    return used.containsKey(Kind.FULL)
        || used.containsKey(Kind.DATE)
        || used.containsKey(Kind.NUMBER);
  }

  /** Whether the times tell one reading from the next, as dates alone do not. */
  boolean hasClock() {
    return !unused && !used.isEmpty() && !used.keySet().equals(Set.of(Kind.DATE));
  }

  void collect(Row row) {
    double first = 0;
    double second = 0;
    double offset = 0;
    for (Map.Entry<Kind, Integer> column : used.entrySet()) {
      String cell = cell(row, column.getValue());
      Optional<ParsedTime> moment =
          column.getKey() == Kind.NUMBER
              ? count(cell)
              : parsers.computeIfAbsent(column.getKey(), kind -> new SuccessiveTimes()).parse(cell);
      if (moment.isEmpty() && !DecimalMark.isMissing(cell) && faults++ == 0) {
        String name = source.header().names().get(column.getValue());
        fault = Fact.of("reading.not-a-time", "row", row.place(), "column", name, "cell", cell);
      }
      offset += moment.isPresent() ? moment.get().ahead() : 0;
      first += moment.isPresent() ? moment.get().dayFirst() : Double.NaN;
      second += moment.isPresent() ? moment.get().monthFirst() : Double.NaN;
    }
    readings.add(used.isEmpty() ? Double.NaN : first, used.isEmpty() ? Double.NaN : second);
    ahead.add(namedUtc && offset == 0 ? Double.NaN : offset);
    if (besideCount.isPresent()) {
      Optional<ParsedTime> date = ParsedTime.parse(cell(row, besideCount.getAsInt()));
      datesBeside.add(
          date.map(ParsedTime::dayFirst).orElse(Double.NaN),
          date.map(ParsedTime::monthFirst).orElse(Double.NaN));
    }
  }

  private static Optional<ParsedTime> count(String cell) {
    double count = Decimals.parse(cell.replace(',', '.')).orElse(Double.NaN);
    double seconds = count > MILLISECONDS_ABOVE ? count / 1000 : count;
    return Math.abs(seconds) < MILLISECONDS_ABOVE
        ? Optional.of(
            new ParsedTime(seconds, seconds, true, true, seconds < FIRST_DATE ? 0 : Double.NaN))
        : Optional.empty();
  }

  /** Seconds since 1970 for each row that was collected; NaN where there are none. */
  double[] seconds() {
    double[] times = readings.settled(source, task);
    if (fault != null && faults > MOST_UNREADABLE * times.length) {
      // Who has chosen rows by this column has seen what it holds.
      Header header = source.header();
      if (task.where().keySet().stream()
          .noneMatch(name -> header.find(name).stream().anyMatch(used::containsValue))) {
        throw InputException.of("reading.correct-it", "fault", fault)
            .asking(header.names(), "columns", ColumnRole.TIME.key());
      }
      unused = true;
      source.warnings().add(Fact.of("reading.times-unused", "fault", fault));
      return Stats.tabulate(times.length, i -> Double.NaN);
    }
    if (fault != null) {
      source.warnings().add(Fact.of("reading.some-times", "count", faults, "fault", fault));
    }
    spreadsheetDays = used.keySet().equals(Set.of(Kind.NUMBER)) && SpreadsheetTimes.areDays(times);
    if (spreadsheetDays) {
      source.notes().add(Fact.of("reading.spreadsheet-days"));
      return Stats.tabulate(times.length, i -> SpreadsheetTimes.seconds(times[i]));
    }
    return times;
  }

  /**
   * What the field's calendar and clock showed at those {@link #seconds}. A time is as it is
   * written, unless that is in UTC, which is moved by an hour for each 15 degrees of longitude.
   */
  double[] local(double[] seconds, DoubleSupplier longitude) {
    if (spreadsheetDays || source.format().startsWith(TASK_DATA)) {
      return seconds;
    }
    if (besideCount.isPresent()
        && Seasons.of(seconds).isEmpty()
        && Seasons.among(seconds).size() < 2) {
      return datesBeside.settled(source, task);
    }
    double[] offsets = ahead.build().toArray();
    double zone =
        Arrays.stream(offsets).anyMatch(Double::isNaN)
            ? 3600 * Math.rint(longitude.getAsDouble() / 15)
            : 0;
    return Stats.tabulate(
        seconds.length, i -> seconds[i] + (Double.isNaN(offsets[i]) ? zone : offsets[i]));
  }
}
