package org.windrow.trial.curves;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.CurvesSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.result.GibbsSummary;
import org.windrow.model.runtime.Cancellation;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.Criterion;
import org.windrow.spatial.mixed.CrossProducts;
import org.windrow.spatial.mixed.RandomEffects;
import org.windrow.trial.design.TrialPoints;

/**
 * Holan's Bayesian fit of the response curves, which allows for the uncertainty of the smoothing
 * too.
 */
public final class GibbsSampler {
  private static final int DEFAULT_CHAINS = 4;
  private static final int DEFAULT_ITERATIONS = 3000;
  private static final int DRAWS_MAPPED = 500;

  /**
   * The shape of each variance's inverse gamma prior, and its scale in units of the residual
   * variance.
   */
  private static final double PRIOR = 0.1;

  private static final List<String> QUANTITIES =
      List.of(
          "residualSd",
          "splineSd.0",
          "splineSd.1",
          "splineSd.2",
          "meanBaseYield",
          "maxYieldRateOfTheMeanCurve");

  /** The trace of each quantity, and a thinned series of the coefficients. */
  private record Chain(double[][] traces, List<double[]> coefficients) {}

  private final CurveModel model;
  private final RandomEffects.Fit start;
  private final double[] meanTerms;
  private final double priorScale;

  private GibbsSampler(CurveModel model, double[][] terms) {
    this.model = model;
    start = model.fit(Criterion.REML);
    meanTerms = Stats.combine(terms, Stats.tabulate(terms.length, cell -> 1.0 / terms.length));
    priorScale = PRIOR * start.scale();
  }

  public static Document run(
      TrialPoints trial, CurvesSettings settings, Grid grid, DoubleConsumer progress) {
    CurvesSettings.Gibbs given = requireNonNull(settings.gibbs());
    int count = requireNonNullElse(given.chains(), DEFAULT_CHAINS);
    int iterations = requireNonNullElse(given.iterations(), DEFAULT_ITERATIONS);
    int burnIn = requireNonNullElse(given.burnIn(), iterations / 4);
    CurveModel model = new CurveModel(trial, settings);
    Points cells = model.basis.scaled(grid.centres());
    GibbsSampler sampler =
        new GibbsSampler(
            model,
            Arrays.stream(Stats.sample(grid.size(), 2000))
                .mapToObj(cell -> model.terms(cells.x()[cell], cells.y()[cell], 0))
                .toArray(double[][]::new));
    AtomicInteger done = new AtomicInteger();
    int thinning = Math.max(1, count * (iterations - burnIn) / DRAWS_MAPPED);
    Runnable step = () -> progress.accept((double) done.incrementAndGet() / (count * iterations));
    List<Chain> chains =
        Parallel.list(count, seed -> sampler.sample(seed, iterations, burnIn, thinning, step));
    Map<String, GibbsSummary.Posterior> quantities = new LinkedHashMap<>();
    for (String name : QUANTITIES) {
      int q = QUANTITIES.indexOf(name);
      quantities.put(
          name, Convergence.of(chains.stream().map(chain -> chain.traces()[q]).toList()));
    }
    boolean converged =
        quantities.values().stream()
            .allMatch(posterior -> posterior.rHat() < 1.05 && posterior.effectiveDraws() >= 100);
    return Document.of(
            new GibbsSummary(
                new CurvesSettings.Gibbs(count, iterations, burnIn),
                converged,
                quantities,
                converged ? List.of() : List.of(Fact.of("check.not-converged"))))
        .with(
            "gibbs.csv",
            sampler.map(
                grid,
                cells,
                chains.stream().flatMap(chain -> chain.coefficients().stream()).toList()));
  }

  private Chain sample(int seed, int iterations, int burnIn, int thinning, Runnable step) {
    RandomDataGenerator random = new RandomDataGenerator(new Well19937c(seed + 1));
    DoubleBinaryOperator variance =
        (count, squares) -> (priorScale + squares / 2) / random.nextGamma(PRIOR + count / 2, 1);
    CrossProducts products = model.products;
    int size = products.size();
    int terms = size - 1;
    int knots = model.basis.size();
    // Chains start far apart, or their agreement would show nothing.
    double[] ratios =
        Arrays.stream(start.ratios())
            .map(ratio -> Math.max(ratio, PRIOR) * Math.exp(random.nextUniform(-3, 3)))
            .toArray();
    double scale = start.scale();
    Chain chain = new Chain(new double[QUANTITIES.size()][iterations - burnIn], new ArrayList<>());
    for (int iteration = -burnIn; iteration < iterations - burnIn; iteration++) {
      Cancellation.check();
      double[] factor = RandomEffects.penalised(products, model.sets(), ratios);
      if (Cholesky.factor(factor, size) < size) {
        throw InputException.of("check.sampler-singular").about("curves", "knots");
      }
      double sd = Math.sqrt(scale);
      double[] noise = Stats.tabulate(terms, k -> sd * random.nextGaussian(0, 1));
      double[] coefficients = Stats.tabulate(terms, k -> factor[terms * size + k] + noise[k]);
      Cholesky.backward(factor, size, coefficients, terms);
      double[] squares =
          Stats.tabulate(
              CurveModel.POWERS,
              power ->
                  Cholesky.dot(coefficients, power * knots, coefficients, power * knots, knots));
      // The penalised sum of squares is its least plus that of the noise. The penalty comes off
      // again.
      double rss =
          Math.pow(factor[size * size - 1], 2)
              + Stats.dot(noise, noise)
              - IntStream.range(0, CurveModel.POWERS)
                  .mapToDouble(power -> squares[power] / ratios[power])
                  .sum();
      double next = variance.applyAsDouble(products.points(), rss);
      Arrays.setAll(ratios, power -> variance.applyAsDouble(knots, squares[power]) / next);
      scale = next;
      if (iteration >= 0) {
        double[] curve = model.curve(coefficients, meanTerms);
        double[] values = {
          Math.sqrt(next),
          Math.sqrt(next * ratios[0]),
          Math.sqrt(next * ratios[1]) / model.rateScale,
          Math.sqrt(next * ratios[2]) / Math.pow(model.rateScale, 2),
          curve[0],
          model.bestRate(curve)
        };
        for (int q = 0; q < values.length; q++) {
          chain.traces()[q][iteration] = values[q];
        }
        if (iteration % thinning == 0) {
          chain.coefficients().add(coefficients);
        }
      }
      step.run();
    }
    return chain;
  }

  /** At the first level of any second factor. */
  private Table map(Grid grid, Points cells, List<double[]> draws) {
    IntFunction<double[]> row =
        cell -> {
          double[] terms = model.terms(cells.x()[cell], cells.y()[cell], 0);
          List<double[]> curves = draws.stream().map(draw -> model.curve(draw, terms)).toList();
          double[] bases = curves.stream().mapToDouble(curve -> curve[0]).toArray();
          double[] rates = curves.stream().mapToDouble(model::bestRate).toArray();
          return new double[] {
            Stats.mean(bases),
            Stats.sd(bases),
            Stats.median(rates),
            Stats.quantile(rates, 0.025),
            Stats.quantile(rates, 0.975)
          };
        };
    List<double[]> columns = CurveModel.columns(5, grid.size(), row);
    return grid.table()
        .with("baseYield", columns.get(0))
        .with("baseYieldSd", columns.get(1))
        .with("maxYieldRate", columns.get(2))
        .with("maxYieldRateLower", columns.get(3))
        .with("maxYieldRateUpper", columns.get(4));
  }
}
