package org.windrow.spatial.mixed;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.windrow.model.InputException;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.LmmSettings.Likelihood;
import org.windrow.model.field.VariogramSettings;
import org.windrow.spatial.Minimiser;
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
   */
  public record Fit(
      FixedEffects effects,
      FixedEffects independent,
      Covariance covariance,
      LogLikelihood logLik,
      Likelihood likelihood) {}

  private final CovarianceSpace space;
  private final int terms;
  private final Profile.Criterion criterion;

  private SpatialMixedModel(CovarianceSpace space, int terms, Profile.Criterion criterion) {
    this.criterion = criterion;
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
    return fit(points, design, response, given, asked, Profile.Criterion.REML);
  }

  /** The full likelihood, by which models with different fixed effects can be compared. */
  public static LogLikelihood byMl(
      Points points,
      List<double[]> design,
      double[] response,
      VariogramSettings given,
      Likelihood asked) {
    return fit(points, design, response, given, asked, Profile.Criterion.ML).logLik();
  }

  private static Fit fit(
      Points points,
      List<double[]> design,
      double[] response,
      VariogramSettings given,
      Likelihood asked,
      Profile.Criterion criterion) {
    int n = points.size();
    int terms = design.size();
    SpatialMixedModel model =
        new SpatialMixedModel(new CovarianceSpace(given, points.diameter(), n), terms, criterion);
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
    LeastSquares ordinary = ordinary(design, response);
    // Fitting the residuals keeps a large mean from costing digits.
    List<double[]> columns =
        Stream.concat(design.stream(), Stream.of(ordinary.residuals(design, response))).toList();
    Likelihood used =
        asked != Likelihood.AUTO
            ? asked
            : n <= EXACT_BY_DEFAULT ? Likelihood.EXACT : Likelihood.VECCHIA;

    List<Whitener> ladder = ladder(points, columns, used);
    double[] optimum =
        model.climb(
            ladder, n <= DENSE_FROM_THE_START ? 4 : 1, used == Likelihood.EXACT ? 2e-3 : 1e-2);
    Profile best =
        model
            .evaluate(ladder.get(ladder.size() - 1), optimum)
            .orElseThrow(
                () ->
                    new InputException(
                        "the covariance matrix is singular, as it is for repeated positions or a"
                            + " smooth model without a nugget; let the nugget be estimated"));
    return new Fit(
        best.effects(ordinary, n),
        new FixedEffects(
            ordinary.coefficients(), ordinary::whiten, ordinary.rss() / (n - terms), n - terms),
        model.space.at(optimum).scaled(best.scale()),
        new LogLikelihood(
            best.logLik(), terms + model.space.estimatedParameters(), best.observations()),
        used);
  }

  static LeastSquares ordinary(List<double[]> design, double[] response) {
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
    return ordinary;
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
      ladder.add(new DenseMatrix(columns).whitener(points));
    }
    return ladder;
  }

  private double[] climb(List<Whitener> ladder, int starts, double tolerance) {
    double[] point =
        Minimiser.fromBest(
                deviance(ladder.get(0)), space.starts(), starts, space.lower(), space.upper(), 1e-4)
            .point();
    for (Whitener closer : ladder.subList(1, ladder.size())) {
      point =
          Minimiser.near(deviance(closer), point, space.lower(), space.upper(), 0.25, tolerance)
              .point();
    }
    return point;
  }

  private ToDoubleFunction<double[]> deviance(Whitener whitener) {
    return point -> Profile.deviance(evaluate(whitener, point));
  }

  private Optional<Profile> evaluate(Whitener whitener, double[] point) {
    return whitener
        .whiten(space.at(point))
        .flatMap(products -> Profile.of(products, terms, criterion, space.hasFreeScale()));
  }
}
