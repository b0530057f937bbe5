package org.windrow.trial.gwr;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.runtime.Cancellation;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/** Weighted sums of columns over the points around each target: the whole cost of GWR. */
final class KernelSums {
  private static final double NEGLIGIBLE_WEIGHT = 1e-9;

  /** So many pairs summed directly take as long as one source on the lattice. */
  private static final double PAIRS_FOR_A_SOURCE = 40;

  private final Points sources;
  private final KdTree tree;

  KernelSums(Points sources) {
    this.sources = sources;
    tree = new KdTree(sources);
  }

  KdTree tree() {
    return tree;
  }

  /** The window in metres at each target, for one thread. */
  IntFunction<Window> fixed(Window window, Points targets) {
    if (!window.adaptive()) {
      return target -> window;
    }
    KdTree.Nearest nearest = tree.nearest((int) Math.round(window.bandwidth()));
    return target ->
        new Window(
            window.kernel(),
            Math.max(
                1e-6, nearest.distance(nearest.find(targets.x()[target], targets.y()[target]) - 1)),
            false);
  }

  /** Σ w·column for each column and target. */
  double[][] weighted(Window window, Points targets, double[]... columns) {
    return powerWeighted(1, window, targets, columns);
  }

  /** Σ w²·column for each column and target. */
  double[][] squareWeighted(Window window, Points targets, double[]... columns) {
    return powerWeighted(2, window, targets, columns);
  }

  /**
   * The transpose of {@link #weighted} at the points themselves. It differs only where windows do.
   */
  double[][] spreadBack(Window window, double[]... columns) {
    if (!window.adaptive()) {
      return weighted(window, sources, columns);
    }
    double[][] sums = new double[columns.length][sources.size()];
    IntFunction<Window> windows = fixed(window, sources);
    IntStream.range(0, sources.size())
        .forEach(
            centre -> {
              Cancellation.check();
              Window own = windows.apply(centre);
              tree.within(
                  sources.x()[centre],
                  sources.y()[centre],
                  own.reach(NEGLIGIBLE_WEIGHT),
                  (other, squaredDistance) -> {
                    double weight = own.weight(squaredDistance);
                    for (int c = 0; c < columns.length; c++) {
                      sums[c][other] += weight * columns[c][centre];
                    }
                  });
            });
    return sums;
  }

  private double[][] powerWeighted(int power, Window window, Points targets, double[][] columns) {
    double negligible = power == 1 ? NEGLIGIBLE_WEIGHT : Math.sqrt(NEGLIGIBLE_WEIGHT);
    if (window.kernel() == GwrSettings.Kernel.GAUSSIAN && !window.adaptive()) {
      GaussTransform transform =
          new GaussTransform(sources, targets, window.bandwidth() / Math.sqrt(power));
      // The lattice costs as much for a few targets as for all, and a search has only a few.
      boolean few =
          10L * targets.size() < sources.size()
              && targets.size() * tree.meanCountWithin(window.reach(negligible))
                  < PAIRS_FOR_A_SOURCE * sources.size();
      if (transform.isWorthwhile() && !few) {
        return transform.apply(columns);
      }
    }
    double[][] sums = new double[columns.length][targets.size()];
    Parallel.blocks(
        targets.size(),
        64,
        (from, to) -> {
          IntFunction<Window> windows = fixed(window, targets);
          KdTree.Around around = new KdTree.Around();
          for (int target = from; target < to; target++) {
            Window own = windows.apply(target);
            double x = targets.x()[target];
            double y = targets.y()[target];
            double[] totals = new double[columns.length];
            tree.gather(x, y, own.reach(negligible), around);
            for (int k = 0; k < around.size(); k++) {
              double weight = own.weight(around.squaredDistance(k, x, y));
              weight *= power == 1 ? 1 : weight;
              for (int c = 0; c < totals.length; c++) {
                totals[c] += weight * columns[c][around.index(k)];
              }
            }
            for (int c = 0; c < totals.length; c++) {
              sums[c][target] = totals[c];
            }
          }
        });
    return sums;
  }
}
