package org.windrow.trial.replanting;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.CrossProducts;
import org.windrow.spatial.mixed.FixedEffects;

/** The smooth surface that best explains how plots of one batch differ, for one σ and any η. */
final class FieldEffect {
  /**
   * A solution of (KHK + ηD)γ = KHE.
   *
   * @param cvSquares the mean squared error of each replicated plot, predicted without it
   */
  record Fit(
      FieldEffect model,
      double eta,
      double[] coefficients,
      double[] factor,
      double cvSquares,
      double residualVariance) {
    /** The variance of a sum of the coefficients, in units of the residual variance. */
    double varianceOf(double[] row) {
      double[] white = row.clone();
      Cholesky.forward(factor, row.length, white, row.length);
      return Stats.dot(white, white);
    }
  }

  final double sigma;
  final GaussianBasis basis;
  final double[][] rows;
  private final double[][] centred;
  private final double[] deviations;
  private final int[] replicates;
  private final double[] gram;
  private final int batches;

  FieldEffect(Points plots, double[] values, Groups batches, double sigma) {
    this.sigma = sigma;
    this.batches = batches.count();
    basis = new GaussianBasis(plots, sigma);
    rows = basis.at(plots);
    centred = new double[rows.length][];
    deviations = new double[rows.length];
    replicates = new int[rows.length];
    for (int[] batch : batches.members()) {
      double[] meanRow = meanRow(batch);
      double mean = Stats.mean(Stats.select(values, batch));
      for (int i : batch) {
        centred[i] = FixedEffects.less(rows[i], meanRow);
        deviations[i] = values[i] - mean;
        replicates[i] = batch.length;
      }
    }
    gram =
        CrossProducts.of(
                IntStream.range(0, basis.size())
                    .mapToObj(k -> Stats.tabulate(rows.length, i -> centred[i][k]))
                    .toList())
            .gram();
  }

  double[] meanRow(int[] plots) {
    return Stats.combine(
        Arrays.stream(plots).mapToObj(i -> rows[i]).toArray(double[][]::new),
        Stats.tabulate(plots.length, k -> 1.0 / plots.length));
  }

  Optional<Fit> fit(double eta) {
    int size = basis.size();
    double[] factor = gram.clone();
    IntStream.range(0, size).forEach(k -> factor[k * (size + 1)] += eta);
    if (Cholesky.factor(factor, size) < size) {
      return Optional.empty();
    }
    double[] coefficients = Stats.combine(centred, deviations);
    Cholesky.forward(factor, size, coefficients, size);
    Cholesky.backward(factor, size, coefficients, size);
    Fit bare = new Fit(this, eta, coefficients, factor, 0, 0);
    double[] sums =
        Parallel.sum(
            rows.length,
            32,
            4,
            (from, to, block) -> {
              for (int i = from; i < to; i++) {
                if (replicates[i] > 1) {
                  double leverage = bare.varianceOf(centred[i]);
                  double residual = deviations[i] - Stats.dot(centred[i], coefficients);
                  block[0] += Math.pow(residual / (1 - 1.0 / replicates[i] - leverage), 2);
                  block[1]++;
                  block[2] += residual * residual;
                  block[3] += leverage;
                }
              }
            });
    return Optional.of(
        new Fit(
            this,
            eta,
            coefficients,
            factor,
            sums[0] / sums[1],
            sums[2] / Math.max(1, rows.length - batches - sums[3])));
  }
}
