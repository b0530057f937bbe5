package org.windrow.simulator;

import java.util.SplittableRandom;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.geometry.Points;

/**
 * A random surface with unit variance and exponential correlation, as a sum of random waves. It
 * shares no method with the analyses, so it can serve as their truth.
 */
public final class RandomField {
  private static final int WAVES = 400;

  private final double[] east = new double[WAVES];
  private final double[] north = new double[WAVES];
  private final double[] phases = new double[WAVES];

  public RandomField(double rangeMetres, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int wave = 0; wave < WAVES; wave++) {
      // The spectrum of the exponential model, sampled in strata so that every scale is present.
      double tail = (wave + 1 - random.nextDouble()) / WAVES;
      double frequency = Math.sqrt(1 / (tail * tail) - 1) / rangeMetres;
      double direction = random.nextDouble(2 * Math.PI);
      east[wave] = frequency * Math.cos(direction);
      north[wave] = frequency * Math.sin(direction);
      phases[wave] = random.nextDouble(2 * Math.PI);
    }
  }

  public double[] at(Points points) {
    double[] values = new double[points.size()];
    Parallel.blocks(
        values.length,
        256,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double sum = 0;
            for (int wave = 0; wave < WAVES; wave++) {
              sum +=
                  Math.cos(east[wave] * points.x()[i] + north[wave] * points.y()[i] + phases[wave]);
            }
            values[i] = sum * Math.sqrt(2.0 / WAVES);
          }
        });
    return values;
  }
}
