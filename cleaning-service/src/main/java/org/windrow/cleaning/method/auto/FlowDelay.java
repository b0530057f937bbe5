package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.LongStream;
import org.windrow.fact.Fact;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * Grain reaches the sensor some seconds after it is cut, so each place is given the flow that was
 * logged that much later. A wrong delay shifts passes in opposite directions against each other;
 * the right one is that at which they agree best. Readings with no later flow are removed.
 */
@AutoService(Filter.class)
public final class FlowDelay implements TrackFilter {
  private static final double SHORTEST_SECONDS = -12;
  private static final double LONGEST_SECONDS = 30;
  private static final double END_SECONDS = 20;
  private static final int SAMPLED_READINGS = 10_000;
  private static final int LEAST_PAIRS = 100;

  @Override
  public CleaningFilter name() {
    return CleaningFilter.FLOW_DELAY;
  }

  @Override
  public Fact lack() {
    return Fact.of("cleaning.few-opposite-passes");
  }

  @Override
  public OptionalDouble derive(Harvest harvest, Track track) {
    List<PassPairs.Pair> opposite =
        PassPairs.of(harvest, track, 1, SAMPLED_READINGS).stream()
            .filter(
                pair -> {
                  int a = harvest.tickOf[pair.own()];
                  int b = harvest.tickOf[pair.beside()];
                  Points beside = harvest.track(pair.beside()).headings;
                  return track.headings.x()[a] * beside.x()[b]
                          + track.headings.y()[a] * beside.y()[b]
                      < -0.5;
                })
            .toList();
    // Near the ends of a pass, filling and emptying would pull the estimate short.

    List<PassPairs.Pair> inside =
        opposite.stream()
            .filter(pair -> harvest.isInsideItsPass(pair.own(), END_SECONDS))
            .filter(pair -> harvest.isInsideItsPass(pair.beside(), END_SECONDS))
            .toList();
    List<PassPairs.Pair> pairs =
        inside.size() >= Math.max(LEAST_PAIRS, opposite.size() / 3) ? inside : opposite;
    String[] sections = harvest.readings.textsOrEmpty(ColumnRole.SECTION.key());
    double step = track.intervalSeconds * Math.ceil(0.5 / track.intervalSeconds);
    long firstStep = (long) (SHORTEST_SECONDS / step);
    double[] delays =
        LongStream.rangeClosed(firstStep, (long) (LONGEST_SECONDS / step))
            .mapToDouble(steps -> steps * step)
            .toArray();
    double[][] differences = differences(harvest, track, sections, pairs, delays);
    int unshifted = (int) -firstStep;
    int[] own = Stats.where(pairs.size(), k -> harvest.isOneMachine(pairs.get(k)));
    if (Stats.finite(Stats.select(differences[unshifted], own)).length < LEAST_PAIRS) {
      return OptionalDouble.empty();
    }
    int clearest = new DelayEvidence(harvest, track, pairs).clearest(differences, unshifted);
    return OptionalDouble.of(Math.rint(1000 * delays[clearest]) / 1000);
  }

  /** By delay, then pair. NaN for a pair of which either has no grain at that delay. */
  private static double[][] differences(
      Harvest harvest,
      Track track,
      String[] sections,
      List<PassPairs.Pair> pairs,
      double[] delays) {
    double[][] differences = new double[delays.length][pairs.size()];
    // Pair by pair, since one pair's readings at all delays lie together in memory.
    Parallel.blocks(
        pairs.size(),
        512,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            PassPairs.Pair pair = pairs.get(k);
            for (int delay = 0; delay < delays.length; delay++) {
              differences[delay][k] =
                  shifted(harvest, track, sections, pair.own(), delays[delay])
                      - (harvest.isOneMachine(pair)
                          ? shifted(harvest, track, sections, pair.beside(), delays[delay])
                          : harvest.sieve.values()[pair.beside()]);
            }
          }
        });
    return differences;
  }

  private static double shifted(
      Harvest harvest, Track track, String[] sections, int reading, double seconds) {
    int grain = grain(harvest, track, sections, reading, seconds);
    double value = grain < 0 ? 0 : harvest.yields.value(reading, grain);
    return value > 0 ? value : Double.NaN;
  }

  /** The reading of the same section so many seconds later; −1 if there is none. */
  private static int grain(
      Harvest harvest, Track track, String[] sections, int reading, double seconds) {
    int tick = track.later(harvest.tickOf[reading], seconds);
    if (tick < 0) {
      return -1;
    }
    int first = track.firstReading(tick);
    return sections[first].equals(sections[reading])
        ? first
        : track
            .readings(tick)
            .filter(other -> sections[other].equals(sections[reading]))
            .findFirst()
            .orElse(first);
  }

  @Override
  public void apply(Harvest harvest, Track track, double seconds) {
    String[] sections = harvest.readings.textsOrEmpty(ColumnRole.SECTION.key());
    double[] values = harvest.sieve.values();
    if (seconds != 0) {
      for (int reading : track.readings().toArray()) {
        int grain = grain(harvest, track, sections, reading, seconds);
        harvest.grainOf[reading] = grain < 0 ? reading : grain;
        values[reading] = grain < 0 ? Double.NaN : harvest.yields.value(reading, grain);
      }
    }
    harvest.sieve.remove(
        name().label(),
        track.readings().filter(reading -> Double.isNaN(values[reading])).toArray());
  }
}
