package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerDescription;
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

  private static final double SPREADSHEET_DAY_OF_1970 = 25_569;
  private static final double SPREADSHEET_DAY_OF_2100 = 73_051;

  /** As days this is three minutes. As seconds it is quicker than any machine logs. */
  private static final double LONGEST_STEP_IN_DAYS = 0.002;

  private enum Kind {
    FULL,
    DATE,
    CLOCK,
    NUMBER
  }

  private final Source source;
  private final Task.ReadLayer task;
  private final Map<Kind, Integer> used = new EnumMap<>(Kind.class);
  private final DoubleStream.Builder dayFirst = DoubleStream.builder();
  private final DoubleStream.Builder monthFirst = DoubleStream.builder();
  private @Nullable Fact fault;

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
    Map<Integer, Kind> kinds = new HashMap<>();
    if (!candidates.isEmpty()) {
      source.rows(
          row -> {
            for (int column : candidates) {
              kind(row.cellOrEmpty(column)).ifPresent(kind -> kinds.putIfAbsent(column, kind));
            }
            return row.number() < SAMPLE_ROWS;
          });
    }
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
  }

  private static Optional<Kind> kind(String cell) {
    return Decimals.parse(cell.replace(',', '.')).isPresent()
        ? Optional.of(Kind.NUMBER)
        : ParsedTime.parse(cell)
            .map(
                moment ->
                    !moment.hasDate() ? Kind.CLOCK : moment.hasClock() ? Kind.FULL : Kind.DATE);
  }

  boolean hasDates() {
    return used.containsKey(Kind.FULL)
        || used.containsKey(Kind.DATE)
        || used.containsKey(Kind.NUMBER);
  }

  /** Whether the times tell one reading from the next, as dates alone do not. */
  boolean hasClock() {
    return fault == null && !used.isEmpty() && !used.keySet().equals(Set.of(Kind.DATE));
  }

  void collect(Row row) {
    double first = 0;
    double second = 0;
    for (Map.Entry<Kind, Integer> column : used.entrySet()) {
      String cell = row.cellOrEmpty(column.getValue());
      Optional<ParsedTime> moment =
          column.getKey() == Kind.NUMBER ? count(cell) : ParsedTime.parse(cell);
      if (moment.isEmpty() && !DecimalMark.isMissing(cell) && fault == null) {
        String name = source.header().names().get(column.getValue());
        fault = Fact.of("reading.not-a-time", "row", row.place(), "column", name, "cell", cell);
      }
      first += moment.isPresent() ? moment.get().dayFirst() : Double.NaN;
      second += moment.isPresent() ? moment.get().monthFirst() : Double.NaN;
    }
    dayFirst.add(used.isEmpty() ? Double.NaN : first);
    monthFirst.add(used.isEmpty() ? Double.NaN : second);
  }

  private static Optional<ParsedTime> count(String cell) {
    double count = Decimals.parse(cell.replace(',', '.')).orElse(Double.NaN);
    double seconds = count > MILLISECONDS_ABOVE ? count / 1000 : count;
    return Math.abs(seconds) < MILLISECONDS_ABOVE
        ? Optional.of(new ParsedTime(seconds, seconds, true, true))
        : Optional.empty();
  }

  /** Seconds since 1970 for each row that was collected; NaN where there are none. */
  double[] seconds() {
    double[] days = dayFirst.build().toArray();
    double[] months = monthFirst.build().toArray();
    if (fault != null && task.columns().containsKey(ColumnRole.TIME)) {
      throw InputException.of("reading.correct-it", "fault", fault);
    }
    if (fault != null) {
      source.warnings().add(Fact.of("reading.times-unused", "fault", fault));
      return Stats.tabulate(days.length, i -> Double.NaN);
    }
    if (used.keySet().equals(Set.of(Kind.NUMBER)) && areSpreadsheetDays(days)) {
      source.notes().add(Fact.of("reading.spreadsheet-days"));
      return Stats.tabulate(
          days.length, i -> Math.rint((days[i] - SPREADSHEET_DAY_OF_1970) * 86_400_000) / 1000);
    }
    if (task.dateOrder() != null) {
      return task.dateOrder() == LayerDescription.DateOrder.DAY_FIRST ? days : months;
    }
    DoubleSummaryStatistics asDays =
        Arrays.stream(days).filter(Double::isFinite).summaryStatistics();
    DoubleSummaryStatistics asMonths =
        Arrays.stream(months).filter(Double::isFinite).summaryStatistics();
    if (asDays.getCount() != asMonths.getCount() || Arrays.equals(days, months)) {
      return asDays.getCount() >= asMonths.getCount() ? days : months;
    }
    // A harvest goes on from one day to the next, not from one month to the next.
    boolean byDays = asDays.getMax() - asDays.getMin() <= asMonths.getMax() - asMonths.getMin();
    source.warnings().add(Fact.of("reading.date-order", "dayFirst", byDays));
    return byDays ? days : months;
  }

  /** Seconds since midnight are of the same size, so the steps decide. */
  private static boolean areSpreadsheetDays(double[] counts) {
    if (Arrays.stream(counts)
        .anyMatch(count -> count < SPREADSHEET_DAY_OF_1970 || count > SPREADSHEET_DAY_OF_2100)) {
      return false;
    }
    return Stats.median(
            IntStream.range(1, counts.length)
                .mapToDouble(i -> Math.abs(counts[i] - counts[i - 1]))
                .filter(step -> step > 0)
                .toArray())
        < LONGEST_STEP_IN_DAYS;
  }
}
