package org.windrow.dashboard.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.windrow.model.data.Table;
import org.windrow.model.result.PoolSummary;
import org.windrow.spatial.Stats;
import org.windrow.wording.Wording;

/**
 * Each pooled trial's change in yield, in percent, above the pool's, as coordinates for the
 * template's SVG.
 */
public record ForestPlot(
    String title,
    String label,
    double height,
    double zero,
    List<ProfitChart.Tick> ticks,
    List<Row> rows) {
  private static final double LEFT = 230;
  private static final double RIGHT = 690;
  private static final double ROW = 16;
  private static final int MOST_NAMED = 40;
  private static final int NAME_LENGTH = 34;

  /** An estimate and its interval, at the height {@code y}. */
  public record Row(
      String label,
      double y,
      double estimate,
      double lower,
      double upper,
      double weight,
      String colour) {}

  static ForestPlot of(Wording words, PoolSummary pool, Table trials) {
    int[] order = Stats.order(trials.column("logRatio"));
    Optional<PoolSummary.Interval> next = Optional.ofNullable(pool.widenedPrediction());
    double[] ends =
        Stream.of(
                Arrays.stream(trials.numbersOrNaN("lower")),
                Arrays.stream(trials.numbersOrNaN("upper")),
                DoubleStream.of(0, pool.logRatio().lower(), pool.logRatio().upper()),
                next.stream()
                    .flatMapToDouble(
                        interval -> DoubleStream.of(interval.lower(), interval.upper())))
            .flatMapToDouble(some -> some)
            .map(ForestPlot::percent)
            .toArray();
    ProfitChart.Axis axis = new ProfitChart.Axis(Stats.min(ends), Stats.max(ends), LEFT, RIGHT);
    DoubleUnaryOperator x = logRatio -> axis.place(percent(logRatio));
    double step = ROW * Math.min(1, (double) MOST_NAMED / order.length);
    List<Row> rows = new ArrayList<>();
    for (int i : order) {
      String name =
          (trials.textsOrEmpty("field")[i]
                  + " "
                  + trials.textsOrEmpty("trial")[i]
                  + " "
                  + trials.textsOrEmpty("season")[i])
              .strip();
      rows.add(
          new Row(
              order.length > MOST_NAMED ? "" : StringUtils.abbreviate(name, NAME_LENGTH),
              Math.rint(10 * (ROW + rows.size() * step)) / 10,
              x.applyAsDouble(trials.column("logRatio")[i]),
              x.applyAsDouble(trials.numbersOrNaN("lower")[i]),
              x.applyAsDouble(trials.numbersOrNaN("upper")[i]),
              order.length > MOST_NAMED ? 0.7 : 1.5,
              Legend.SHARED.category(0)));
    }
    double below = Math.rint(2 * ROW + order.length * step);
    double mean = x.applyAsDouble(pool.logRatio().estimate());
    String colour = Legend.SHARED.category(1);
    double lower = x.applyAsDouble(pool.logRatio().lower());
    double upper = x.applyAsDouble(pool.logRatio().upper());
    rows.add(new Row(words.say("report.forest-mean"), below, mean, lower, upper, 3, colour));
    if (next.isPresent()) {
      double least = x.applyAsDouble(next.get().lower());
      double most = x.applyAsDouble(next.get().upper());
      rows.add(new Row(words.say("report.forest-next"), below + ROW, mean, least, most, 3, colour));
    }
    return new ForestPlot(
        words.say("report.forest"),
        words.say("report.forest-label"),
        below + 2 * ROW,
        axis.place(0),
        axis.ticks(words),
        rows);
  }

  /** The height of the whole picture, with the numbers of its axis. */
  public double total() {
    return height + ROW + 4;
  }

  /** The interval of two trials can be enormous, and would leave no room for the rest. */
  private static double percent(double logRatio) {
    return 100 * Math.expm1(Math.min(logRatio, 1.5));
  }
}
