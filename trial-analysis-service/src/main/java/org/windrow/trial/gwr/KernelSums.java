package org.windrow.trial.gwr;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.windrow.model.field.GwrSettings;
import org.windrow.spatial.Parallel;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/** Weighted sums of columns over the points around each target: the whole cost of GWR. */
final class KernelSums {
  private static final double NEGLIGIBLE_WEIGHT = 1e-9;

  private final Points sources;
  private final KdTree tree;

  KernelSums(Points sources) {
    this.sources = sources;
    tree = new KdTree(sources);
  }

  KdTree tree() {
    return tree;
  }

  /** Σ w·column for each column and target. */
  double[][] weighted(Window window, Points targets, double[]... columns) {
    if (window.kernel() == GwrSettings.Kernel.GAUSSIAN) {
      GaussTransform transform = new GaussTransform(sources, targets, window.bandwidth());
      if (transform.isWorthwhile()) {
        return transform.apply(columns);
      }
    }
    return direct(window::weight, window.reach(NEGLIGIBLE_WEIGHT), targets, columns);
  }

  /** Σ w²·column for each column and target. */
  double[][] squareWeighted(Window window, Points targets, double[]... columns) {
    if (window.kernel() == GwrSettings.Kernel.GAUSSIAN) {
      return weighted(
          new Window(window.kernel(), window.bandwidth() / Math.sqrt(2)), targets, columns);
    }
    return direct(
        squared -> Math.pow(window.weight(squared), 2),
        window.reach(Math.sqrt(NEGLIGIBLE_WEIGHT)),
        targets,
        columns);
  }

  private double[][] direct(
      DoubleUnaryOperator weight, double reach, Points targets, double[][] columns) {
    double[][] sums = new double[columns.length][targets.size()];
    Parallel.blocks(
        targets.size(),
        64,
        (from, to) ->
            IntStream.range(from, to)
                .forEach(
                    target -> {
                      double[] own = new double[columns.length];
                      tree.within(
                          targets.x()[target],
                          targets.y()[target],
                          reach,
                          (source, squaredDistance) -> {
                            double w = weight.applyAsDouble(squaredDistance);
                            for (int c = 0; c < own.length; c++) {
                              own[c] += w * columns[c][source];
                            }
                          });
                      for (int c = 0; c < own.length; c++) {
                        sums[c][target] = own[c];
                      }
                    }));
    return sums;
  }
}
