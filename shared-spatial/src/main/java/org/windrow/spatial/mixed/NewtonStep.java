package org.windrow.spatial.mixed;

import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;

/**
 * Improves the optimum of a cheap deviance towards that of a dear one, which it calls only a few
 * times.
 */
final class NewtonStep {
  private static final double STEP = 0.05;
  private static final double LONGEST_MOVE = 1;

  private NewtonStep() {}

  /**
   * The dear one's gradient, with the cheap one's curvature times {@code share}, their ratio of
   * terms.
   */
  static double[] from(
      double[] point,
      ToDoubleFunction<double[]> cheap,
      ToDoubleFunction<double[]> dear,
      double share,
      double[] lower,
      double[] upper) {
    int size = point.length;
    BiFunction<Integer, Integer, double[]> moved =
        (a, b) -> Stats.tabulate(size, k -> point[k] + (k == a ? STEP : 0) + (k == b ? STEP : 0));
    double cheapHere = cheap.applyAsDouble(point);
    double[] cheapMoved = Stats.tabulate(size, a -> cheap.applyAsDouble(moved.apply(a, -1)));
    double[] curvature = new double[size * size];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b <= a; b++) {
        curvature[a * size + b] =
            share
                * (cheap.applyAsDouble(moved.apply(a, b))
                    - cheapMoved[a]
                    - cheapMoved[b]
                    + cheapHere)
                / (STEP * STEP);
      }
    }
    double here = dear.applyAsDouble(point);
    double[] descent =
        Stats.tabulate(
            size,
            a ->
                (here - dear.applyAsDouble(moved.apply(a, -1))) / STEP
                    + STEP / 2 * curvature[a * (size + 1)]);
    // Range and sill trade off along a flat ridge, so the step is damped until it is short.
    for (double damping = 1; damping < 1e9; damping *= 4) {
      double[] factor = curvature.clone();
      for (int a = 0; a < size; a++) {
        factor[a * (size + 1)] += damping;
      }
      double[] move = descent.clone();
      if (Cholesky.factor(factor, size) == size) {
        Cholesky.forward(factor, size, move, size);
        Cholesky.backward(factor, size, move, size);
        if (Stats.dot(move, move) <= LONGEST_MOVE * LONGEST_MOVE) {
          double[] next =
              Stats.tabulate(size, a -> Math.max(lower[a], Math.min(upper[a], point[a] + move[a])));
          return dear.applyAsDouble(next) < here ? next : point;
        }
      }
    }
    return point;
  }
}
