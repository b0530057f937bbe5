package org.windrow.dashboard.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.windrow.model.data.Table;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.wording.Wording;

/** The profit of each uniform rate with its band, as coordinates for the template's SVG. */
public record ProfitChart(
    String title,
    String xLabel,
    String line,
    String band,
    double zero,
    List<Tick> xTicks,
    List<Tick> yTicks) {
  private static final double LEFT = 50;
  private static final double RIGHT = 390;
  private static final double TOP = 10;
  private static final double BOTTOM = 220;

  /** A number on an axis. */
  public record Tick(double at, String label) {}

  record Axis(double low, double high, double from, double to) {
    double place(double value) {
      return Math.rint(
              10 * (from + (to - from) * (high > low ? (value - low) / (high - low) : 0.5)))
          / 10;
    }

    List<Tick> ticks(Wording words) {
      if (!(high > low)) {
        return List.of();
      }
      double power = Math.pow(10, Math.floor(Math.log10((high - low) / 6)));
      double step =
          power
              * DoubleStream.of(1, 2, 5)
                  .filter(size -> (high - low) / (size * power) <= 6)
                  .findFirst()
                  .orElse(10);
      return LongStream.rangeClosed((long) Math.ceil(low / step), (long) Math.floor(high / step))
          .mapToObj(i -> new Tick(place(i * step), words.value(i * step, "")))
          .toList();
    }
  }

  static ProfitChart of(Wording words, Table curve, Object control, Quantity rate, Quantity money) {
    double perRate = rate.in(words.units()).value();
    double perMoney = money.in(words.units()).value();
    double[] rates =
        Arrays.stream(curve.textsOrEmpty("treatment"))
            .mapToDouble(name -> perRate * Double.parseDouble(name))
            .toArray();
    Axis x = new Axis(Stats.min(rates), Stats.max(rates), LEFT, RIGHT);
    Axis y =
        new Axis(
            perMoney * Math.min(0, Stats.min(curve.numbersOrNaN("lower"))),
            perMoney * Math.max(0, Stats.max(curve.numbersOrNaN("upper"))),
            BOTTOM,
            TOP);
    int[] order = Stats.order(rates);
    Function<String, List<String>> trace =
        column ->
            Arrays.stream(order)
                .mapToObj(
                    i ->
                        x.place(rates[i]) + "," + y.place(perMoney * curve.numbersOrNaN(column)[i]))
                .toList();
    List<String> band = new ArrayList<>(trace.apply("upper"));
    Collections.reverse(band);
    band.addAll(trace.apply("lower"));
    return new ProfitChart(
        words.say(
            "report.profit-chart",
            "control",
            control,
            "money",
            money,
            "currency",
            money.currency()),
        words.say("report.rate-axis", "rate", rate.unit().equals(Unit.NONE) ? null : rate),
        String.join(" ", trace.apply("profit")),
        String.join(" ", band),
        y.place(0),
        x.ticks(words),
        y.ticks(words));
  }
}
