package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.List;
import org.windrow.spatial.Stats;

/**
 * All that is known of the ground at the stations.
 *
 * @param known the intercept, covariates, blocks and machines
 * @param level the size of a usual yield
 */
record KnownGround(GroundTerms known, List<PastHarvest> past, double level) {
  /** How much of a past season's departure usually comes back, either way. */
  private static final double SHARE_THAT_RECURS = 0.2;

  /** Takes the variance of the whitened errors, against which the priors are weighed. */
  GroundTerms terms(double variance) {
    return known
        .and(
            GroundTerms.within(
                SHARE_THAT_RECURS * level,
                past.stream().flatMap(season -> season.columns().stream()).toList()))
        .against(variance);
  }

  List<String> history() {
    return past.stream().map(PastHarvest::id).toList();
  }

  KnownGround without(List<PastHarvest> seasons) {
    return new KnownGround(
        known, past.stream().filter(own -> !seasons.contains(own)).toList(), level);
  }

  /** Each past harvest, fitted on the treatments' whitened columns as if it were the trial's. */
  List<Regression> pastAsYields(Innovations innovations, List<double[]> treatments) {
    GroundTerms white = past.isEmpty() ? known : innovations.of(known);
    return innovations.of(past.stream().map(season -> season.columns().get(0)).toList()).stream()
        .map(
            season ->
                Regression.fit(white, treatments, season).orElseThrow(EffectsModel::inseparable))
        .toList();
  }

  /** What the past harvests expect of each station, by a fit whose first terms are these. */
  double[] ofPast(Regression fit) {
    GroundTerms terms = terms(1);
    double[] weights = Arrays.copyOf(fit.coefficients(), terms.size());
    Arrays.fill(weights, 0, known.size(), 0);
    return Stats.combine(terms.columns().toArray(double[][]::new), weights);
  }
}
