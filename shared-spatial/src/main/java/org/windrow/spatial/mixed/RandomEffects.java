package org.windrow.spatial.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;

/**
 * A linear model with sets of independent random coefficients, each set with a variance of its own.
 * It works on cross products whose columns are the sets in turn, the fixed effects and the
 * response, so its cost does not grow with the points.
 */
public final class RandomEffects {
  private static final double LEAST_LOG_RATIO = -14;
  private static final double MOST_LOG_RATIO = 18;

  /**
   * A fit.
   *
   * @param effects all coefficients, with the covariance σ²(CᵀC + Λ)⁻¹
   * @param ratios of each set's variance to {@code scale}, which is σ²
   */
  public record Fit(FixedEffects effects, double[] ratios, double scale, LogLikelihood logLik) {}

  private RandomEffects() {}

  /** Empty if the fixed columns are collinear, or fit the response exactly. */
  public static Optional<Fit> fit(CrossProducts products, int[] sets, Criterion criterion) {
    // In these units, 0 makes a coefficient about as large as its standard error.
    double[] units = new double[sets.length];
    for (int set = 0; set < sets.length; set++) {
      int first = Arrays.stream(sets, 0, set).sum();
      double[] diagonal = Stats.tabulate(sets[set], k -> products.at(first + k, first + k));
      units[set] = 1 / Math.max(1e-200, Stats.mean(diagonal));
    }
    Function<double[], Optional<Fit>> fitAt =
        logs -> {
          double[] ratios = Stats.tabulate(sets.length, set -> units[set] * Math.exp(logs[set]));
          return at(products, sets, ratios, criterion);
        };
    List<double[]> starts =
        IntStream.range(0, (int) Math.pow(3, sets.length))
            .mapToObj(
                k ->
                    Stats.tabulate(
                        sets.length, set -> 4 * (Math.floorDiv(k, (int) Math.pow(3, set)) % 3) - 2))
            .toList();
    ToDoubleFunction<double[]> deviance =
        logs ->
            fitAt
                .apply(logs)
                .map(fit -> -2 * fit.logLik().value())
                .orElse(Double.POSITIVE_INFINITY);
    double[] lower = Stats.tabulate(sets.length, set -> LEAST_LOG_RATIO);
    double[] upper = Stats.tabulate(sets.length, set -> MOST_LOG_RATIO);
    return fitAt.apply(
        Minimiser.fromBest(deviance, starts, Math.max(1, sets.length), lower, upper, 1e-2).point());
  }

  /** The fit at given ratios. */
  public static Optional<Fit> at(
      CrossProducts products, int[] sets, double[] ratios, Criterion criterion) {
    int random = Arrays.stream(sets).sum();
    int terms = products.size() - 1;
    int fixed = terms - random;
    int observations = products.points() - (criterion == Criterion.REML ? fixed : 0);
    double logRatios =
        IntStream.range(0, sets.length).mapToDouble(set -> sets[set] * Math.log(ratios[set])).sum();
    return LeastSquares.solve(penalised(products, sets, ratios), terms)
        .filter(fit -> fit.rss() > 0 && products.points() > fixed)
        .map(
            fit -> {
              double scale = fit.rss() / observations;
              double logLik =
                  -0.5
                      * (observations * (Math.log(2 * Math.PI * scale) + 1)
                          + products.logDeterminant()
                          + logRatios
                          + fit.logDeterminant(criterion == Criterion.REML ? terms : random));
              return new Fit(
                  new FixedEffects(
                      fit.coefficients(), fit::whiten, scale, products.points() - fixed),
                  ratios,
                  scale,
                  new LogLikelihood(logLik, fixed + sets.length + 1, observations));
            });
  }

  /** The lower triangle of the cross products, with Λ added. */
  public static double[] penalised(CrossProducts products, int[] sets, double[] ratios) {
    double[] gram = products.gram().clone();
    int column = 0;
    for (int set = 0; set < sets.length; set++) {
      for (int k = 0; k < sets[set]; k++) {
        gram[column++ * (products.size() + 1)] += 1 / ratios[set];
      }
    }
    return gram;
  }
}
