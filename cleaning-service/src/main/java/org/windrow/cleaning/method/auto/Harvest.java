package org.windrow.cleaning.method.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.windrow.cleaning.method.readings.ReadingSearch;
import org.windrow.cleaning.method.readings.Sieve;
import org.windrow.fact.Fact;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.field.LayerKind;
import org.windrow.model.job.Task;
import org.windrow.model.runtime.Parallel;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.harvest.DryYield;
import org.windrow.spatial.harvest.Machines;
import org.windrow.spatial.harvest.Rounding;

/** A layer as the filters of the preset {@code auto} see it: readings, treatments and machines. */
public final class Harvest {
  private static final double METRES_PER_DEGREE = 111_320;

  /** Positions that are rounded more coarsely do not show a machine's way. */
  private static final double COARSEST_METRES = 3;

  private static final int LEAST_READINGS_OF_A_TREATMENT = 10;

  final Task.CleanLayer task;
  final Table readings;
  final DryYield yields;
  final Sieve sieve;
  final ReadingSearch neighbourhood;
  final double radiusMetres;
  final Optional<Geometry> boundary;

  /** Readings with the same number had the same treatment. */
  final int[] treatments;

  /** The machines whose way can be followed, by id. */
  final List<Track> tracks = new ArrayList<>();

  /** Each machine's readings, by id. */
  final Map<String, int[]> machines = new TreeMap<>();

  /** For each reading, its track and its tick there; the track is −1 if it has none. */
  final int[] trackOf;

  final int[] tickOf;

  /** Each reading's time, with any change of its machine's clock undone. */
  final double[] times;

  /** For each reading, the one that measured its grain: itself until a flow delay is corrected. */
  public final int[] grainOf;

  /** The readings of a crop that died. */
  final BitSet dead = new BitSet();

  /** Those, and the poor ones at their rim. Their values are not judged against a living crop's. */
  final BitSet spared = new BitSet();

  final Map<String, Double> gains = new HashMap<>();
  final List<Fact> warnings = new ArrayList<>();

  private final Map<Track, Double> widths = new HashMap<>();

  private double @Nullable [] cutShares;

  /** The step, in metres, to which the positions are rounded. */
  private final double positionRounding;

  public Harvest(
      Task.CleanLayer task,
      Table readings,
      DryYield yields,
      Sieve sieve,
      ReadingSearch neighbourhood,
      int[] treatments,
      double radiusMetres,
      Optional<Geometry> boundary) {
    this.task = task;
    this.readings = readings;
    this.yields = yields;
    this.sieve = sieve;
    this.neighbourhood = neighbourhood;
    this.treatments = treatments;
    this.radiusMetres = radiusMetres;
    this.boundary = boundary;
    trackOf = new int[readings.rows()];
    tickOf = new int[readings.rows()];
    times = column(ColumnRole.TIME).clone();
    grainOf = Stats.indices(readings.rows());
    Arrays.fill(trackOf, -1);
    positionRounding =
        Math.max(
            METRES_PER_DEGREE
                * Rounding.decimalStep(readings.numbersOrNaN("lon"), readings.numbersOrNaN("lat")),
            Math.min(1, Rounding.decimalStep(sieve.points().x(), sieve.points().y())));
    if (task.kind() == LayerKind.YIELD) {
      followMachines();
      refineSpeeds();
    }
  }

  private void followMachines() {
    machines.putAll(Machines.of(readings));
    List<Map.Entry<String, int[]>> listed = List.copyOf(machines.entrySet());
    String[] sections = readings.textsOrEmpty(ColumnRole.SECTION.key());
    IntFunction<Track> follow =
        k -> follow(listed.get(k).getKey(), listed.get(k).getValue(), sections);
    for (Track track : Parallel.list(listed.size(), follow)) {
      if (track.isFollowable() && !hasCoarsePositions()) {
        track.enter(tracks.size(), trackOf, tickOf);
        tracks.add(track);
      }
    }
  }

  private Track follow(String machine, int[] own, String[] sections) {
    int[] placed =
        Arrays.stream(own).filter(i -> !Double.isNaN(times[i] + sieve.points().x()[i])).toArray();
    // Times that were counted from the rows come from no clock.
    int[] driven =
        readings.hasNumbers(Names.INFERRED_TIME)
            ? placed
            : MachineClock.unwind(placed, times, sieve.points(), sections);
    return new Track(machine, driven, sieve.points(), times, column(ColumnRole.HEADER_DOWN));
  }

  /** A flow over a rounded speed is off by as much, so the positions give the speed if they can. */
  private void refineSpeeds() {
    if (!yields.restOnCoarseSpeeds()) {
      return;
    }
    for (Track track : tracks) {
      if (doubtsSpeed(track).isEmpty()) {
        for (int i : track.readings().toArray()) {
          double speed = track.speedByPosition(tickOf[i]);
          if (speed > 0 && sieve.isKept(i)) {
            yields.speeds()[i] = speed;
            sieve.values()[i] = yields.value(i, i);
          }
        }
      }
    }
  }

  /** Whether every machine's speed is known, from its log or its positions. */
  public boolean knowsSpeeds() {
    return !tracks.isEmpty()
        && tracks.size() == machines.size()
        && tracks.stream().allMatch(track -> doubtsSpeed(track).isEmpty());
  }

  /** As {@link Overlap#cutShares}, of the readings that were kept when it was first asked. */
  double[] cutShares() {
    if (cutShares == null) {
      cutShares = Overlap.cutShares(this);
    }
    return cutShares;
  }

  /** Whether the user has left zeros to the usual limit. */
  boolean removesZeros() {
    return task.cleaning().min() == null && !task.cleaning().isOff(CleaningFilter.LIMITS);
  }

  /**
   * The kept readings of each treatment that are to be judged. Those of treatments with only a few
   * are pooled.
   */
  List<int[]> treatmentGroups(IntPredicate judged) {
    int[] kept = Arrays.stream(sieve.kept()).filter(judged).toArray();
    int[] sizes = new int[Arrays.stream(treatments).max().orElse(0) + 1];
    Arrays.stream(kept).forEach(i -> sizes[treatments[i]]++);
    IntUnaryOperator pooled =
        treatment -> sizes[treatment] < LEAST_READINGS_OF_A_TREATMENT ? 0 : treatment + 1;
    int[] groupOf = Arrays.stream(kept).map(i -> pooled.applyAsInt(treatments[i])).toArray();
    return new Groups(groupOf, sizes.length + 1)
        .members().stream()
            .filter(group -> group.length > 0)
            .map(group -> Stats.select(kept, group))
            .toList();
  }

  double[] column(ColumnRole role) {
    return readings.numbersOrNaN(role.key());
  }

  Track track(int reading) {
    return tracks.get(trackOf[reading]);
  }

  boolean isOneMachine(PassPairs.Pair pair) {
    return trackOf[pair.own()] == trackOf[pair.beside()];
  }

  /** Whether a reading lies more than so many seconds from both ends of a pass. */
  boolean isInsideItsPass(int reading, double seconds) {
    return trackOf[reading] >= 0 && track(reading).isInsideItsPass(tickOf[reading], seconds);
  }

  boolean inSamePass(int a, int b) {
    return trackOf[a] == trackOf[b] && track(a).passes[tickOf[a]] == track(b).passes[tickOf[b]];
  }

  private boolean hasCoarsePositions() {
    return positionRounding > COARSEST_METRES;
  }

  /** Why a machine's speed cannot be judged, if it cannot. */
  Optional<Fact> doubtsSpeed(Track track) {
    boolean logged =
        !yields.hasCoarseSpeeds()
            && track.readings().anyMatch(i -> !Double.isNaN(yields.speeds()[i]));
    return Optional.ofNullable(
        logged
            ? null
            : readings.hasNumbers(Names.INFERRED_TIME)
                ? Fact.of("cleaning.coarse-times")
                : Rounding.isCoarse(positionRounding / track.stepMetres)
                    ? Fact.of("cleaning.coarse-positions")
                    : null);
  }

  /** Metres a second as logged, or else by the positions. */
  double speed(Track track, int tick) {
    double logged = yields.speeds()[track.firstReading(tick)];
    return Double.isNaN(logged) || yields.hasCoarseSpeeds() ? track.speedByPosition(tick) : logged;
  }

  /** The ground that a reading stands for; NaN if the log does not tell. */
  double hectares(int reading) {
    boolean tracked = trackOf[reading] >= 0;
    double logged = column(ColumnRole.INTERVAL)[reading];
    double seconds = Double.isNaN(logged) && tracked ? track(reading).intervalSeconds : logged;
    double speed = tracked ? speed(track(reading), tickOf[reading]) : yields.speeds()[reading];
    double metres = column(ColumnRole.DISTANCE)[reading];
    return (Double.isNaN(metres) ? speed * seconds : metres) * yields.swaths()[reading] / 10_000;
  }

  /** The header's usual whole width as logged, or else the gap between passes. */
  double width(Track track) {
    return widths.computeIfAbsent(
        track,
        key -> {
          double logged =
              Stats.median(
                  IntStream.iterate(
                          0, tick -> tick < track.ticks(), tick -> tick + 1 + track.ticks() / 5000)
                      .mapToDouble(tick -> track.total(tick, yields.swaths()))
                      .filter(width -> width > 0)
                      .toArray());
          return Double.isNaN(logged) ? gapBetweenPasses() : logged;
        });
  }

  /** Of all machines together, since they may take passes in turn. */
  private double gapBetweenPasses() {
    IntStream tracked = IntStream.range(0, trackOf.length).filter(i -> trackOf[i] >= 0);
    return PointSpacing.of(sieve.points().select(tracked.limit(100_000).toArray()));
  }

  /** Why the filters that follow a machine cannot run, if they cannot. */
  Optional<Fact> lacksTracks() {
    Fact lack =
        !yields.has(ColumnRole.TIME)
            ? Fact.of("cleaning.no-time")
            : hasCoarsePositions()
                ? Fact.of("cleaning.rounded-positions", "step", Quantity.metres(positionRounding))
                : Fact.of("cleaning.no-track");
    return tracks.isEmpty() ? Optional.of(lack) : Optional.empty();
  }

  void remove(CleaningFilter filter, IntPredicate test) {
    sieve.remove(filter.label(), test);
  }

  void removeTicks(CleaningFilter filter, Track track, IntPredicate test) {
    sieve.remove(
        filter.label(),
        IntStream.range(0, track.ticks()).filter(test).flatMap(track::readings).toArray());
  }
}
