package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.model.field.CleaningFilter;
import org.windrow.spatial.Stats;

/**
 * Removes readings below, or above, a speed in metres a second. The flow cannot follow such speeds.
 */
abstract class SpeedLimit implements TrackFilter {
  private static final double SDS = 4;

  /** The least speed. */
  @AutoService(Filter.class)
  public static final class Lower extends SpeedLimit {
    @Override
    public CleaningFilter name() {
      return CleaningFilter.TOO_SLOW;
    }
  }

  /** The greatest speed. */
  @AutoService(Filter.class)
  public static final class Upper extends SpeedLimit {
    @Override
    public CleaningFilter name() {
      return CleaningFilter.TOO_FAST;
    }
  }

  @Override
  public Fact lack() {
    return Fact.of("cleaning.no-movement");
  }

  @Override
  public Optional<Fact> doubt(Harvest harvest, Track track) {
    return harvest.doubtsSpeed(track);
  }

  @Override
  public OptionalDouble derive(Harvest harvest, Track track) {
    double[] speeds =
        IntStream.range(0, track.ticks())
            .filter(tick -> harvest.sieve.isKept(track.firstReading(tick)))
            .mapToDouble(tick -> harvest.speed(track, tick))
            .filter(speed -> speed > 0)
            .toArray();
    double median = Stats.median(speeds);
    double spread = SDS * Stats.robustSd(speeds) / median;
    // A very steady driver must not make ordinary speeds look odd, nor an erratic one hide a crawl.
    return OptionalDouble.of(
        median
            * (name() == CleaningFilter.TOO_SLOW
                ? Math.min(0.6, Math.max(0.3, 1 - spread))
                : Math.min(2, Math.max(1.5, 1 + spread))));
  }

  @Override
  public void apply(Harvest harvest, Track track, double limit) {
    harvest.removeTicks(
        name(),
        track,
        tick ->
            name() == CleaningFilter.TOO_SLOW
                ? harvest.speed(track, tick) < limit
                : harvest.speed(track, tick) > limit);
  }
}
