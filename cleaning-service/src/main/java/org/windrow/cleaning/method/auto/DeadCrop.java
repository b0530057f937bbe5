package org.windrow.cleaning.method.auto;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.spatial.Stats;

/**
 * Finds the readings of a crop that died, which the filters of values would take for faults. A
 * reading is bare if it has next to no grain, and dead crop if the ground around it or its
 * treatment bears that out. It runs on what the machine's filters kept.
 */
final class DeadCrop {
  /** A bare reading has at most this share of a good yield. */
  static final double BARE_SHARE = 0.1;

  /** A good yield is this quantile of those above zero, since most of a field may be dead. */
  private static final double GOOD_QUANTILE = 0.8;

  /** The flow fades and recovers over so many seconds, until it has this share of a good yield. */
  private static final double RIM_SECONDS = 15;

  private static final double RIM_SHARE = 0.7;

  /** Zeros that nothing bears out are mentioned if they are this share of the readings. */
  private static final double NOTABLE_SHARE = 0.03;

  private static final int SAMPLED_READINGS = 20_000;

  private DeadCrop() {}

  /** What a living crop gives among some values; 0 if none has grain. */
  static double goodYield(double[] values) {
    double[] grain = Arrays.stream(values).filter(value -> value > 0).toArray();
    return grain.length == 0 ? 0 : Stats.quantile(grain, GOOD_QUANTILE);
  }

  /** Enters the dead crop and its rim in {@link Harvest#dead} and {@link Harvest#spared}. */
  static void find(Harvest harvest) {
    double[] values = harvest.sieve.values();
    double good = goodYield(Stats.spread(harvest.sieve.keptValues(), SAMPLED_READINGS));
    if (good == 0) {
      return;
    }
    double limit = BARE_SHARE * good;
    BitSet bare = new BitSet();
    Arrays.stream(harvest.sieve.kept())
        .filter(i -> values[i] >= 0 && values[i] <= limit)
        .forEach(bare::set);
    if (bare.isEmpty()) {
      return;
    }
    BareGround ground =
        harvest.tracks.isEmpty()
            ? new BarePatches(harvest, bare, limit)
            : new BareStretches(harvest, bare, limit);
    List<BareGround.Spell> spells = ground.spells();
    IntStream.concat(ground.borneOut(), new KilledTreatments(harvest, spells).readings())
        .forEach(harvest.dead::set);
    harvest.spared.or(harvest.dead);
    harvest.tracks.forEach(track -> spareRims(harvest, track, RIM_SHARE * good));

    long doubtful =
        spells.stream()
            .filter(BareGround.Spell::inland)
            .flatMapToInt(spell -> Arrays.stream(spell.readings()))
            .filter(i -> values[i] == 0 && !harvest.dead.get(i))
            .count();
    if (doubtful > NOTABLE_SHARE * values.length && harvest.removesZeros()) {
      harvest.warnings.add(Fact.of("cleaning.zeros-removed", "count", doubtful));
    }
  }

  /** Without the poor readings at its rim, a dead patch would seem smaller than it is. */
  private static void spareRims(Harvest harvest, Track track, double below) {
    double[] values = harvest.sieve.values();
    for (int tick = 0; tick < track.ticks(); tick++) {
      if (!harvest.dead.get(track.firstReading(tick))) {
        continue;
      }
      for (int step = -1; step <= 1; step += 2) {
        for (int next = tick + step;
            next >= 0
                && next < track.ticks()
                && track.passes[next] == track.passes[tick]
                && Math.abs(track.times[next] - track.times[tick]) <= RIM_SECONDS
                && !harvest.dead.get(track.firstReading(next))
                && values[track.firstReading(next)] < below;
            next += step) {
          track
              .readings(next)
              .filter(i -> values[i] > 0 && values[i] < below)
              .forEach(harvest.spared::set);
        }
      }
    }
  }
}
