package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.function.BiPredicate;
import java.util.function.Function;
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
    int[] placed = Positions.usable(all);
    if (Arrays.stream(placed).filter(i -> !labels[i].isEmpty()).count() < 2) {
      return marks;
    }
    Points points = all.select(placed);
    Passes passes = Passes.of(points);
    double[] headings = passes.headings();
    BiPredicate<String, String> differ = differ(labels);
    double usual = requireNonNullElse(given, passes.spacing());
    double[] swaths =
        Stats.tabulate(placed.length, k -> logged[placed[k]] > 0 ? logged[placed[k]] : usual);
    for (double reach : new double[] {-REACH_IN_SWATHS, REACH_IN_SWATHS}) {
      String[] beside =
          map.apply(
              Points.tabulate(
                  placed.length,
                  k -> points.x()[k] - reach * swaths[k] * Math.sin(headings[k]),
                  k -> points.y()[k] + reach * swaths[k] * Math.cos(headings[k])));
      for (int k = 0; k < placed.length; k++) {
        int i = placed[k];
        if (labels[i].isEmpty() != beside[k].isEmpty()) {
          marks[i] = marks[i].isEmpty() ? Names.PARTLY_LOGGED : marks[i];
        } else if (!beside[k].isEmpty() && differ.test(labels[i], beside[k])) {
          marks[i] = "true";
        }
      }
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
