package org.windrow.cleaning.method.auto;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Stats;

/**
 * The width of a machine's ordinary pass, in metres.
 *
 * @param logged of the widths that it often logs, the nearest to the spacing of its passes
 * @param cut the same, unless the monitor was set for another header throughout
 */
record WorkingWidth(double logged, double cut) {
  private static final int SAMPLED_TICKS = 200;
  private static final int LEAST_GAPS = 30;

  /** Drivers leave up to a tenth of a header empty. */
  private static final double LEAST_MISFIT = 0.12;

  /** Beyond these the log holds two harvests, or lacks another machine's passes. */
  private static final double CLOSEST_PASSES = 0.6;

  private static final double FURTHEST_PASSES = 1.6;
  private static final double MOST_SPREAD = 0.08;

  /** Takes each track's logged width at each tick. */
  static WorkingWidth of(Harvest harvest, PassGaps gaps, List<double[]> logged, int machine) {
    Track track = harvest.tracks.get(machine);
    double[] own = logged.get(machine);
    double[] widths = Arrays.stream(Stats.spread(own, 5000)).filter(width -> width > 0).toArray();
    if (widths.length == 0) {
      return new WorkingWidth(Double.NaN, Double.NaN);
    }
    double widest = Stats.quantile(widths, 0.95);
    int[] sample =
        Arrays.stream(Stats.spread(track.ticks(), SAMPLED_TICKS))
            .filter(tick -> own[tick] > 0 && track.passes[tick] >= 0)
            .toArray();
    List<List<PassGaps.Side>> flanked =
        Arrays.stream(sample)
            .mapToObj(tick -> gaps.at(machine, tick, widest))
            .filter(sides -> sides.size() == 2)
            .toList();
    // The gap to another header's pass says little of this one.
    double[] spacings =
        flanked.stream()
            .flatMap(List::stream)
            .filter(
                side ->
                    harvest.trackOf[side.reading()] == machine
                        || Math.abs(side.width() / widest - 1) < MOST_SPREAD)
            .mapToDouble(PassGaps.Side::metres)
            .toArray();
    double spacing = Stats.median(spacings);
    double usual =
        DoubleStream.of(0.5, 0.75, 0.25, 0.95, 0.05)
            .mapToObj(share -> Stats.quantile(widths, share))
            .min(Comparator.comparingDouble(width -> Math.abs(width - spacing)))
            .orElseThrow();
    double ratio = spacing / usual;
    boolean contradicted =
        spacings.length >= Math.max(LEAST_GAPS, sample.length)
            && Math.abs(ratio - 1) > LEAST_MISFIT
            && ratio > CLOSEST_PASSES
            && ratio < FURTHEST_PASSES
            && Stats.quantile(spacings, 0.75) - Stats.quantile(spacings, 0.25)
                < MOST_SPREAD * spacing;
    return new WorkingWidth(usual, contradicted ? settled(harvest, usual, spacing) : usual);
  }

  /**
   * No crop is cut twice, so close passes settle the width. Those far apart may be the middles of
   * wider strips.
   */
  private static double settled(Harvest harvest, double logged, double spacing) {
    Double given = harvest.task.swathWidth();
    if (given != null) {
      return Math.abs(given / logged - 1) < LEAST_MISFIT / 4 ? logged : given;
    }
    if (spacing > logged) {
      throw InputException.of(
              "cleaning.passes-wider",
              "logged",
              Quantity.metres(logged),
              "spacing",
              Quantity.metres(spacing))
          .about("swathWidth");
    }
    return spacing;
  }
}
