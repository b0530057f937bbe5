package org.windrow.geostat.method;

import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.field.Trend;
import org.windrow.model.field.VariogramSettings;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.LeastSquares;

/** A layer's variogram: measured, fitted with each candidate model, and the closest one taken. */
record VariogramChoice(
    EmpiricalVariogram empirical, List<WlsFit.Fitted> candidates, Covariance chosen) {
  private static final int LEAST_POINTS = 10;
  private static final int FEW_POINTS = 50;
  private static final double CUTOFF_IN_SPACINGS = 30;
  private static final double PAIRS_BY_DEFAULT = 5e7;
  private static final double PAIRS_FOR_A_GIVEN_CUTOFF = 2e9;
  private static final double LEAST_GAUSSIAN_NUGGET_SHARE = 0.01;

  static boolean isFixed(VariogramSettings given) {
    return given.nugget() != null && given.partialSill() != null && given.range() != null;
  }

  static VariogramChoice of(Points points, double[] values, MappingSettings mapping) {
    VariogramSettings given = mapping.variogram();
    if (!isFixed(given) && points.size() < LEAST_POINTS) {
      throw new InputException(
          "a variogram needs at least "
              + LEAST_POINTS
              + " points, and the layer has "
              + points.size()
              + "; give mapping.variogram its nugget, partialSill and range, or use mapping.method"
              + " 'cell-mean'");
    }
    boolean few = points.size() < FEW_POINTS;
    // Kriging from near neighbours uses short distances, so on dense data the lags are kept short.
    double cutoff =
        given.cutoff() != null
            ? given.cutoff()
            : Math.max(
                0.01,
                Math.min(
                    points.diameter() / (few ? 2 : 3),
                    CUTOFF_IN_SPACINGS * PointSpacing.of(points)));
    EmpiricalVariogram empirical =
        EmpiricalVariogram.of(
            points,
            detrended(points, values, mapping.trend()),
            cutoff,
            requireNonNullElse(given.lags(), few ? 6 : 15),
            given.cutoff() == null ? PAIRS_BY_DEFAULT : PAIRS_FOR_A_GIVEN_CUTOFF);
    List<CovarianceModel> models =
        given
            .chosenModel()
            .map(List::of)
            .orElse(
                isFixed(given)
                    ? List.of(CovarianceModel.EXPONENTIAL)
                    : List.of(
                        CovarianceModel.EXPONENTIAL,
                        CovarianceModel.SPHERICAL,
                        CovarianceModel.GAUSSIAN));
    List<WlsFit.Fitted> candidates =
        models.stream().map(new WlsFit(empirical, given)::fit).toList();
    Covariance chosen =
        candidates.stream()
            .filter(fitted -> models.size() == 1 || isStable(fitted.covariance()))
            .min(Comparator.comparingDouble(WlsFit.Fitted::weightedSse))
            .orElseThrow()
            .covariance();
    if (!(chosen.sill() > 0)) {
      throw new InputException(
          "the layer does not vary within "
              + Decimals.brief(cutoff)
              + " m, so it has no variogram; raise mapping.variogram.cutoff, or use mapping.method"
              + " 'cell-mean'");
    }
    return new VariogramChoice(empirical, candidates, chosen);
  }

  /** A Gaussian model without a nugget makes kriging overshoot wildly. */
  static boolean isStable(Covariance covariance) {
    return covariance.shape().model() != CovarianceModel.GAUSSIAN
        || covariance.nugget() >= LEAST_GAUSSIAN_NUGGET_SHARE * covariance.sill();
  }

  private static double[] detrended(Points points, double[] values, Trend trend) {
    if (trend == Trend.NONE) {
      return values;
    }
    List<double[]> design =
        Stream.concat(
                Stream.of(Stats.tabulate(values.length, i -> 1)),
                points.trendColumns(trend).stream())
            .toList();
    return LeastSquares.fit(design, values)
        .orElseThrow(
            () ->
                new InputException(
                    "the points are too few for a "
                        + trend.label()
                        + " trend, or lie on a line; set mapping.trend to 'none'"))
        .residuals(design, values);
  }
}
