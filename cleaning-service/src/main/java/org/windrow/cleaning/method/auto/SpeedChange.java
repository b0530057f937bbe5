package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.Optional;
import java.util.OptionalDouble;
import org.windrow.fact.Fact;
import org.windrow.model.field.CleaningFilter;
import org.windrow.spatial.Stats;

/**
 * Removes readings on either side of a change of speed by more than some share, since flow lags
 * behind it.
 */
@AutoService(Filter.class)
public final class SpeedChange implements TrackFilter {
  private static final double LEAST_SHARE = 0.2;
  private static final double SDS = 5;

  @Override
  public CleaningFilter name() {
    return CleaningFilter.SPEED_CHANGE;
  }

  @Override
  public Fact lack() {
    return Fact.of("cleaning.no-movement");
  }

  /** Over the stride before, in the same pass; NaN if there is none. */
  private static double change(Harvest harvest, Track track, int tick) {
    int earlier = tick - track.stride;
    if (earlier < 0
        || tick >= track.ticks()
        || track.passes[tick] < 0
        || track.passes[tick] != track.passes[earlier]) {
      return Double.NaN;
    }
    double before = harvest.speed(track, earlier);
    double now = harvest.speed(track, tick);
    return 2 * (now - before) / (now + before);
  }

  @Override
  public Optional<Fact> doubt(Harvest harvest, Track track) {
    return harvest.doubtsSpeed(track);
  }

  @Override
  public OptionalDouble derive(Harvest harvest, Track track) {
    double[] changes = Stats.tabulate(track.ticks(), tick -> change(harvest, track, tick));
    return OptionalDouble.of(Math.max(LEAST_SHARE, SDS * Stats.robustSd(Stats.finite(changes))));
  }

  @Override
  public void apply(Harvest harvest, Track track, double share) {
    harvest.removeTicks(
        name(),
        track,
        tick ->
            Math.abs(change(harvest, track, tick)) > share
                || Math.abs(change(harvest, track, tick + track.stride)) > share);
  }
}
