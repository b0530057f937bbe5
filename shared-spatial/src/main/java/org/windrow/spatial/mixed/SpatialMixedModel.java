package org.windrow.spatial.mixed;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.windrow.model.InputException;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.LmmSettings.Likelihood;
import org.windrow.model.field.VariogramSettings;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.covariance.Shape;
import org.windrow.spatial.geometry.Points;

/**
 * A linear model with spatially correlated errors, fitted by REML. Its log-likelihood is −½[(n−p)
 * log 2π + log|V| + log|XᵀV⁻¹X| + rᵀV⁻¹r].
 */
public final class SpatialMixedModel {
  /** The most points for which the dense matrix is allowed: 288 MB. */
  public static final int EXACT_LIMIT = 6000;

  private static final int EXACT_BY_DEFAULT = 1000;
  private static final int DENSE_FROM_THE_START = 300;
  private static final int TERMS_FOR_A_START = 5000;

  /**
   * A fitted model.
   *
   * @param independent the same fixed effects by ordinary least squares
   * @param aic counts the fixed and the estimated covariance parameters
   */
  public record Fit(
      FixedEffects effects,
      FixedEffects independent,
      Covariance covariance,
      double logLik,
      double aic,
      Likelihood likelihood) {}

  private record Evaluation(LeastSquares fit, double scale, double logLik) {}

  private final CovarianceSpace space;
  private final int terms;

  private SpatialMixedModel(CovarianceSpace space, int terms) {
    this.space = space;
    this.terms = terms;
  }

  /** Fits the model. Covariance parameters that are given stay fixed. */
  public static Fit fit(
      Points points,
      List<double[]> design,
      double[] response,
      VariogramSettings given,
      Likelihood asked) {
    int n = points.size();
    int terms = design.size();
    SpatialMixedModel model =
        new SpatialMixedModel(new CovarianceSpace(given, points.diameter(), n), terms);
    int needed = terms + model.space.estimatedParameters() + 2;
    if (n < needed) {
      throw new InputException(
          "the mixed model needs at least " + needed + " points, and there are " + n);
    }
    if (asked == Likelihood.EXACT && n > EXACT_LIMIT) {
      throw new InputException(
          "likelihood 'exact' is limited to "
              + EXACT_LIMIT
              + " points, and there are "
              + n
              + "; remove it to use an approximation that keeps every point");
    }
    LeastSquares ordinary =
        LeastSquares.fit(design, response)
            .orElseThrow(
                () ->
                    new InputException(
                        "the treatment and the trend cannot be told apart on these points, which"
                            + " may lie on a line; use a lower 'trend'"));
    if (ordinary.rss() == 0) {
      throw new InputException(
          "the values are constant, or the same throughout each group, so there is no error from"
              + " which to judge a difference");
    }
    // Fitting the residuals keeps a large mean from costing digits.
    List<double[]> columns =
        Stream.concat(design.stream(), Stream.of(ordinary.residuals(design, response))).toList();
    Likelihood used =
        asked != Likelihood.AUTO
            ? asked
            : n <= EXACT_BY_DEFAULT ? Likelihood.EXACT : Likelihood.VECCHIA;

    List<Whitener> ladder = ladder(points, columns, used);
    double[] optimum = model.climb(ladder, n <= DENSE_FROM_THE_START ? 4 : 1);
    Evaluation best =
        model
            .evaluate(ladder.get(ladder.size() - 1), optimum)
            .orElseThrow(
                () ->
                    new InputException(
                        "the covariance matrix is singular, as it is for repeated positions or a"
                            + " smooth model without a nugget; let the nugget be estimated"));
    double[] coefficients =
        Stats.tabulate(terms, i -> ordinary.coefficients()[i] + best.fit().coefficients()[i]);
    return new Fit(
        new FixedEffects(coefficients, best.fit(), best.scale(), n - terms),
        new FixedEffects(
            ordinary.coefficients(), ordinary, ordinary.rss() / (n - terms), n - terms),
        model.space.at(optimum).scaled(best.scale()),
        best.logLik(),
        -2 * best.logLik() + 2 * (terms + model.space.estimatedParameters()),
        used);
  }

  /** Ever closer and dearer likelihoods. Each only gives the next its starting point. */
  private static List<Whitener> ladder(Points points, List<double[]> columns, Likelihood used) {
    List<Whitener> ladder = new ArrayList<>();
    if (used == Likelihood.VECCHIA || points.size() > DENSE_FROM_THE_START) {
      Vecchia vecchia = new Vecchia(points);
      int stride = points.size() / TERMS_FOR_A_START;
      if (stride > 1) {
        Whitener some = vecchia.whitener(columns, stride);
        // A rare treatment may have no point among them.
        if (some.whiten(new Covariance(Shape.of(CovarianceModel.EXPONENTIAL), 1, 0, 1))
            .flatMap(products -> LeastSquares.solve(products.gram(), columns.size() - 1))
            .isPresent()) {
          ladder.add(some);
        }
      }
      ladder.add(vecchia.whitener(columns, 1));
    }
    if (used == Likelihood.EXACT) {
      ladder.add(new DenseWhitener(points, columns));
    }
    return ladder;
  }

  private double[] climb(List<Whitener> ladder, int starts) {
    ToDoubleFunction<double[]> roughest = deviance(ladder.get(0));
    Comparator<Minimiser.Minimum> byValue = Comparator.comparingDouble(Minimiser.Minimum::value);
    double[] point =
        space.starts().stream()
            .map(start -> new Minimiser.Minimum(start, roughest.applyAsDouble(start)))
            .sorted(byValue)
            .limit(starts)
            .map(start -> search(roughest, start.point(), 1, 1e-4))
            .min(byValue)
            .orElseThrow()
            .point();
    for (Whitener closer : ladder.subList(1, ladder.size())) {
      point =
          search(deviance(closer), point, 0.25, closer instanceof DenseWhitener ? 2e-3 : 1e-2)
              .point();
    }
    return point;
  }

  private Minimiser.Minimum search(
      ToDoubleFunction<double[]> deviance, double[] start, double radius, double tolerance) {
    return Minimiser.near(deviance, start, space.lower(), space.upper(), radius, tolerance);
  }

  private ToDoubleFunction<double[]> deviance(Whitener whitener) {
    return point ->
        evaluate(whitener, point)
            .map(evaluation -> -2 * evaluation.logLik())
            .orElse(Double.POSITIVE_INFINITY);
  }

  private Optional<Evaluation> evaluate(Whitener whitener, double[] point) {
    return whitener
        .whiten(space.at(point))
        .flatMap(
            products ->
                LeastSquares.solve(products.gram(), terms)
                    .filter(fit -> fit.rss() > 0)
                    .map(
                        fit -> {
                          int freedom = products.points() - terms;
                          double scale = space.hasFreeScale() ? fit.rss() / freedom : 1;
                          return new Evaluation(
                              fit,
                              scale,
                              -0.5
                                  * (freedom * Math.log(2 * Math.PI * scale)
                                      + products.logDeterminant()
                                      + fit.logDeterminant()
                                      + fit.rss() / scale));
                        }));
  }
}
