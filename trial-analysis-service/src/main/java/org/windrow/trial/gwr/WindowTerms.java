package org.windrow.trial.gwr;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.windrow.spatial.FloatRows;
import org.windrow.spatial.geometry.KdTree;

/** The terms u = w·(x − mean) of the points in one window at a time, for one thread. */
final class WindowTerms {
  private static final double NEGLIGIBLE_WEIGHT = 1e-3;

  private final LocalFits fits;
  private final IntFunction<Window> windows;
  private final double[][] columns;
  private final float[][] terms;
  private final KdTree.Around around = new KdTree.Around();
  private int[] points = new int[1024];
  private int count;

  WindowTerms(LocalFits fits) {
    this.fits = fits;
    windows = fits.data.sums().fixed(fits.window, fits.targets);
    columns = fits.data.columns().toArray(double[][]::new);
    terms = new float[columns.length][points.length];
  }

  /** Moves to a target's window, and returns Σ uuᵀ. */
  double[] gather(int target) {
    Window window = windows.apply(target);
    double[] means = fits.means(target);
    double[] squares = new double[columns.length * columns.length];
    double[] totals = new double[columns.length];
    double[] u = new double[columns.length];
    count = 0;
    double x = fits.targets.x()[target];
    double y = fits.targets.y()[target];
    fits.data.sums().tree().gather(x, y, window.reach(NEGLIGIBLE_WEIGHT), around);
    for (int k = 0; k < around.size(); k++) {
      int j = around.index(k);
      double weight = window.weight(around.squaredDistance(k, x, y));
      for (int a = 0; a < u.length; a++) {
        u[a] = weight * (columns[a][j] - means[a]);
        totals[a] += u[a];
        for (int b = 0; b <= a; b++) {
          squares[a * u.length + b] += u[a] * u[b];
        }
      }
      add(j, u);
    }
    // The true coefficients sum to zero. What the cut-off tail leaves would let the field's level
    // in.
    add(count == 0 ? 0 : points[count - 1], Arrays.stream(totals).map(total -> -total).toArray());
    return squares;
  }

  private void add(int point, double[] u) {
    if (count == points.length) {
      points = Arrays.copyOf(points, 2 * count);
      Arrays.setAll(terms, a -> Arrays.copyOf(terms[a], points.length));
    }
    for (int a = 0; a < u.length; a++) {
      terms[a][count] = (float) u[a];
    }
    points[count++] = point;
  }

  /** Σ u·e for each draw e of the errors. */
  float[] withDraws(int term, float[][] draws) {
    float[] sums = new float[draws[0].length];
    FloatRows.addUp(terms[term], 0, points, count, draws, sums);
    return sums;
  }
}
