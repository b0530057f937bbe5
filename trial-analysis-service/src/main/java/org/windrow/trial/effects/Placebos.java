package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.result.Blur;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.trial.footprint.Footprint;
import org.windrow.trial.footprint.Stations;

/**
 * Designs that were never laid out: other values for the same plots, as the combine would have
 * recorded them. What they seem to gain shows how far this field's errors can mislead.
 */
final class Placebos {

  /** How many plots' worth of trust the errors' model gets before the placebos are heard. */
  private static final double MODEL_FREEDOM = 4;

  /** By how much the model's variances must be multiplied, and how well that is known. */
  record Calibration(double scale, double freedom) {}

  private final Footprint footprint;
  private final Groups plots;
  private final int[] left;
  private final int[] right;

  /** Takes each reading's plot. */
  Placebos(Footprint footprint, Groups plotsOfReadings) {
    this.footprint = footprint;
    int[] readings = footprint.stations().readings();
    plots = Groups.byKey(readings.length, station -> plotsOfReadings.of()[readings[station]]);
    left = plotsBeside(1);
    right = plotsBeside(-1);
  }

  private int[] plotsBeside(int side) {
    Stations stations = footprint.stations();
    return stations.length() == 0
        ? plots.of()
        : Arrays.stream(stations.points().nearestTo(footprint.beside(side)))
            .map(station -> plots.of()[station])
            .toArray();
  }

  /** Each station's plot. */
  Groups plots() {
    return plots;
  }

  /** From a value for each plot to what the stations would record of it. */
  UnaryOperator<double[]> recorder(Blur blur) {
    UnaryOperator<double[]> smear = footprint.smear(blur.along(), blur.shift());
    double header = Stats.median(footprint.stations().widths());
    // The share of the header's crop that was fed from one side.
    double spill =
        header == 0 ? 0 : Math.min(1.0 / 3, blur.across() / header / Math.sqrt(2 * Math.PI));
    return values ->
        smear.apply(
            Stats.tabulate(
                left.length,
                i ->
                    (1 - 2 * spill) * values[plots.of()[i]]
                        + spill * (values[left[i]] + values[right[i]])));
  }

  /** Compares the placebos' effects on a fit's residuals with the variance that the fit expects. */
  Calibration calibrate(
      Blur blur, Innovations innovations, Regression fit, int mostFreedom, int draws) {
    UnaryOperator<double[]> recorder = recorder(blur);
    double[] residuals = fit.residuals();
    double[] sums =
        Parallel.sum(
            draws,
            Innovations.AT_ONCE,
            3,
            (from, to, block) -> {
              SplittableRandom random = new SplittableRandom(from);
              Stream<double[]> drawn =
                  IntStream.range(from, to)
                      .mapToObj(
                          draw -> Stats.tabulate(plots.count(), plot -> random.nextGaussian()));
              for (double[] placebo : innovations.of(drawn.map(recorder).toList())) {
                double information = fit.unexplained(placebo);
                block[0] += Math.pow(Stats.dot(placebo, residuals), 2) / draws;
                block[1] += information / draws;
                block[2] += information * information / draws;
              }
            });
    double expected = fit.rss() / fit.freedom();
    if (mostFreedom < 1 || !(sums[2] > sums[1] * sums[1])) {
      return new Calibration(expected, MODEL_FREEDOM);
    }
    // Satterthwaite's: the information is a weighted sum of chi-squares, as is the squared score.
    double freedom =
        Math.min(mostFreedom, 1 / (1.0 / draws + (sums[2] / (sums[1] * sums[1]) - 1) / 2));
    double found = sums[0] / sums[1];
    // Real ground is more often worse than the model than better, so the model only ever raises it.
    return new Calibration(
        Math.max(found, (MODEL_FREEDOM * expected + freedom * found) / (MODEL_FREEDOM + freedom)),
        Math.min(fit.freedom(), MODEL_FREEDOM + freedom));
  }
}
