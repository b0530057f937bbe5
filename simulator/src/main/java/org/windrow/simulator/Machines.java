package org.windrow.simulator;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * What real spreaders and combines do to a trial. Grain leaves the machine as from a stirred tank,
 * which is not the shape that the analysis assumes.
 *
 * @param smearMetres the SD over which grain is mixed along the pass
 * @param throwMetres the SD of the spreader's throw across it
 * @param passSd of the error that one pass shares and the next does not, in t/ha
 * @param unevenness the SD, over the field, of the logarithm of the noise's SD
 */
public record Machines(double smearMetres, double throwMetres, double passSd, double unevenness) {
  /** Each reading is that of the spot under the antenna, with noise that is the same everywhere. */
  public static final Machines IDEAL = new Machines(0, 0, 0, 0);

  public static final Machines USUAL = new Machines(10, 2, 0.15, 0.4);

  private static final double PASS_ERROR_METRES = 150;
  private static final double UNEVEN_RANGE_METRES = 80;
  private static final double REACH_IN_SMEARS = 7;

  /** The share of a header's ground that was fed from the pass on one side. */
  double spill() {
    return throwMetres / StripTrial.SWATH_METRES / Math.sqrt(2 * Math.PI);
  }

  /** What the sensor sees of the crop that was cut, in passes of so many readings. */
  double[] smeared(double[] cut, int perPass) {
    double steps = smearMetres / StripTrial.STEP_METRES;
    if (steps == 0) {
      return cut;
    }
    // The monitor takes off the mean delay, and leaves the shape.
    int delay = (int) Math.max(0, Math.round(steps - 0.5));
    double[] weights =
        Stats.shares(Stats.tabulate((int) (REACH_IN_SMEARS * steps) + 1, lag -> -lag / steps));
    return Stats.tabulate(
        cut.length,
        i -> {
          int first = i - i % perPass;
          int last = Math.min(cut.length, first + perPass) - 1;
          return Stats.dot(
              weights,
              Stats.tabulate(
                  weights.length, lag -> cut[Math.max(first, Math.min(last, i + delay - lag))]));
        });
  }

  /** An error that drifts slowly along each pass, and starts afresh in the next. */
  double[] passErrors(int readings, int perPass, long seed) {
    SplittableRandom random = new SplittableRandom(seed ^ 0x5EED);
    double kept = Math.exp(-StripTrial.STEP_METRES / PASS_ERROR_METRES);
    double[] errors = new double[readings];
    for (int i = 0; i < readings; i++) {
      double fresh = passSd * random.nextGaussian();
      errors[i] =
          i % perPass == 0 ? fresh : kept * errors[i - 1] + Math.sqrt(1 - kept * kept) * fresh;
    }
    return errors;
  }

  /** By how much the noise is multiplied at each point. */
  double[] noisiness(Points points, long seed) {
    return unevenness == 0
        ? Stats.tabulate(points.size(), i -> 1)
        : Arrays.stream(new RandomField(UNEVEN_RANGE_METRES, ~seed).at(points))
            .map(level -> Math.exp(unevenness * (level - unevenness)))
            .toArray();
  }
}
