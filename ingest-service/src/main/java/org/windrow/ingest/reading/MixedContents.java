package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Seasons;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/**
 * Notices several products, depths, dates or operations in one layer, which would be averaged into
 * nonsense.
 */
final class MixedContents {
  private static final int MOST_KINDS = 12;
  private static final int MOST_POINTS = 20_000;
  private static final double LEAST_SHARED = 0.4;
  private static final double SAME_GROUND_IN_SPACINGS = 0.3;
  private static final double DAY_SECONDS = 86_400;

  /** Soil and crops change within this, so samples further apart are of different things. */
  private static final int SAME_SAMPLING_DAYS = 45;

  /** The kinds in one column, and each row's. It gives up when there are too many. */
  private static final class Kinds {
    final Map<String, Integer> numbers = new LinkedHashMap<>();
    final IntStream.Builder rows = IntStream.builder();

    void add(String label) {
      if (numbers.size() <= MOST_KINDS) {
        rows.add(label.isEmpty() ? -1 : numbers.computeIfAbsent(label, key -> numbers.size()));
      }
    }

    boolean areSeveral() {
      return numbers.size() > 1 && numbers.size() <= MOST_KINDS;
    }
  }

  private final Source source;
  private final Task.ReadLayer task;
  private final boolean datesChosen;
  private final String dateColumn;
  private final Set<Integer> taken = new HashSet<>();
  private final Map<Integer, Kinds> named = new TreeMap<>();

  MixedContents(Source source, Task.ReadLayer task, ColumnChoice choice, RowSelection selection) {
    this.source = source;
    this.task = task;

    List<ColumnRole> dates =
        Stream.of(ColumnRole.DATE, ColumnRole.TIME).filter(choice.columns()::containsKey).toList();
    dateColumn = dates.isEmpty() ? "" : choice.name(dates.get(0));
    datesChosen =
        selection.choosesDays()
            || dates.stream().map(choice::column).anyMatch(selection.columns()::contains);
    taken.addAll(choice.columns().values());
    taken.addAll(selection.columns());
    task.attributes().forEach(name -> source.header().find(name).ifPresent(taken::add));
    Stream.of(
            Vocabulary.KINDS, task.kind() == LayerKind.SOIL ? Vocabulary.DEPTHS : Set.<String>of())
        .flatMapToInt(names -> Arrays.stream(source.header().called(names)))
        .filter(column -> !taken.contains(column))
        .forEach(column -> named.put(column, new Kinds()));
  }

  void collect(Row row) {
    collect(named, row);
  }

  private static void collect(Map<Integer, Kinds> columns, Row row) {
    columns.forEach(
        (column, kinds) ->
            kinds.add(kinds.numbers.size() <= MOST_KINDS ? row.cellOrEmpty(column) : ""));
  }

  /** {@code kept} are the collected rows that count, and the others are of those rows alone. */
  Optional<InputException> question(int[] kept, double[] rows, Points metres, double[] times) {
    int[] window = window(metres);
    Points points = metres.select(window);
    for (Map.Entry<Integer, Kinds> column : named.entrySet()) {
      if (column.getValue().areSeveral()) {
        int[] all = column.getValue().rows.build().toArray();
        int[] kinds = Arrays.stream(window).map(i -> all[kept[i]]).toArray();
        if (isDepthClass(column.getKey(), column.getValue()) || shareGround(points, kinds)) {
          return Optional.of(ask(source.header().names().get(column.getKey()), column.getValue()));
        }
      }
    }
    return days(points, Stats.select(times, window))
        .or(() -> repeatedPositions(points, Stats.select(rows, window)));
  }

  /** As 0-30 is. A bare number may be a measured depth of the soil. */
  private boolean isDepthClass(int column, Kinds kinds) {
    return Vocabulary.DEPTHS.contains(Header.plain(source.header().stem(column)))
        && kinds.numbers.keySet().stream()
            .allMatch(label -> Decimals.parse(label.replace(',', '.')).isEmpty());
  }

  private static InputException ask(String column, Kinds kinds) {
    return InputException.of("reading.mixed", "column", column, "kinds", kinds.numbers.keySet())
        .asking(kinds.numbers.keySet(), "where", column);
  }

  /** All the rows with a position, or those in the middle of a large layer. */
  private static int[] window(Points metres) {
    int[] placed = Stats.where(metres.size(), i -> !Double.isNaN(metres.x()[i]));
    if (placed.length <= MOST_POINTS) {
      return placed;
    }
    int[] some =
        Arrays.stream(Stats.spread(placed.length, MOST_POINTS)).map(k -> placed[k]).toArray();
    double x = Stats.median(Stats.select(metres.x(), some));
    double y = Stats.median(Stats.select(metres.y(), some));
    IntToDoubleFunction away =
        i -> Math.max(Math.abs(metres.x()[i] - x), Math.abs(metres.y()[i] - y));
    double reach =
        Stats.quantile(
            Arrays.stream(some).mapToDouble(away).toArray(), (double) MOST_POINTS / placed.length);
    return Arrays.stream(placed)
        .filter(i -> away.applyAsDouble(i) <= reach)
        .limit(2L * MOST_POINTS)
        .toArray();
  }

  /** Whether much of one kind lies where a commoner one does. Rare kinds do not count. */
  private static boolean shareGround(Points points, int[] kinds) {
    List<Points> groups =
        Groups.byKey(kinds.length, i -> kinds[i]).members().stream()
            .filter(group -> kinds[group[0]] >= 0)
            .sorted(Comparator.comparingInt(group -> -group.length))
            .map(points::select)
            .toList();
    for (int a = 0; a + 1 < groups.size(); a++) {
      Points larger = groups.get(a);
      KdTree.Nearest nearest = new KdTree(larger).nearest(1);
      double reach = SAME_GROUND_IN_SPACINGS * PointSpacing.of(larger) + 0.01;
      for (Points other : groups.subList(a + 1, groups.size())) {
        int[] some = Stats.spread(other.size(), 500);
        IntPredicate shared =
            i -> nearest.find(other.x()[i], other.y()[i]) > 0 && nearest.distance(0) <= reach;
        if (10 * other.size() >= groups.get(0).size()
            && Arrays.stream(some).filter(shared).count() > LEAST_SHARED * some.length) {
          return true;
        }
      }
    }
    return false;
  }

  private Optional<InputException> days(Points points, double[] times) {
    if (datesChosen || Seasons.among(times).size() > 1) {
      return Optional.empty();
    }
    Kinds days = new Kinds();
    Map<Long, String> labels = new HashMap<>();
    // A count of seconds that starts near zero is no date.
    for (double time : times) {
      long day = (long) (time / DAY_SECONDS);
      days.add(
          time > 365 * DAY_SECONDS ? labels.computeIfAbsent(day, key -> Timeline.day(time)) : "");
    }
    if (!days.areSeveral()) {
      return Optional.empty();
    }
    boolean sampled = task.kind() == LayerKind.SOIL || task.kind() == LayerKind.INDEX;
    if (!(sampled
            && Collections.max(labels.keySet()) - Collections.min(labels.keySet())
                > SAME_SAMPLING_DAYS)
        && !shareGround(points, days.rows.build().toArray())) {
      return Optional.empty();
    }
    Set<String> listed = new TreeSet<>(days.numbers.keySet());
    return Optional.of(
        InputException.of("reading.several-days", "column", dateColumn, "days", listed)
            .asking(listed, "where", RowSelection.DAY));
  }

  /** Where most positions occur again, any column may be what tells the repeats apart. */
  private Optional<InputException> repeatedPositions(Points points, double[] rows) {
    List<int[]> repeats =
        Groups.byKey(points.size(), i -> List.of(points.x()[i], points.y()[i])).members().stream()
            .filter(group -> group.length > 1)
            .toList();
    if (source.format().equals("GeoTIFF")
        || repeats.stream().mapToInt(group -> group.length).sum() <= points.size() / 2) {
      return Optional.empty();
    }
    Header header = source.header();
    Map<Integer, Kinds> others = new TreeMap<>();
    IntStream.range(0, header.names().size())
        .filter(
            column ->
                !taken.contains(column)
                    && !Vocabulary.REPEATS.contains(Header.plain(header.stem(column))))
        .forEach(column -> others.put(column, new Kinds()));
    int[] next = {0};
    source.rows(
        row -> {
          if (row.number() == rows[next[0]]) {
            collect(others, row);
            next[0]++;
          }
          return next[0] < rows.length;
        });
    int most = repeats.stream().mapToInt(group -> group.length).max().orElseThrow();
    for (Map.Entry<Integer, Kinds> column : others.entrySet()) {
      if (column.getValue().areSeveral() && column.getValue().numbers.size() <= most + 1) {
        int[] kinds = column.getValue().rows.build().toArray();
        Predicate<int[]> toldApart =
            group -> Arrays.stream(group).map(i -> kinds[i]).distinct().count() == group.length;
        if (repeats.stream().filter(toldApart).count() > 0.9 * repeats.size()) {
          return Optional.of(ask(header.names().get(column.getKey()), column.getValue()));
        }
      }
    }
    return Optional.empty();
  }
}
