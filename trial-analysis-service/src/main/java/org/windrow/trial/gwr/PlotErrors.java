package org.windrow.trial.gwr;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.Points;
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
 * fitted beside a response that varies smoothly, as Gaussian radial basis functions with random
 * weights.
 */
final class PlotErrors {
  private static final int MOST_KNOTS = 30;
  private static final int MOST_BASIS_COLUMNS = 90;
  private static final int POINTS_FOR_A_KNOT = 15;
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
    Points points = trial.points();
    int most = Math.min(MOST_BASIS_COLUMNS, trial.size() / POINTS_FOR_A_KNOT) / varying;
    Patches basis = Patches.radialBasis(points, Math.max(2, Math.min(MOST_KNOTS, most)));
    List<double[]> slopes =
        terms.columns().subList(0, varying).stream().map(Stats::centred).toList();
    List<double[]> fixed = new ArrayList<>(terms.centredDesign(trial));
    fixed.add(Stats.centred(trial.yields()));
    int heights = varying * basis.size();
    IntFunction<double[]> row =
        i -> {
          double[] values = new double[heights + fixed.size()];
          basis.heightsAt(points.x()[i], points.y()[i], values);
          // Backwards, as the first term's products overwrite the heights.
          for (int k = heights - 1; k >= 0; k--) {
            values[k] = values[k % basis.size()] * slopes.get(k / basis.size())[i];
          }
          for (int k = 0; k < fixed.size(); k++) {
            values[heights + k] = fixed.get(k)[i];
          }
          return values;
        };
    CrossProducts products = vecchia.products(plots, heights + fixed.size(), row, errors);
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
