package org.windrow.spatial.mixed;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.LmmSettings.Likelihood;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.PointsMemo;

/**
 * Linear models with spatially correlated errors on one set of points. The REML log-likelihood is
 * −½[(n−p) log 2π + log|V| + log|XᵀV⁻¹X| + rᵀV⁻¹r].
 */
public final class SpatialMixedModel {
  /** The most points for which the dense matrix is allowed: 288 MB. */
  private static final int EXACT_LIMIT = 6000;

  private static final int EXACT_BY_DEFAULT = 1000;
  private static final int DENSE_FROM_THE_START = 300;
  private static final int NEIGHBOURS_FOR_A_START = 12;
  private static final int TERMS_FOR_A_SEARCH = 3000;

  /**
   * A gain in deviance that changes no conclusion. Range and sill can trade off for long at less.
   */
  private static final double CLOSE_ENOUGH = 0.1;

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

  private final Points points;
  private final Likelihood likelihood;
  private @Nullable Vecchia vecchia;

  /** Where the last search under some settings ended, which is where the next one starts. */
  private final Map<VariogramSettings, double[]> reached = new HashMap<>();

  /** Arrays are the same only if they are one array. */
  private record Problem(List<List<double[]>> data, VariogramSettings given, Criterion criterion) {}

  private final Map<Problem, double[]> roughOptima = new HashMap<>();

  public SpatialMixedModel(Points points, Likelihood asked) {
    if (asked == Likelihood.EXACT && points.size() > EXACT_LIMIT) {
      throw InputException.of(
              "spatial.too-many-for-exact", "limit", EXACT_LIMIT, "points", points.size())
          .about("lmm", "likelihood");
    }
    this.points = points;
    likelihood =
        asked != Likelihood.AUTO
            ? asked
            : points.size() <= EXACT_BY_DEFAULT ? Likelihood.EXACT : Likelihood.VECCHIA;
  }

  /** For one that needs the covariance of some points, and does not report their likelihood. */
  public static SpatialMixedModel quick(Points points) {
    return new SpatialMixedModel(
        points, points.size() <= DENSE_FROM_THE_START / 2 ? Likelihood.EXACT : Likelihood.VECCHIA);
  }

  public Vecchia vecchia() {
    if (vecchia == null) {
      vecchia = PointsMemo.once(points, Vecchia.class, 150, Vecchia::new);
    }
    return vecchia;
  }

  /** Fits by REML. Covariance parameters that are given stay fixed. */
  public Fit fit(List<double[]> design, double[] response, VariogramSettings given) {
    return new Search(design, response, given, Criterion.REML).fit();
  }

  /** The full likelihood, by which models with different fixed effects can be compared. */
  public LogLikelihood byMl(List<double[]> design, double[] response, VariogramSettings given) {
    return new Search(design, response, given, Criterion.ML).fit().logLik();
  }

  /** The covariance alone, from the likelihood of a few thousand points given their neighbours. */
  public Covariance roughCovariance(
      List<double[]> design, double[] response, VariogramSettings given) {
    return new Search(design, response, given, Criterion.REML).rough();
  }

  /** Whether a fit is so quick that each candidate for the fixed effects can have its own. */
  public boolean isSmall() {
    return likelihood == Likelihood.EXACT && points.size() <= DENSE_FROM_THE_START;
  }

  /**
   * The cross products of the groups' indicators and then the columns, by Vecchia's approximation.
   */
  public CrossProducts products(Groups groups, List<double[]> columns, Covariance covariance) {
    return vecchia().products(groups, columns, covariance);
  }

  static LeastSquares ordinary(List<double[]> design, double[] response) {
    LeastSquares ordinary =
        LeastSquares.fit(design, response).orElseThrow(SpatialMixedModel::collinear);
    if (ordinary.rss() == 0) {
      throw InputException.of("spatial.constant");
    }
    return ordinary;
  }

  public static InputException collinear() {
    return InputException.of("spatial.collinear");
  }

  public static InputException singular() {
    return InputException.of("spatial.singular");
  }

  /** Climbs ever closer and dearer likelihoods. Each gives the next its starting point. */
  private final class Search {
    private final CovarianceSpace space;
    private final Problem problem;
    private final Criterion criterion;
    private final VariogramSettings given;
    private final int terms;
    private final LeastSquares ordinary;
    private final List<double[]> columns;
    private Vecchia.@Nullable Whiteners whiteners;
    private final Map<Whitener, Map<List<Double>, Optional<Profile>>> seen = new HashMap<>();

    Search(List<double[]> design, double[] response, VariogramSettings given, Criterion criterion) {
      problem = new Problem(List.of(design, List.of(response)), given, criterion);
      this.criterion = criterion;
      this.given = given;
      space = new CovarianceSpace(given, points.diameter(), points.size());
      terms = design.size();
      int needed = terms + space.estimatedParameters() + 2;
      if (points.size() < needed) {
        throw InputException.of(
            "spatial.too-few-points", "needed", needed, "points", points.size());
      }
      ordinary = ordinary(design, response);
      columns = ordinary.withResiduals(design, response);
    }

    Covariance rough() {
      if (likelihood == Likelihood.EXACT) {
        return fit().covariance();
      }
      Whitener some = some(TERMS_FOR_A_SEARCH, Vecchia.NEIGHBOURS);
      double[] point = roughOptimum(some);
      return space
          .at(point)
          .scaled(evaluate(some, point).orElseThrow(SpatialMixedModel::singular).scale());
    }

    Fit fit() {
      int n = points.size();
      Whitener whole =
          likelihood == Likelihood.EXACT
              ? new DenseMatrix(columns).whitener(points)
              : approximate(1, Vecchia.NEIGHBOURS);
      double[] optimum;
      if (isSmall()) {
        optimum =
            Minimiser.fromBest(
                    deviance(whole), space.starts(), 4, space.lower(), space.upper(), 1e-4)
                .point();
      } else if (likelihood == Likelihood.EXACT) {
        optimum = refine(whole, climb(some(n, Vecchia.NEIGHBOURS)), 2e-3, CLOSE_ENOUGH / 10);
      } else if (n < 2 * TERMS_FOR_A_SEARCH) {
        optimum = climb(whole);
      } else {
        Whitener some = some(TERMS_FOR_A_SEARCH, Vecchia.NEIGHBOURS);
        double[] near = roughOptimum(some);
        optimum =
            NewtonStep.from(
                near,
                deviance(some),
                deviance(whole),
                (double) n / evaluate(some, near).map(Profile::observations).orElse(n),
                space.lower(),
                space.upper());
      }
      Profile best = evaluate(whole, optimum).orElseThrow(SpatialMixedModel::singular);
      return new Fit(
          best.effects(ordinary, n),
          new FixedEffects(
              ordinary.coefficients(), ordinary::whiten, ordinary.rss() / (n - terms), n - terms),
          space.at(optimum).scaled(best.scale()),
          new LogLikelihood(
              best.logLik(), terms + space.estimatedParameters(), best.observations()),
          likelihood);
    }

    private Whitener approximate(int stride, int neighbours) {
      if (whiteners == null) {
        whiteners = vecchia().whiteners(columns);
      }
      return whiteners.of(stride, neighbours);
    }

    /**
     * The likelihood of about so many points, or of more if a rare treatment has none among them.
     */
    private Whitener some(int count, int neighbours) {
      for (int stride = points.size() / count; stride > 1; stride /= 4) {
        Whitener some = approximate(stride, neighbours);
        if (some.whiten(
                new Covariance(CorrelationFunction.of(CovarianceModel.EXPONENTIAL), 1, 0, 1))
            .flatMap(products -> LeastSquares.solve(products.gram(), terms))
            .isPresent()) {
          return some;
        }
      }
      return approximate(1, neighbours);
    }

    private double[] roughOptimum(Whitener some) {
      return roughOptima.computeIfAbsent(problem, key -> climb(some));
    }

    private double[] climb(Whitener last) {
      double[] start = reached.get(given);
      if (start == null) {
        ToDoubleFunction<double[]> rough =
            deviance(some(TERMS_FOR_A_SEARCH, NEIGHBOURS_FOR_A_START));
        start =
            space.startsBySmoothness().stream()
                .map(
                    starts ->
                        Minimiser.fromBest(
                                rough, starts, 1, space.lower(), space.upper(), 0.1, CLOSE_ENOUGH)
                            .point())
                .min(Comparator.comparingDouble(deviance(last)))
                .orElseThrow();
      }
      double[] point = refine(last, start, 0.02, CLOSE_ENOUGH);
      reached.put(given, point);
      return point;
    }

    private double[] refine(Whitener whitener, double[] start, double tolerance, double leastGain) {
      return Minimiser.near(
              deviance(whitener), start, space.lower(), space.upper(), 0.3, tolerance, leastGain)
          .point();
    }

    private ToDoubleFunction<double[]> deviance(Whitener whitener) {
      return point -> Profile.deviance(evaluate(whitener, point));
    }

    private Optional<Profile> evaluate(Whitener whitener, double[] point) {
      return seen.computeIfAbsent(whitener, key -> new HashMap<>())
          .computeIfAbsent(
              Stats.boxed(point),
              key ->
                  whitener
                      .whiten(space.at(point))
                      .flatMap(
                          products ->
                              Profile.of(products, terms, criterion, space.hasFreeScale())));
    }
  }
}
