package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Names;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Passes;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;
import org.windrow.text.Decimals;

/** Marks the readings whose header ran over two treatments of a design or an as-applied map. */
final class Straddling {
  /** From the header's middle, so that 15% of it may lie on the next treatment. */
  private static final double REACH_IN_SWATHS = 0.35;

  private static final int MOST_EXACT_RATES = 20;
  private static final double SAME_RATE_SHARE = 0.1;

  private Straddling() {}

  /**
   * "true" for each such reading, and another mark if it ran over the edge of the map. With no
   * swath logged or given, it is the gap between passes.
   */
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
    int[] placed = Positions.usable(all);
    if (placed.length > treated.length) {
      for (String[] beside : beside(all, placed, logged, given, map)) {
        IntStream.range(0, placed.length)
            .filter(k -> labels[placed[k]].isEmpty() != beside[k].isEmpty())
            .forEach(k -> marks[placed[k]] = Names.PARTLY_LOGGED);
      }
    }
    // The rest of the field may have been cut another way, so the trial's own passes are found
    // alone.
    BiPredicate<String, String> differ = differ(labels);
    for (String[] beside : beside(all, treated, logged, given, map)) {
      IntStream.range(0, treated.length)
          .filter(k -> !beside[k].isEmpty() && differ.test(labels[treated[k]], beside[k]))
          .forEach(k -> marks[treated[k]] = "true");
    }
    return marks;
  }

  /** The labels under each end of the header, at some of the readings. */
  private static List<String[]> beside(
      Points all,
      int[] some,
      double[] logged,
      @Nullable Double given,
      Function<Points, String[]> map) {
    Points points = all.select(some);
    Passes passes = Passes.of(points);
    double[] headings = passes.headings();
    double usual = requireNonNullElse(given, passes.spacing());
    double[] swaths =
        Stats.tabulate(some.length, k -> logged[some[k]] > 0 ? logged[some[k]] : usual);
    return DoubleStream.of(-REACH_IN_SWATHS, REACH_IN_SWATHS)
        .mapToObj(
            reach ->
                map.apply(
                    Points.tabulate(
                        some.length,
                        k -> points.x()[k] - reach * swaths[k] * Math.sin(headings[k]),
                        k -> points.y()[k] + reach * swaths[k] * Math.cos(headings[k]))))
        .toList();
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
