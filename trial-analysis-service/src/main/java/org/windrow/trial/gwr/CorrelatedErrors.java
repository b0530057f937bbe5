package org.windrow.trial.gwr;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.windrow.model.Parallel;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.GaussianField;
import org.windrow.spatial.mixed.Vecchia;

/**
 * The variance cᵀΣc of a GWR estimate cᵀy, with Σ from the spatial mixed model. GWR's own residuals
 * would understate Σ, since the local fit absorbs much of the field's variation.
 */
final class CorrelatedErrors {
  private static final int DRAWS_IN_A_BATCH = 128;
  private static final int MANY_POINTS = 20_000;
  private static final int ANCHORS_BLENDED = 4;
  private static final double NEGLIGIBLE_WEIGHT = 1e-3;

  final Covariance covariance;
  final double plotSd;
  private final GaussianField field;
  private final Groups plots;

  CorrelatedErrors(Vecchia vecchia, Covariance covariance, Groups plots, double plotVariance) {
    this.covariance = covariance;
    this.plots = plots;
    plotSd = Math.sqrt(plotVariance);
    field = new GaussianField(vecchia, covariance.shape(), covariance.range());
  }

  double varianceOf(double[] coefficients) {
    double[] byPlot = new double[plots.count()];
    IntStream.range(0, plots.of().length)
        .forEach(i -> byPlot[plots.of()[i]] += plotSd * coefficients[i]);
    return covariance.nugget() * Stats.dot(coefficients, coefficients)
        + covariance.partialSill() * field.varianceOf(coefficients)
        + Stats.dot(byPlot, byPlot);
  }

  /** One seeded draw of the errors. */
  double[] draw(long seed) {
    float[][] shared = shared(1, seed);
    SplittableRandom random = new SplittableRandom(Long.MIN_VALUE + seed);
    return Stats.tabulate(
        shared.length, i -> shared[i][0] + Math.sqrt(covariance.nugget()) * random.nextGaussian());
  }

  /** Draws of all but the nugget, for each point. */
  private float[][] shared(int count, long seed) {
    float[][] draws = field.simulate(count, seed);
    SplittableRandom random = new SplittableRandom(-seed - 1);
    double[] ofPlots = Stats.tabulate(plots.count() * count, k -> plotSd * random.nextGaussian());
    double sd = Math.sqrt(covariance.partialSill());
    for (int i = 0; i < draws.length; i++) {
      for (int draw = 0; draw < count; draw++) {
        draws[i][draw] =
            (float)
                (sd * draws[i][draw] + (plotSd > 0 ? ofPlots[plots.of()[i] * count + draw] : 0));
      }
    }
    return draws;
  }

  /**
   * For each local contrast and any targets, the ratio cᵀΣc / cᵀc. The double sum would be
   * quadratic in a window's points, so it is taken from seeded draws of the errors, at points a
   * fraction of a bandwidth apart, and blended in between.
   */
  List<Function<Points, double[]>> varianceRatios(
      GwrData data, Window window, List<double[]> contrasts) {
    boolean many = data.size() > MANY_POINTS;
    int batches = many ? 2 : 4;
    Points some = data.points().select(Stats.sample(data.size(), 100));
    IntFunction<Window> windows = data.sums().fixed(window, some);
    Points anchors =
        data.points()
            .select(
                data.points()
                    .thinned(
                        (many ? 2 : 1)
                            * Math.max(
                                0.01,
                                Stats.median(
                                    Stats.tabulate(some.size(), i -> windows.apply(i).detail())))));
    LocalFits fits = new LocalFits(data, window, anchors);
    double[][] correlated = new double[contrasts.size()][anchors.size()];
    for (int batch = 0; batch < batches; batch++) {
      float[][] draws = shared(DRAWS_IN_A_BATCH, batch);
      Parallel.blocks(
          anchors.size(),
          16,
          (from, to) ->
              IntStream.range(from, to)
                  .forEach(
                      anchor -> {
                        Moments moments = Moments.of(fits, anchor, draws);
                        for (int c = 0; c < contrasts.size(); c++) {
                          correlated[c][anchor] +=
                              moments.meanSquare(fits.loadings(anchor, contrasts.get(c))) / batches;
                        }
                      }));
    }
    return IntStream.range(0, contrasts.size())
        .mapToObj(
            c -> {
              int[] usable =
                  IntStream.range(0, anchors.size())
                      .filter(fits.determines(contrasts.get(c)))
                      .toArray();
              return blend(anchors.select(usable), Stats.select(correlated[c], usable));
            })
        .toList();
  }

  /** With u = w·(x − mean) in one window: Σ u·e for each draw e, and Σ uuᵀ. */
  private record Moments(float[][] withDraws, double[] squares) {
    static Moments of(LocalFits fits, int anchor, float[][] draws) {
      GwrData data = fits.data;
      int terms = data.terms();
      Window window = data.sums().fixed(fits.window, fits.targets).apply(anchor);
      float[][] withDraws = new float[terms][DRAWS_IN_A_BATCH];
      double[] squares = new double[terms * terms];
      double[] totals = new double[terms];
      double[] u = new double[terms];
      int[] any = {0};
      data.sums()
          .tree()
          .within(
              fits.targets.x()[anchor],
              fits.targets.y()[anchor],
              window.reach(NEGLIGIBLE_WEIGHT),
              (j, squaredDistance) -> {
                double weight = window.weight(squaredDistance);
                for (int a = 0; a < terms; a++) {
                  u[a] = weight * (data.columns().get(a)[j] - fits.means[anchor][a]);
                  add(withDraws[a], (float) u[a], draws[j]);
                  totals[a] += u[a];
                  for (int b = 0; b <= a; b++) {
                    squares[a * terms + b] += u[a] * u[b];
                  }
                }
                any[0] = j;
              });
      // The true coefficients sum to zero. What the cut-off tail leaves would let the field's level
      // in.
      IntStream.range(0, terms).forEach(a -> add(withDraws[a], (float) -totals[a], draws[any[0]]));
      return new Moments(withDraws, squares);
    }

    private static void add(float[] sums, float factor, float[] errors) {
      for (int draw = 0; draw < DRAWS_IN_A_BATCH; draw++) {
        sums[draw] += factor * errors[draw];
      }
    }

    /** Over the draws, the mean of (cᵀe)² / cᵀc. */
    double meanSquare(double[] loadings) {
      double[] estimates = new double[DRAWS_IN_A_BATCH];
      double norm = 0;
      for (int a = 0; a < loadings.length; a++) {
        for (int draw = 0; draw < DRAWS_IN_A_BATCH; draw++) {
          estimates[draw] += loadings[a] * withDraws[a][draw];
        }
        for (int b = 0; b <= a; b++) {
          norm += (a == b ? 1 : 2) * loadings[a] * loadings[b] * squares[a * loadings.length + b];
        }
      }
      return Stats.dot(estimates, estimates) / (DRAWS_IN_A_BATCH * norm);
    }
  }

  private Function<Points, double[]> blend(Points anchors, double[] correlated) {
    KdTree tree = new KdTree(anchors);
    return targets ->
        Parallel.tabulate(
            targets.size(),
            i -> {
              KdTree.Nearest nearest = tree.nearest(ANCHORS_BLENDED);
              int count = nearest.find(targets.x()[i], targets.y()[i]);
              double sum = 0;
              double total = 0;
              for (int rank = 0; rank < count; rank++) {
                double weight = 1 / (1e-6 + Math.pow(nearest.distance(rank), 2));
                sum += weight * correlated[nearest.index(rank)];
                total += weight;
              }
              return covariance.nugget() + sum / total;
            });
  }
}
