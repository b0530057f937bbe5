package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Seasons;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;
import org.windrow.model.field.FoundHarvest;
import org.windrow.model.field.HarvestLayers;
import org.windrow.model.field.LiveUnits;
import org.windrow.model.job.Task;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Stats;

/**
 * Sorts the live readings of one log into harvests, by their own times and places. The order in
 * which they came plays no part.
 *
 * <p>Readings with no day's pause between them are a stint. After a pause of over 45 days, work on
 * ground that was covered starts another harvest. Brief stints and wrong clocks start none and
 * bridge no pause. They join the harvest that they are near, or else are in no layer.
 */
final class HarvestSplit {
  private static final double DAY_SECONDS = 86_400;

  /** No ripe crop stands for longer, so later work is another harvest on any ground. */
  private static final double LONGEST_STAND_SECONDS = 270 * DAY_SECONDS;

  /** A receiver that has lost count of GPS weeks is 19.6 years out. */
  private static final double FAR_SECONDS = 3653 * DAY_SECONDS;

  private static final int LEAST_TIMES_OF_A_STINT = 30;

  /** Rows of the live readings and then of the file, with how many different times they have. */
  private record Work(int[] rows, double first, double last, int times) {
    Work followedBy(Work later) {
      return new Work(ArrayUtils.addAll(rows, later.rows), first, later.last, times + later.times);
    }

    double secondsTo(Work other) {
      return Math.max(0, Math.max(other.first - last, first - other.last));
    }

    double secondsTo(double time) {
      return Math.max(0, Math.max(time - last, first - time));
    }
  }

  private final HarvestLayers layers;
  private final int liveRows;

  private final @Nullable String season;
  private final CoveredGround ground;
  private final int[] rowsOfFile;
  private final List<Work> harvests = new ArrayList<>();

  /** By harvest. */
  private final Map<Integer, String> owners = new HashMap<>();

  private final @Nullable String[] layerOfRow;

  /** {@code file} is that of the source. The task gives units and widths. */
  HarvestSplit(
      List<LiveReading> live, Optional<Document> file, HarvestLayers layers, Task.CleanLayer task) {
    this.layers = layers;
    Table uploaded = file.map(document -> document.table(Names.READINGS)).orElse(new Table(0));
    liveRows = live.size();

    season =
        Optional.ofNullable(layers.season())
            .or(() -> file.map(document -> document.summary(ReadingsSummary.class).season()))
            .orElse(null);
    rowsOfFile = IntStream.range(liveRows, liveRows + uploaded.rows()).toArray();
    ground =
        new CoveredGround(
            () -> Table.concat(List.of(places(live, task), uploaded)), task.swathWidth());
    layerOfRow = new String[liveRows];
    double[] times =
        ArrayUtils.addAll(
            LiveBatch.numbers(live, reading -> reading.time().toEpochMilli() / 1000.0),
            uploaded.numbersOrNaN(ColumnRole.TIME.key()));
    List<Work> stints = stints(times);
    int largest = stints.stream().mapToInt(Work::times).max().orElse(0);
    Work main = stints.stream().filter(stint -> stint.times == largest).findFirst().orElse(null);
    Map<Boolean, List<Work>> sound =
        stints.stream()
            .collect(Collectors.partitioningBy(stint -> isSound(stint, requireNonNull(main))));
    findHarvests(requireNonNull(sound.get(true)));
    findOwners();
    IntStream.range(0, harvests.size()).forEach(k -> give(harvests.get(k), owners.get(k)));
    requireNonNull(sound.get(false)).forEach(stint -> give(stint, ownerOfOdd(stint)));
  }

  /** Null for a reading that is in no layer. */
  @Nullable String layerOf(int reading) {
    return layerOfRow[reading];
  }

  /** All the harvests if one has no layer, and otherwise none. */
  List<FoundHarvest> unsettled() {
    return IntStream.range(0, owners.size() < harvests.size() ? harvests.size() : 0)
        .mapToObj(
            k -> new FoundHarvest(layers.source(), (long) harvests.get(k).first, owners.get(k)))
        .toList();
  }

  /** The start of the first added layer's harvest that follows this layer's. */
  Optional<Long> startAfter(String layer) {
    OptionalDouble end =
        IntStream.range(0, harvests.size())
            .filter(k -> layer.equals(owners.get(k)))
            .mapToDouble(k -> harvests.get(k).last)
            .max();
    return layers.starts().entrySet().stream()
        .filter(
            other ->
                !other.getKey().equals(layer)
                    && other.getValue()
                        > end.orElse(
                            hasUndatedFile() && layer.equals(layers.source())
                                ? 0
                                : Double.MAX_VALUE))
        .map(Map.Entry::getValue)
        .min(Long::compare);
  }

  private static Table places(List<LiveReading> live, Task.CleanLayer task) {
    Table places =
        new Table(live.size())
            .with("lon", LiveBatch.numbers(live, LiveReading::lon))
            .with("lat", LiveBatch.numbers(live, LiveReading::lat));
    for (ColumnRole role : ColumnRole.LOGGED) {
      places.with(role.key(), LiveBatch.numbers(live, reading -> reading.measured().get(role)));
    }
    String unit =
        requireNonNullElse(task.liveUnits(), Map.<ColumnRole, String>of())
            .get(ColumnRole.SWATH_WIDTH);
    double metres = unit == null ? 1 : LiveUnits.factor(ColumnRole.SWATH_WIDTH, unit, "", null);
    double[] widths = places.column(ColumnRole.SWATH_WIDTH.key());
    Arrays.setAll(widths, i -> metres * widths[i]);
    return places;
  }

  private static List<Work> stints(double[] times) {
    int[] timed = Stats.where(times.length, i -> Double.isFinite(times[i]));
    int[] rows = Stats.select(timed, Stats.order(Stats.select(times, timed)));
    List<Work> stints = new ArrayList<>();
    for (int from = 0, to = 1, distinct = 1; to <= rows.length; to++) {
      if (to == rows.length || times[rows[to]] - times[rows[to - 1]] > DAY_SECONDS) {
        stints.add(
            new Work(
                Arrays.copyOfRange(rows, from, to),
                times[rows[from]],
                times[rows[to - 1]],
                distinct));
        from = to;
        distinct = 1;
      } else if (times[rows[to]] > times[rows[to - 1]]) {
        distinct++;
      }
    }
    return stints;
  }

  /** Whether it is long enough, and its clock good enough, to make a harvest. */
  private boolean isSound(Work stint, Work main) {
    boolean farOff =
        stint.secondsTo(main) > FAR_SECONDS
            && stint.times < main.times / 10
            && !hasFileRows(stint)
            && !hasFileRows(main)
            && isDated(main);
    return layers.starts().values().stream().anyMatch(start -> stint.secondsTo(start) < 1)
        || (stint.times >= LEAST_TIMES_OF_A_STINT && isDated(stint) && !farOff);
  }

  private static boolean isDated(Work work) {
    return Seasons.year(work.first) >= Seasons.FIRST_YEAR;
  }

  private void findHarvests(List<Work> stints) {
    List<Work> spells = new ArrayList<>();
    stints.forEach(
        stint ->
            extend(
                spells, stint, (last, next) -> last.secondsTo(next) <= Seasons.WORK_GAP_SECONDS));
    spells.forEach(spell -> extend(harvests, spell, this::goesOn));
  }

  private static void extend(List<Work> all, Work next, BiPredicate<Work, Work> joins) {
    if (!all.isEmpty() && joins.test(all.get(all.size() - 1), next)) {
      all.add(all.remove(all.size() - 1).followedBy(next));
    } else {
      all.add(next);
    }
  }

  /** Whether work after a long pause only takes what was left standing. */
  private boolean goesOn(Work harvest, Work later) {
    double pause = harvest.secondsTo(later);
    return claimant(later).isEmpty()
        && (pause <= LONGEST_STAND_SECONDS || pause > FAR_SECONDS)
        && !ground.isShared(harvest.rows, later.rows);
  }

  private Optional<String> claimant(Work work) {
    return layers.starts().entrySet().stream()
        .filter(layer -> work.secondsTo(layer.getValue()) <= Seasons.WORK_GAP_SECONDS)
        .min(Comparator.comparingDouble(layer -> work.secondsTo(layer.getValue())))
        .map(Map.Entry::getKey);
  }

  /** The source keeps the harvest of its file, or else that of its season, or else the first. */
  private void findOwners() {
    IntStream.range(0, harvests.size())
        .forEach(k -> claimant(harvests.get(k)).ifPresent(layer -> owners.put(k, layer)));
    int[] free = Stats.where(harvests.size(), k -> !owners.containsKey(k));
    IntStream own;
    if (rowsOfFile.length > 0 && !hasUndatedFile()) {
      own = Arrays.stream(free).filter(k -> hasFileRows(harvests.get(k)));
    } else {
      own =
          IntStream.concat(
                  Arrays.stream(free).filter(k -> isOfTheSeason(harvests.get(k)).orElse(false)),
                  Arrays.stream(free)
                      .filter(k -> (layers.listed() || k == 0) && !followsTheFile(harvests.get(k))))
              .limit(1);
    }
    own.forEach(k -> owners.put(k, layers.source()));
  }

  private boolean hasFileRows(Work work) {
    return Arrays.stream(work.rows).anyMatch(row -> row >= liveRows);
  }

  private boolean hasUndatedFile() {
    return rowsOfFile.length > 0 && harvests.stream().noneMatch(this::hasFileRows);
  }

  /** Empty if the source's season is not known. */
  private Optional<Boolean> isOfTheSeason(Work harvest) {
    String year = String.valueOf(Seasons.year(harvest.first));
    return Seasons.isEarlier(season, year)
        .map(earlier -> !earlier && !Seasons.isEarlier(year, season).orElseThrow());
  }

  /** Whether it is another harvest than that of a file which has only a season to go by. */
  private boolean followsTheFile(Work harvest) {
    return rowsOfFile.length > 0
        && !isOfTheSeason(harvest).orElse(true)
        && ground.isShared(rowsOfFile, harvest.rows);
  }

  /** Of a stint that is brief or has a wrong clock. */
  private @Nullable String ownerOfOdd(Work stint) {
    if (harvests.isEmpty()) {
      return followsTheFile(stint) && isDated(stint) ? null : layers.source();
    }
    if (Arrays.stream(stint.rows).allMatch(row -> row >= liveRows)) {
      return layers.source();
    }
    int nearest =
        IntStream.range(0, harvests.size())
            .boxed()
            .min(Comparator.comparingDouble(k -> harvests.get(k).secondsTo(stint)))
            .orElseThrow();
    Work harvest = harvests.get(nearest);
    double pause = harvest.secondsTo(stint);
    // A machine whose clock is wrong all day still fills its part of the field.
    boolean mayFill = pause <= LONGEST_STAND_SECONDS || stint.times >= LEAST_TIMES_OF_A_STINT;
    return pause <= Seasons.WORK_GAP_SECONDS
            || (mayFill && !ground.isShared(harvest.rows, stint.rows))
        ? owners.get(nearest)
        : null;
  }

  private void give(Work work, @Nullable String layer) {
    Arrays.stream(work.rows).filter(row -> row < liveRows).forEach(row -> layerOfRow[row] = layer);
  }
}
