package org.windrow.trial.gwr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.mixed.Criterion;
import org.windrow.spatial.mixed.CrossProducts;
import org.windrow.spatial.mixed.RandomEffects;
import org.windrow.spatial.mixed.SpatialMixedModel;
import org.windrow.spatial.mixed.Vecchia;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.effects.Patches;

/**
 * The error that a whole strip or plot shares. A response that varies would pass for one, so it is
 * fitted beside smooth bumps of random height in the response.
 */
final class PlotErrors {
  private static final int MOST_BUMPS = 30;
  private static final int MOST_BUMPS_IN_ALL = 90;
  private static final int POINTS_FOR_A_BUMP = 15;
  private static final double LEVEL = 0.05;

  private PlotErrors() {}

  /** Its variance; 0 unless it is significant. */
  static double variance(
      TrialPoints trial, TreatmentTerms terms, Vecchia vecchia, Covariance errors) {
    Groups plots = trial.replicatedPlots();
    if (plots.count() == 0) {
      return 0;
    }
    // Of a rate only the slope varies, and of named treatments each one's effect.
    int varying = trial.layout().numeric() ? 1 : terms.names().size();
    double[][] bumps =
        Patches.bumps(
                trial.points(),
                Math.max(
                    2,
                    Math.min(
                        Math.min(MOST_BUMPS, MOST_BUMPS_IN_ALL / varying),
                        trial.size() / POINTS_FOR_A_BUMP / varying)))
            .at(trial.points());
    List<double[]> columns = new ArrayList<>();
    terms.columns().subList(0, varying).stream()
        .map(Stats::centred)
        .forEach(
            term -> Arrays.stream(bumps).forEach(bump -> columns.add(Stats.times(bump, term))));
    int heights = columns.size();
    columns.addAll(terms.centredDesign(trial));
    columns.add(Stats.centred(trial.yields()));
    CrossProducts products = vecchia.products(plots, columns, errors, 0, trial.size());
    RandomEffects.Fit with = fit(products, plots.count(), heights);
    RandomEffects.Fit without =
        fit(products.select(IntStream.range(plots.count(), products.size()).toArray()), heights);
    return with.logLik().pAgainst(without.logLik()) / 2 < LEVEL
        ? with.ratios()[0] * with.scale()
        : 0;
  }

  private static RandomEffects.Fit fit(CrossProducts products, int... sets) {
    return RandomEffects.fit(products, sets, Criterion.REML)
        .orElseThrow(SpatialMixedModel::collinear);
  }
}
