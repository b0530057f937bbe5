package org.windrow.cleaning.method.auto;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;

/**
 * Bare readings along the machines' ways. A spell lasts until grain flows again, and a stretch is
 * its part in one pass. A sensor fails in time and a crop in space, so passes bear each other out
 * only if the sensor weighed grain between them.
 */
final class BareStretches implements BareGround {
  /** So many ticks with grain end a spell. Fewer are a clod, or the last of the tank. */
  private static final int TICKS_OF_GRAIN = 3;

  private static final int LEAST_TICKS = 3;
  private static final double LEAST_WIDTHS = 1.5;
  private static final double LEAST_BARE_SHARE = 2.0 / 3;

  /**
   * Turning, filling and emptying reach so far into a pass, but leave the middle of a short one.
   */
  private static final double HEADLAND_WIDTHS = 3;

  private static final double HEADLAND_SECONDS = 15;
  private static final double MOST_HEADLAND_SHARE = 0.3;
  private static final double TURN_COSINE = 0.5;

  /** These hold where the filters of overlap and speed stood down. */
  private static final double MOST_CUT_SHARE = 0.5;

  private static final double SLOWEST_SHARE = 0.3;
  private static final double FASTEST_SHARE = 2;

  /** The share of two things that coincide. */
  private static final double NEARLY_ALL = 0.8;

  private static final int STRETCHES_OF_A_PATCH = 3;

  /** One pass's part of a spell. It is a witness if it is long, solid and beyond the headland. */
  private record Stretch(int spell, int[] readings, boolean inland, boolean witness) {}

  private final Harvest harvest;
  private final double limit;
  private final List<Stretch> stretches = new ArrayList<>();
  private final List<List<Integer>> stretchesOfSpell = new ArrayList<>();
  private final Map<Integer, Integer> stretchOf = new HashMap<>();

  /** For each bare reading, the kept ones beside it in the next passes. */
  private final Map<Integer, int[]> flanks = new HashMap<>();

  /** Takes the kept readings whose values are from zero to the limit. */
  BareStretches(Harvest harvest, BitSet bare, double limit) {
    this.harvest = harvest;
    this.limit = limit;
    double[] cut = harvest.cutShares();
    KdTree.Nearest nearest = PassPairs.search(harvest);
    for (Track track : harvest.tracks) {
      BitSet own = new BitSet();
      track
          .readings()
          .filter(
              i -> bare.get(i) && cut[i] <= MOST_CUT_SHARE && isWorking(track, harvest.tickOf[i]))
          .forEach(own::set);
      follow(track, own);
      double width = harvest.width(track);
      own.stream()
          .forEach(
              i ->
                  flanks.put(
                      i,
                      IntStream.of(-1, 1)
                          .map(side -> PassPairs.beside(harvest, i, side, width, nearest))
                          .filter(j -> j >= 0)
                          .toArray()));
    }
  }

  private static boolean isWorking(Track track, int tick) {
    double share = track.pace(tick, LEAST_TICKS);
    return track.passes[tick] >= 0 && share > SLOWEST_SHARE && share < FASTEST_SHARE;
  }

  private boolean hasGrain(Track track, int tick) {
    return harvest.sieve.values()[track.firstReading(tick)] > limit;
  }

  private void follow(Track track, BitSet bare) {
    List<List<Integer>> spells = new ArrayList<>();
    int sinceBare = TICKS_OF_GRAIN;
    int withGrain = 0;
    for (int tick = 0; tick < track.ticks(); tick++) {
      if (hasGrain(track, tick)) {
        sinceBare++;
        withGrain++;
      } else if (track.anyReading(tick, bare::get)) {
        if (sinceBare >= TICKS_OF_GRAIN) {
          spells.add(new ArrayList<>());
        }
        spells.get(spells.size() - 1).add(tick);
        sinceBare = 0;
      }
    }
    // A sensor that never weighed grain says nothing of the crop.
    if (withGrain < TICKS_OF_GRAIN * TICKS_OF_GRAIN) {
      return;
    }
    int headland = headlandTicks(track);
    for (List<Integer> ticks : spells) {
      stretchesOfSpell.add(new ArrayList<>());
      for (int from = 0, to = 1; from < ticks.size(); from = to++) {
        while (to < ticks.size() && track.passes[ticks.get(to)] == track.passes[ticks.get(from)]) {
          to++;
        }
        addStretch(track, ticks.subList(from, to), bare, headland);
      }
    }
  }

  private int headlandTicks(Track track) {
    double usualPass =
        Stats.median(
            Arrays.stream(Stats.spread(track.ticks(), 1000))
                .filter(tick -> track.passes[tick] >= 0)
                .mapToObj(tick -> track.passRanges.get(track.passes[tick]))
                .mapToDouble(pass -> pass[1] - pass[0])
                .toArray());
    return (int)
        Math.ceil(
            Math.min(
                MOST_HEADLAND_SHARE * usualPass,
                Math.max(
                    HEADLAND_WIDTHS * harvest.width(track) / track.stepMetres,
                    HEADLAND_SECONDS / track.intervalSeconds)));
  }

  private void addStretch(Track track, List<Integer> ticks, BitSet bare, int headland) {
    int[] readings =
        ticks.stream().flatMapToInt(tick -> track.readings(tick)).filter(bare::get).toArray();
    long inland = ticks.stream().filter(tick -> isInland(track, tick, headland)).count();
    long withGrain =
        IntStream.range(ticks.get(0), ticks.get(ticks.size() - 1))
            .filter(tick -> hasGrain(track, tick))
            .count();
    boolean witness =
        inland > 0
            && ticks.size() >= LEAST_TICKS
            && ticks.size() * track.stepMetres >= LEAST_WIDTHS * harvest.width(track)
            && ticks.size() >= LEAST_BARE_SHARE * (ticks.size() + withGrain);
    int spell = stretchesOfSpell.size() - 1;
    Arrays.stream(readings).forEach(i -> stretchOf.put(i, stretches.size()));
    stretchesOfSpell.get(spell).add(stretches.size());
    stretches.add(new Stretch(spell, readings, inland > 0, witness));
  }

  /** A wide turn does not end a pass, so the heading must hold too. */
  private static boolean isInland(Track track, int tick, int headland) {
    int[] pass = track.passRanges.get(track.passes[tick]);
    return tick - headland >= pass[0]
        && tick + headland < pass[1]
        && track.headingCosine(tick, tick - headland) > TURN_COSINE
        && track.headingCosine(tick, tick + headland) > TURN_COSINE;
  }

  private IntStream flanksOf(int reading) {
    return Arrays.stream(flanks.getOrDefault(reading, new int[0]));
  }

  private IntStream stretchesBeside(int reading) {
    return flanksOf(reading).map(j -> stretchOf.getOrDefault(j, -1)).filter(other -> other >= 0);
  }

  private IntStream readingsOf(int spell) {
    return stretchesOfSpell.get(spell).stream()
        .flatMapToInt(stretch -> Arrays.stream(stretches.get(stretch).readings()));
  }

  @Override
  public List<Spell> spells() {
    return IntStream.range(0, stretchesOfSpell.size()).mapToObj(this::spell).toList();
  }

  private Spell spell(int spell) {
    int[] readings = readingsOf(spell).toArray();
    List<Stretch> own = stretchesOfSpell.get(spell).stream().map(stretches::get).toList();
    long flanked =
        Arrays.stream(readings).filter(i -> stretchesBeside(i).findAny().isPresent()).count();
    return new Spell(
        readings,
        own.stream().anyMatch(Stretch::inland),
        own.stream().filter(Stretch::witness).count() > 1
            && flanked >= NEARLY_ALL * readings.length,
        fillsPlot(readings[0], readings[readings.length - 1]));
  }

  private boolean fillsPlot(int first, int last) {
    Track track = harvest.track(first);
    int ticks = harvest.tickOf[last] - harvest.tickOf[first] + 1;
    int allowed = (int) ((1 - NEARLY_ALL) / 2 * ticks);
    int alive = 0;
    for (int step = -1; step <= 1; step += 2) {
      int end = step < 0 ? first : last;
      for (int tick = harvest.tickOf[end] + step;
          alive <= allowed
              && tick >= 0
              && tick < track.ticks()
              && harvest.treatments[track.firstReading(tick)] == harvest.treatments[end];
          tick += step) {
        alive += hasGrain(track, tick) ? 1 : 0;
      }
    }
    return alive <= allowed;
  }

  @Override
  public IntStream borneOut() {
    BitSet inPatch = new BitSet();
    BitSet seen = new BitSet();
    for (int first = 0; first < stretches.size(); first++) {
      if (stretches.get(first).witness() && !seen.get(first)) {
        Set<Integer> linked = linkedTo(first);
        linked.forEach(seen::set);
        if (isPatch(List.copyOf(linked))) {
          linked.forEach(inPatch::set);
        }
      }
    }
    return IntStream.range(0, stretchesOfSpell.size()).flatMap(spell -> inAPatch(spell, inPatch));
  }

  /** The witnesses that lie side by side with one, and with those in turn. */
  private Set<Integer> linkedTo(int first) {
    Set<Integer> linked = new LinkedHashSet<>(List.of(first));
    Deque<Integer> open = new ArrayDeque<>(linked);
    while (!open.isEmpty()) {
      Arrays.stream(stretches.get(open.pop()).readings())
          .flatMap(this::stretchesBeside)
          .filter(other -> stretches.get(other).witness() && linked.add(other))
          .forEach(open::add);
    }
    return linked;
  }

  /** Two failures may touch by chance, so two stretches alone must start and end together. */
  private boolean isPatch(List<Integer> linked) {
    long spells = linked.stream().map(one -> stretches.get(one).spell()).distinct().count();
    if (spells < 2) {
      return false;
    }
    return spells >= STRETCHES_OF_A_PATCH
        || linked.stream().allMatch(one -> shareBeside(one, linked) >= NEARLY_ALL);
  }

  private double shareBeside(int stretch, List<Integer> others) {
    int[] readings = stretches.get(stretch).readings();
    return (double)
            Arrays.stream(readings)
                .filter(i -> stretchesBeside(i).anyMatch(others::contains))
                .count()
        / readings.length;
  }

  /**
   * All of a spell if most of its sides lie on a patch. Otherwise the sensor may have failed near
   * one, and only the readings beside the patch count.
   */
  private IntStream inAPatch(int spell, BitSet inPatch) {
    int[] beside =
        readingsOf(spell)
            .filter(
                i ->
                    stretchesBeside(i)
                        .anyMatch(
                            other -> inPatch.get(other) && stretches.get(other).spell() != spell))
            .toArray();
    long sides =
        readingsOf(spell)
            .filter(
                i ->
                    flanksOf(i)
                        .map(j -> stretchOf.getOrDefault(j, -1))
                        .anyMatch(other -> other < 0 || stretches.get(other).spell() != spell))
            .count();
    return beside.length > 0 && 2L * beside.length >= sides
        ? readingsOf(spell)
        : Arrays.stream(beside);
  }
}
