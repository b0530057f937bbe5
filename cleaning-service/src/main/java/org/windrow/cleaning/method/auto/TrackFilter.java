package org.windrow.cleaning.method.auto;

import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.windrow.fact.Fact;
import org.windrow.model.result.CleaningSummary.FilterReport;

/** A filter that follows each machine, and has a threshold for each. */
interface TrackFilter extends Filter {
  /** The machine's own threshold; empty if its readings do not allow the filter. */
  OptionalDouble derive(Harvest harvest, Track track);

  void apply(Harvest harvest, Track track, double threshold);

  /** What was lacking, if no threshold could be derived for any machine. */
  Fact lack();

  /** Why what the filter rests on cannot be trusted for this machine, if it cannot. */
  default Optional<Fact> doubt(Harvest harvest, Track track) {
    return Optional.empty();
  }

  @Override
  default FilterReport apply(Harvest harvest, OptionalDouble given) {
    Set<Double> used = new HashSet<>();
    Fact reason = lack();
    for (Track track : harvest.tracks) {
      Optional<Fact> doubt = doubt(harvest, track).filter(why -> given.isEmpty());
      if (doubt.isPresent()) {
        reason = doubt.get();
        continue;
      }
      double threshold = given.orElseGet(() -> derive(harvest, track).orElse(Double.NaN));
      if (Double.isFinite(threshold)) {
        apply(harvest, track, threshold);
        track.thresholds.put(name(), threshold);
        used.add(threshold);
      }
    }
    return used.isEmpty()
        ? FilterReport.skipped(harvest.lacksTracks().orElse(reason))
        : FilterReport.applied(used.size() == 1 ? used.iterator().next() : null);
  }
}
