package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Passes;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/** Marks the readings whose header ran over two treatments of a design or an as-applied map. */
final class Straddling {
  /** From the header's middle, so that 15% of it may lie on the next treatment. */
  private static final double REACH_IN_SWATHS = 0.35;

  private static final int MOST_EXACT_RATES = 20;
  private static final double SAME_RATE_SHARE = 0.1;

  private Straddling() {}

  /** "true" for each such reading. With no swath logged or given, it is the gap between passes. */
  static String[] of(
      Points all,
      double[] logged,
      @Nullable Double given,
      String[] labels,
      Function<Points, String[]> map) {
    String[] marks = new String[labels.length];
    Arrays.fill(marks, "");
    int[] treated = Stats.where(labels.length, i -> !labels[i].isEmpty());
    if (treated.length < 2) {
      return marks;
    }
    Points points = all.select(treated);
    Passes passes = Passes.of(points);
    double[] headings = passes.headings();
    BiPredicate<String, String> differ = differ(labels);
    double usual = requireNonNullElse(given, passes.spacing());
    double[] swaths =
        Stats.tabulate(treated.length, k -> logged[treated[k]] > 0 ? logged[treated[k]] : usual);
    for (double reach : new double[] {-REACH_IN_SWATHS, REACH_IN_SWATHS}) {
      String[] beside =
          map.apply(
              Points.tabulate(
                  treated.length,
                  k -> points.x()[k] - reach * swaths[k] * Math.sin(headings[k]),
                  k -> points.y()[k] + reach * swaths[k] * Math.cos(headings[k])));
      IntStream.range(0, treated.length)
          .filter(k -> !beside[k].isEmpty() && differ.test(labels[treated[k]], beside[k]))
          .forEach(k -> marks[treated[k]] = "true");
    }
    return marks;
  }

  /** A logged rate wavers about its target, so among many a small difference is none. */
  private static BiPredicate<String, String> differ(String[] labels) {
    double[] rates =
        Arrays.stream(labels).flatMapToDouble(label -> Decimals.parse(label).stream()).toArray();
    if (Arrays.stream(rates).distinct().count() <= MOST_EXACT_RATES) {
      return (a, b) -> !a.equals(b);
    }
    double tolerance =
        SAME_RATE_SHARE * (Stats.quantile(rates, 0.99) - Stats.quantile(rates, 0.01));
    return (a, b) ->
        Math.abs(Decimals.parse(a).orElse(0) - Decimals.parse(b).orElse(0)) > tolerance;
  }
}
