package org.windrow.trial.lmm;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.windrow.model.field.Trend;
import org.windrow.model.field.TrendChoice;
import org.windrow.model.field.VariogramSettings;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.Criterion;
import org.windrow.spatial.mixed.CrossProducts;
import org.windrow.spatial.mixed.LeastSquares;
import org.windrow.spatial.mixed.RandomEffects;
import org.windrow.spatial.mixed.SpatialMixedModel;

/**
 * A mixed model under the trend that has the least AIC by ML.
 *
 * @param design its columns, the trend's last
 * @param aic of each trend, if several were compared
 */
public record TrendSelection(Trend trend, List<double[]> design, Map<Trend, Double> aic) {
  private static final int POINTS_FOR_A_TERM = 10;

  /**
   * On more than a few hundred points, all trends are compared at the covariance that fits without
   * one.
   */
  public static TrendSelection of(
      SpatialMixedModel model,
      Points points,
      List<double[]> fixed,
      double[] values,
      VariogramSettings covariance,
      TrendChoice choice) {
    Function<Trend, List<double[]>> design =
        trend -> Stream.concat(fixed.stream(), points.trendColumns(trend).stream()).toList();
    List<Trend> trends =
        choice.candidates().stream()
            .filter(
                trend ->
                    choice != TrendChoice.AUTO
                        || trend == Trend.NONE
                        || (points.size() >= fixed.size() + POINTS_FOR_A_TERM * trend.terms()
                            && LeastSquares.fit(design.apply(trend), values).isPresent()))
            .toList();
    if (trends.size() == 1) {
      return new TrendSelection(trends.get(0), design.apply(trends.get(0)), Map.of());
    }
    Map<Trend, Double> aic = new EnumMap<>(Trend.class);
    if (model.isSmall()) {
      trends.forEach(
          trend -> aic.put(trend, model.byMl(design.apply(trend), values, covariance).aic()));
    } else {
      CrossProducts widest =
          model.products(
              Groups.NONE,
              Stream.concat(
                      design.apply(trends.get(trends.size() - 1)).stream(),
                      Stream.of(Stats.centred(values)))
                  .toList(),
              model.roughCovariance(fixed, values, covariance));
      for (Trend trend : trends) {
        int[] columns =
            ArrayUtils.add(Stats.indices(fixed.size() + trend.terms()), widest.size() - 1);
        RandomEffects.at(widest.select(columns), new int[0], new double[0], Criterion.ML)
            .ifPresent(fit -> aic.put(trend, fit.logLik().aic()));
      }
    }
    Trend best =
        aic.entrySet().stream()
            .min(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(Trend.NONE);
    return new TrendSelection(best, design.apply(best), aic);
  }
}
