package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import org.windrow.fact.Fact;
import org.windrow.model.field.CleaningFilter;
import org.windrow.spatial.Stats;

/**
 * Removes so many seconds at the start or the end of each pass, while the machine fills or empties.
 * That lasts for as long as the passes' median departs from their level further in.
 */
abstract class PassEnd implements TrackFilter {
  private static final double LONGEST_SECONDS = 20;
  private static final double LEAST_DEPARTURE = 0.05;

  /** Soil alone may differ by less than this at the ends of a field. */
  private static final double LEAST_FIRST_DEPARTURE = 0.15;

  private static final int LEAST_PASSES = 3;
  private static final int SAMPLED_TICKS = 2000;

  /** While the machine fills. */
  @AutoService(Filter.class)
  public static final class Filling extends PassEnd {
    @Override
    public CleaningFilter name() {
      return CleaningFilter.PASS_START;
    }
  }

  /** While it empties. */
  @AutoService(Filter.class)
  public static final class Emptying extends PassEnd {
    @Override
    public CleaningFilter name() {
      return CleaningFilter.PASS_END;
    }
  }

  @Override
  public Fact lack() {
    return Fact.of("cleaning.few-long-passes");
  }

  private int tick(int[] pass, int fromTheEnd) {
    return name() == CleaningFilter.PASS_START ? pass[0] + fromTheEnd : pass[1] - 1 - fromTheEnd;
  }

  @Override
  public OptionalDouble derive(Harvest harvest, Track track) {
    int depth = (int) Math.max(3, Math.ceil(LONGEST_SECONDS / track.intervalSeconds));
    // Against a dead crop further in, any living one would seem to be a fault.
    int[] sample =
        Arrays.stream(Stats.spread(track.ticks(), SAMPLED_TICKS))
            .map(track::firstReading)
            .toArray();
    double bare =
        DeadCrop.BARE_SHARE * DeadCrop.goodYield(Stats.select(harvest.sieve.values(), sample));
    List<double[]> profiles = new ArrayList<>();
    for (int[] pass : track.passRanges) {
      if (pass[1] - pass[0] < 3 * depth) {
        continue;
      }
      double[] values =
          Stats.tabulate(2 * depth, k -> harvest.sieve.values()[track.firstReading(tick(pass, k))]);
      double level =
          Stats.median(Stats.finite(Arrays.copyOfRange(values, depth / 2, 3 * depth / 2)));
      if (level > bare) {
        profiles.add(Arrays.stream(values).map(value -> value / level).toArray());
      }
    }
    if (profiles.size() < LEAST_PASSES) {
      return OptionalDouble.empty();
    }
    int departing = 0;
    for (int k = 0; k < depth; k++) {
      int index = k;
      double[] ratios = Stats.finite(Stats.tabulate(profiles.size(), p -> profiles.get(p)[index]));
      if (ratios.length < LEAST_PASSES) {
        continue;
      }
      if (Math.abs(Stats.median(ratios) - 1)
          <= Math.max(
              departing == 0 ? LEAST_FIRST_DEPARTURE : LEAST_DEPARTURE,
              3 * Stats.robustSd(ratios) / Math.sqrt(ratios.length))) {
        break;
      }
      departing = k + 1;
    }
    return OptionalDouble.of(Math.rint(1000 * departing * track.intervalSeconds) / 1000);
  }

  @Override
  public void apply(Harvest harvest, Track track, double seconds) {
    IntToDoubleFunction fromTheEnd =
        tick -> track.times[tick] - track.times[tick(track.passRanges.get(track.passes[tick]), 0)];
    double reach = seconds - track.intervalSeconds / 4;
    harvest.removeTicks(
        name(),
        track,
        tick -> track.passes[tick] >= 0 && Math.abs(fromTheEnd.applyAsDouble(tick)) < reach);
  }
}
