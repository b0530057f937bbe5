package org.windrow.trial.gwr;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Memory;
import org.windrow.model.runtime.Parallel;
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
  private static final int FEWEST_DRAWS_AT_ONCE = 16;

  /** Bytes for each point. A draw takes four of them. */
  private static final long HEAP_FOR_A_DRAW = 18;

  final Covariance covariance;
  final double plotSd;
  private final GaussianField field;
  private final Groups plots;

  CorrelatedErrors(Vecchia vecchia, Covariance covariance, Groups plots, double plotVariance) {
    this.covariance = covariance;
    this.plots = plots;
    plotSd = Math.sqrt(plotVariance);
    field = new GaussianField(vecchia, covariance.function(), covariance.range());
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
    float[][] shared = shared(1, seed, 0, 1);
    SplittableRandom random = new SplittableRandom(Long.MIN_VALUE + seed);
    return Stats.tabulate(
        shared.length, i -> shared[i][0] + Math.sqrt(covariance.nugget()) * random.nextGaussian());
  }

  /**
   * For each point, draws of all but the nugget: of so many, only {@code kept} from the {@code
   * first} on.
   */
  private float[][] shared(int count, long seed, int first, int kept) {
    float[][] draws = field.simulate(count, seed, first, kept);
    SplittableRandom random = new SplittableRandom(-seed - 1);
    double[] ofPlots = Stats.tabulate(plots.count() * count, k -> plotSd * random.nextGaussian());
    double sd = Math.sqrt(covariance.partialSill());
    for (int i = 0; i < draws.length; i++) {
      for (int draw = 0; draw < kept; draw++) {
        draws[i][draw] =
            (float)
                (sd * draws[i][draw]
                    + (plotSd > 0 ? ofPlots[plots.of()[i] * count + first + draw] : 0));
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
    double detail = Stats.median(Stats.tabulate(some.size(), i -> windows.apply(i).detail()));
    Points anchors =
        data.points().select(data.points().thinned((many ? 2 : 1) * Math.max(0.01, detail)));
    LocalFits fits = new LocalFits(data, window, anchors);
    double[][] correlated = new double[contrasts.size()][anchors.size()];
    // Where all the draws fit, they are made side by side and each window is walked once.
    int together =
        Memory.has(HEAP_FOR_A_DRAW * data.size() * DRAWS_IN_A_BATCH * batches) ? batches : 1;
    for (int first = 0; first < batches; first += together) {
      for (Moments[] batch : moments(fits, first, together)) {
        for (int anchor = 0; anchor < batch.length; anchor++) {
          for (int c = 0; c < contrasts.size(); c++) {
            correlated[c][anchor] +=
                batch[anchor].meanSquare(fits.loadings(anchor, contrasts.get(c))) / batches;
          }
        }
      }
    }
    return IntStream.range(0, contrasts.size())
        .mapToObj(
            c -> {
              int[] usable = Stats.where(anchors.size(), fits.determines(contrasts.get(c)));
              return blend(anchors.select(usable), Stats.select(correlated[c], usable));
            })
        .toList();
  }

  /**
   * For each of some batches, those of every anchor. A batch that does not fit is drawn a slice at
   * a time.
   */
  private Moments[][] moments(LocalFits fits, int firstBatch, int batches) {
    int terms = fits.data.terms();
    Moments[][] moments = new Moments[batches][fits.targets.size()];
    for (Moments[] batch : moments) {
      Arrays.setAll(
          batch,
          anchor -> new Moments(new float[terms][DRAWS_IN_A_BATCH], new double[terms * terms]));
    }
    int slice = DRAWS_IN_A_BATCH;
    while (slice > FEWEST_DRAWS_AT_ONCE
        && !Memory.has(HEAP_FOR_A_DRAW * fits.data.size() * slice)) {
      slice /= 2;
    }
    int kept = slice;
    for (int next = 0; next < DRAWS_IN_A_BATCH; next += kept) {
      int first = next;
      List<float[][]> draws =
          Parallel.list(
              batches, batch -> shared(DRAWS_IN_A_BATCH, firstBatch + batch, first, kept));
      Parallel.blocks(
          fits.targets.size(),
          16,
          (from, to) -> {
            WindowTerms window = new WindowTerms(fits);
            for (int anchor = from; anchor < to; anchor++) {
              double[] squares = window.gather(anchor);
              for (int batch = 0; batch < batches; batch++) {
                System.arraycopy(squares, 0, moments[batch][anchor].squares(), 0, squares.length);
                for (int term = 0; term < terms; term++) {
                  System.arraycopy(
                      window.withDraws(term, draws.get(batch)),
                      0,
                      moments[batch][anchor].withDraws()[term],
                      first,
                      kept);
                }
              }
            }
          });
    }
    return moments;
  }

  /** With u = w·(x − mean) in one window: Σ u·e for each draw e, and Σ uuᵀ. */
  private record Moments(float[][] withDraws, double[] squares) {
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
