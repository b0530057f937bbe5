package org.windrow.trial.design;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Names;
import org.windrow.model.field.TrialDescription.Unlogged;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/** Says what the ground is that a design, an as-applied map or a column leaves blank. */
final class UnloggedGround {
  static final String NO_RATE = "0";
  private static final String UNTREATED = "untreated";

  /** A treatment with fewer readings than both of these is a slip, and no second treatment. */
  private static final int LEAST_READINGS = 20;

  private static final double LEAST_SHARE = 0.05;

  /** A sprayer that logs nothing when it is off may still log a few zeros as it switches. */
  private static final int LEAST_BLANKS_TO_A_ZERO = 4;

  private UnloggedGround() {}

  /**
   * Its treatment, or none if it is no part of the trial.
   *
   * @param labels of the readings that have one, as are {@code rates}
   * @param blanks the number of the others
   */
  static @Nullable String level(
      @Nullable Unlogged given,
      TreatmentColumn column,
      String[] labels,
      double[] rates,
      int blanks) {
    if (given == Unlogged.UNKNOWN || blanks == 0 || labels.length == 0) {
      return null;
    }
    List<String> common = common(labels);
    if (given == null) {
      // Where only the check was marked, the rest had the product.
      if (common.size() == 1
          && Controls.untreated(List.of(common.get(0), Names.TREATED)).isPresent()
          && (!column.holdsRates() || Stats.median(rates) == 0)) {
        return Names.TREATED;
      }
      if (column.holdsRates() ? !isOneRate(rates, blanks) : common.size() > 1) {
        return null;
      }
    }
    boolean targets =
        column.rates() != null
            && common.stream().allMatch(label -> Decimals.parse(label).isPresent());
    return targets
        ? NO_RATE
        : Controls.untreated(
                Stream.concat(common.stream(), Stream.of(Names.TREATED)).distinct().toList())
            .orElse(UNTREATED);
  }

  private static List<String> common(String[] labels) {
    Map<String, Long> counts =
        Arrays.stream(labels)
            .collect(Collectors.groupingBy(label -> label, TreeMap::new, Collectors.counting()));
    double least = Math.min(LEAST_READINGS, LEAST_SHARE * Collections.max(counts.values()));
    return counts.keySet().stream()
        .filter(label -> counts.getOrDefault(label, 0L) >= least)
        .toList();
  }

  private static boolean isOneRate(double[] rates, int blanks) {
    long zeros = Arrays.stream(rates).filter(rate -> rate <= 0).count();
    return zeros <= LEAST_SHARE * rates.length
        && LEAST_BLANKS_TO_A_ZERO * zeros <= blanks
        && SingleRate.of(rates).isPresent();
  }
}
