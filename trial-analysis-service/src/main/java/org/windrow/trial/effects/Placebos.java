package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.result.Blur;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.trial.footprint.Footprint;
import org.windrow.trial.footprint.Stations;

/**
 * Designs that were never laid out: other values for the same plots or, where those are few, the
 * same design at other positions, each as the combine would have recorded it. What they seem to
 * gain shows how far this field's errors can mislead.
 */
final class Placebos {

  /** How many plots' worth of trust the errors' model gets before the placebos are heard. */
  private static final double MODEL_FREEDOM = 4;

  /** With fewer degrees of freedom among them, plots say too little of how places differ. */
  private static final int FEW_PLOTS = 4;

  /** Of a plan, which lies between a checkerboard and strips. */
  private static final double USUAL_SHARE_BETWEEN_PASSES = 0.5;

  /**
   * By how much the model's variances must be multiplied, and how well that is known.
   *
   * @param ofFurther the same factor for each further set of residuals
   */
  record Calibration(double scale, double freedom, double[] ofFurther) {
    /** What so many plots will make of errors that have this scale, where the model has 1. */
    static Calibration foreseen(double scale, double plotFreedom) {
      return new Calibration(
          weighed(scale, plotFreedom, 1 + USUAL_SHARE_BETWEEN_PASSES),
          MODEL_FREEDOM + plotFreedom,
          new double[0]);
    }
  }

  private final Footprint footprint;
  private final Groups plots;
  private final int[] left;
  private final int[] right;
  private final double shareBetweenPasses;
  private @Nullable ShiftedDesigns shifted;

  /** Takes each reading's plot. */
  Placebos(Footprint footprint, Groups plotsOfReadings) {
    this.footprint = footprint;
    int[] readings = footprint.stations().readings();
    plots = Groups.byKey(readings.length, station -> plotsOfReadings.of()[readings[station]]);
    left = plotsBeside(1);
    right = plotsBeside(-1);
    shareBetweenPasses = shareBetweenPasses();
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

  /**
   * Compares the placebos' effects on a fit's residuals with the variance that the fit expects.
   *
   * @param further other whitened residuals to judge, such as those of past harvests
   */
  Calibration calibrate(
      Blur blur,
      Innovations innovations,
      Regression fit,
      List<double[]> further,
      int plotFreedom,
      int draws) {
    List<double[]> residuals = Stream.concat(Stream.of(fit.residuals()), further.stream()).toList();
    PlaceboSpread spread =
        plotFreedom < FEW_PLOTS && isHarvest()
            ? shifted().spread(blur, innovations, fit, residuals)
            : ofPlots(blur, innovations, fit, residuals, plotFreedom, draws);
    // On real harvests, passes differ about twice as much as the model has it.
    double expected = (1 + shareBetweenPasses) * modelled(innovations, fit);
    if (!(spread.freedom() >= 1)) {
      return new Calibration(expected, MODEL_FREEDOM, new double[0]);
    }
    double found = spread.squares()[0] / spread.information();
    return new Calibration(
        weighed(found, spread.freedom(), expected),
        Math.min(fit.freedom(), MODEL_FREEDOM + spread.freedom()),
        Stats.tabulate(further.size(), k -> spread.squares()[k + 1] / spread.information()));
  }

  /** Of the treatments' variance. It is 1 for strips that the combine followed. */
  private double shareBetweenPasses() {
    if (!isHarvest()) {
      return 0;
    }
    int[] observed = footprint.stations().observed();
    int[] passOf = footprint.stations().passOf();
    List<int[]> passes = Groups.byKey(observed.length, i -> passOf[observed[i]]).members();
    double between = 0;
    double whole = Double.MIN_NORMAL;
    for (double[] level : footprint.cut(0)) {
      double[] own = Stats.centred(Stats.select(level, observed));
      whole += Stats.dot(own, own);
      for (int[] pass : passes) {
        between += pass.length * Math.pow(Stats.mean(Stats.select(own, pass)), 2);
      }
    }
    return between / whole;
  }

  boolean isHarvest() {
    return footprint.stations().length() > 0;
  }

  /** The variance of the whitened errors. A harvest's model allows for more than a fit finds. */
  double modelled(Innovations innovations, Regression fit) {
    return Math.max(fit.rss() / fit.freedom(), isHarvest() ? innovations.variance() : 0);
  }

  /**
   * Real ground is more often worse than the model than better, so the model only ever raises it.
   */
  private static double weighed(double found, double freedom, double expected) {
    return Math.max(
        found, (MODEL_FREEDOM * expected + freedom * found) / (MODEL_FREEDOM + freedom));
  }

  private PlaceboSpread ofPlots(
      Blur blur,
      Innovations innovations,
      Regression fit,
      List<double[]> residuals,
      int plotFreedom,
      int draws) {
    UnaryOperator<double[]> recorder = recorder(blur);
    int count = residuals.size();
    double[] sums =
        Parallel.sum(
            draws,
            Innovations.AT_ONCE,
            count + 2,
            (from, to, block) -> {
              SplittableRandom random = new SplittableRandom(from);
              Stream<double[]> drawn =
                  IntStream.range(from, to)
                      .mapToObj(
                          draw -> Stats.tabulate(plots.count(), plot -> random.nextGaussian()));
              for (double[] placebo : innovations.of(drawn.map(recorder).toList())) {
                double information = fit.unexplained(placebo);
                for (int k = 0; k < count; k++) {
                  block[k] += Math.pow(Stats.dot(placebo, residuals.get(k)), 2) / draws;
                }
                block[count] += information / draws;
                block[count + 1] += information * information / draws;
              }
            });
    double excess = sums[count + 1] / (sums[count] * sums[count]) - 1;
    // Satterthwaite's: the information is a weighted sum of chi-squares, as is the squared score.
    return new PlaceboSpread(
        sums,
        sums[count],
        excess > 0 ? Math.min(plotFreedom, Math.max(1, 1 / (1.0 / draws + excess / 2))) : 0);
  }

  private ShiftedDesigns shifted() {
    shifted = shifted == null ? new ShiftedDesigns(footprint) : shifted;
    return shifted;
  }
}
