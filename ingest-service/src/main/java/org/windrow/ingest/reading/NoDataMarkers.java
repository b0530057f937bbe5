package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.windrow.fact.Fact;
import org.windrow.spatial.Stats;

/** The numbers that laboratories, loggers and GIS programs write where they have no value. */
final class NoDataMarkers {
  private static final Set<Double> USUAL =
      Set.of(
          99.0,
          99.9,
          99.99,
          999.0,
          999.9,
          999.99,
          9999.0,
          9999.9,
          9999.99,
          99999.0,
          999999.0,
          9999999.0,
          32767.0,
          32768.0,
          65535.0,
          2147483647.0,
          2147483648.0);
  private static final double LEAST_FLOAT_LIMIT = 1e30;
  private static final double TIMES_THE_REST = 5;

  private NoDataMarkers() {}

  static boolean isMarker(double value) {
    double size = Math.abs(value);
    return size >= 99 && (size > LEAST_FLOAT_LIMIT || USUAL.contains(size));
  }

  /** Blanks those that lie far from the column's other values, and says so. */
  static Optional<Fact> blank(double[] values, String column) {
    if (Arrays.stream(values).noneMatch(NoDataMarkers::isMarker)) {
      return Optional.empty();
    }
    double[] rest =
        Arrays.stream(values).filter(value -> Double.isFinite(value) && !isMarker(value)).toArray();
    double low = rest.length == 0 ? 0 : Math.min(0, Stats.quantile(rest, 0.01));
    double high =
        rest.length == 0 ? Double.POSITIVE_INFINITY : Math.max(0, Stats.quantile(rest, 0.99));
    // A rate of 99 among zeros, or 99% among low shares, is a value like any other.
    int[] marked =
        Stats.where(
            values.length,
            i ->
                isMarker(values[i])
                    && (values[i] < TIMES_THE_REST * low
                        || values[i] > Math.max(100, TIMES_THE_REST * high)));
    if (marked.length == 0) {
      return Optional.empty();
    }
    String example =
        String.format(
            Locale.ROOT,
            Math.abs(values[marked[0]]) > LEAST_FLOAT_LIMIT ? "%.3g" : "%.0f",
            values[marked[0]]);
    Arrays.stream(marked).forEach(i -> values[i] = Double.NaN);
    return Optional.of(
        Fact.of(
            "reading.no-data-markers",
            "count",
            marked.length,
            "column",
            column,
            "example",
            example));
  }
}
