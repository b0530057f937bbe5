package org.windrow.simulator;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * The simulated trial of Evans and others (2020): four rates in two blocks of 30 m strips, on
 * pixels of 10 m, over a field of 2.5 t/ha with an SD of 0.5, a range of 300 m and no nugget.
 *
 * @param responses the true gain at each pixel, in t/ha for each kg/ha
 */
public record EvansTrial(Points points, double[] rates, double[] responses, double[] yields) {

  private static final List<Double> RATES = List.of(0.0, 30.0, 60.0, 100.0);
  private static final int COLUMNS = 24;

  /** The paper does not give it. Its AICc values suggest about 2,000 pixels. */
  private static final int ROWS = 85;

  private static final Points PIXELS = Layouts.grid(COLUMNS, ROWS, 10);

  // With no nugget the finest detail decides, which a sum of waves has too little of. So draws are
  // exact.
  private static final double[] SOIL_FACTOR = factor(300);
  private static final double[] RESPONSE_FACTOR = factor(1000);

  /**
   * With the same response everywhere, or one that varies with a sill of 60 (kg/kg)² and a range of
   * 1 km.
   */
  public static EvansTrial simulate(double meanResponse, boolean varying, long seed) {
    Points points = PIXELS;
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Double> strips = Layouts.randomisedBlocks(RATES, 2, random);
    double[] rates = Stats.tabulate(points.size(), i -> strips.get(i % COLUMNS / 3));
    double[] pattern = varying ? draw(RESPONSE_FACTOR, random) : new double[points.size()];
    double[] responses =
        Stats.tabulate(points.size(), i -> meanResponse + Math.sqrt(60) / 1000 * pattern[i]);
    double[] soil = draw(SOIL_FACTOR, random);

    return new EvansTrial(
        points,
        rates,
        responses,
        Stats.tabulate(points.size(), i -> 2.5 + 0.5 * soil[i] + responses[i] * rates[i]));
  }

  private static double[] factor(double range) {
    int n = PIXELS.size();
    double[] matrix = Stats.tabulate(n * n, k -> Math.exp(-PIXELS.distance(k / n, k % n) / range));
    if (Cholesky.factor(matrix, n) < n) {
      throw new IllegalStateException("an exponential covariance is not singular");
    }
    return matrix;
  }

  private static double[] draw(double[] factor, Random random) {
    int n = PIXELS.size();
    double[] noise = Stats.tabulate(n, i -> random.nextGaussian());
    return Stats.tabulate(n, i -> Cholesky.dot(factor, i * n, noise, 0, i + 1));
  }
}
