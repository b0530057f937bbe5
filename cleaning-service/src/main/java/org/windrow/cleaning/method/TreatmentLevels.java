package org.windrow.cleaning.method;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.windrow.model.Decimals;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;

/**
 * The typical value under each reading's treatment. Judged against the whole field, the lowest and
 * highest rates would lose the most readings, which shrinks the very effect under test.
 */
final class TreatmentLevels {
  private static final int MAX_LEVELS = 50;
  private static final int CLASSES_OF_A_CONTINUOUS_RATE = 10;
  private static final int LEAST_READINGS = 10;

  private TreatmentLevels() {}

  /** For each reading, its treatment's median less that of all; 0 where a treatment has too few. */
  static double[] offsets(Table treatments, double[] values, int[] kept) {
    List<String[]> columns =
        treatments.names().stream().map(name -> levels(treatments.texts(name))).toList();
    double overall = Stats.median(Stats.select(values, kept));
    double[] offsets = new double[values.length];
    for (List<Integer> group :
        Arrays.stream(kept)
            .boxed()
            .collect(Collectors.groupingBy(i -> columns.stream().map(column -> column[i]).toList()))
            .values()) {
      double offset =
          group.size() < LEAST_READINGS
              ? 0
              : Stats.median(group.stream().mapToDouble(i -> values[i]).toArray()) - overall;
      group.forEach(i -> offsets[i] = offset);
    }
    return offsets;
  }

  private static String[] levels(String[] column) {
    if (Arrays.stream(column).distinct().count() <= MAX_LEVELS) {
      return column;
    }
    double[] rates =
        Arrays.stream(column)
            .mapToDouble(text -> Decimals.parse(text).orElse(Double.NaN))
            .toArray();
    double[] sorted = Arrays.stream(rates).filter(Double::isFinite).sorted().toArray();
    return Arrays.stream(rates)
        .mapToObj(
            rate ->
                Double.isNaN(rate)
                    ? ""
                    : String.valueOf(
                        (long) Arrays.binarySearch(sorted, rate)
                            * CLASSES_OF_A_CONTINUOUS_RATE
                            / sorted.length))
        .toArray(String[]::new);
  }
}
