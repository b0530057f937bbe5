package org.windrow.dashboard.report;

import java.util.List;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;

/** A colour scale. Colours are ARGB, and 0 is none. */
public record Ramp(List<String> stops, int[] steps, double low, double high) {
  private static final int STEPS = 256;
  private static final double CLIPPED_SHARE = 0.02;

  /**
   * A few extremes would leave the rest of a map in one colour, so they take the colours of the
   * ends.
   */
  static Ramp over(double[] values, List<String> stops) {
    double[] known = Stats.finite(values);
    return known.length == 0
        ? between(0, 0, stops)
        : between(
            Stats.quantile(known, CLIPPED_SHARE), Stats.quantile(known, 1 - CLIPPED_SHARE), stops);
  }

  static Ramp between(double low, double high, List<String> stops) {
    return new Ramp(
        stops,
        IntStream.range(0, STEPS).map(step -> mix(stops, step / (STEPS - 1.0))).toArray(),
        low,
        high);
  }

  public static Ramp ofValues(double[] values) {
    return over(values, Legend.SHARED.sequential());
  }

  /** With zero in the middle of its colours. */
  static Ramp ofGains(double[] gains) {
    Ramp own = over(gains, Legend.SHARED.diverging());
    double reach = Math.max(Math.abs(own.low), Math.abs(own.high));
    return new Ramp(own.stops, own.steps, -reach, reach);
  }

  boolean varies() {
    return high - low > 1e-9 * Math.abs(high);
  }

  public int colour(double value) {
    double share = varies() ? (value - low) / (high - low) : 0.5;
    return Double.isNaN(value)
        ? 0
        : steps[(int) Math.round((STEPS - 1) * Math.max(0, Math.min(1, share)))];
  }

  static int argb(String hex) {
    return 0xFF000000 | Integer.parseInt(hex.substring(1), 16);
  }

  static String hex(int argb) {
    return "#" + Integer.toHexString(argb).substring(2);
  }

  private static int mix(List<String> stops, double share) {
    double place = share * (stops.size() - 1);
    int below = Math.min((int) place, stops.size() - 2);
    int colour = 0xFF000000;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (argb(stops.get(below)) >> shift) & 0xFF;
      int to = (argb(stops.get(below + 1)) >> shift) & 0xFF;
      colour |= (int) Math.round(from + (place - below) * (to - from)) << shift;
    }
    return colour;
  }
}
