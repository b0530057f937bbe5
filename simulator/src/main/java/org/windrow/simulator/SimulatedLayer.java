package org.windrow.simulator;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.windrow.model.field.Anisotropy;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * A variable that can be read anywhere: 10, plus a random surface with variance 1, a slope and
 * noise.
 *
 * @param slope its rise for each metre east
 */
public record SimulatedLayer(
    double rangeMetres, double noiseSd, Anisotropy anisotropy, double slope, long seed) {
  public SimulatedLayer(double rangeMetres, double noiseSd, long seed) {
    this(rangeMetres, noiseSd, Anisotropy.NONE, 0, seed);
  }

  /** Other points get other noise. */
  public double[] read(Points points) {
    double[] surface = new RandomField(rangeMetres, seed).at(points.stretched(anisotropy));
    SplittableRandom random = new SplittableRandom(31 * seed + Arrays.hashCode(points.x()));
    return Stats.tabulate(
        points.size(),
        i ->
            10
                + surface[i]
                + slope * (points.x()[i] - Layouts.WEST)
                + noiseSd * random.nextGaussian());
  }
}
