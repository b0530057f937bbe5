package org.windrow.dashboard.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.windrow.model.data.Table;
import org.windrow.model.field.UnitSystem;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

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

    List<Tick> ticks() {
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
          .mapToObj(i -> new Tick(place(i * step), Decimals.brief(i * step)))
          .toList();
    }
  }

  static ProfitChart of(Table curve, UnitSystem.Measure rate, UnitSystem.Measure money) {
    double[] rates =
        Arrays.stream(curve.textsOrEmpty("treatment"))
            .mapToDouble(name -> rate.factor() * Double.parseDouble(name))
            .toArray();
    Axis x = new Axis(Stats.min(rates), Stats.max(rates), LEFT, RIGHT);
    Axis y =
        new Axis(
            money.factor() * Math.min(0, Stats.min(curve.numbersOrNaN("lower"))),
            money.factor() * Math.max(0, Stats.max(curve.numbersOrNaN("upper"))),
            BOTTOM,
            TOP);
    int[] order = Stats.order(rates);
    Function<String, List<String>> trace =
        column ->
            Arrays.stream(order)
                .mapToObj(
                    i ->
                        x.place(rates[i])
                            + ","
                            + y.place(money.factor() * curve.numbersOrNaN(column)[i]))
                .toList();
    List<String> band = new ArrayList<>(trace.apply("upper"));
    Collections.reverse(band);
    band.addAll(trace.apply("lower"));
    return new ProfitChart(
        "Extra profit " + money.unit() + " from one rate, with its 95% band",
        ("Rate " + rate.unit()).strip(),
        String.join(" ", trace.apply("profit")),
        String.join(" ", band),
        y.place(0),
        x.ticks(),
        y.ticks());
  }
}
