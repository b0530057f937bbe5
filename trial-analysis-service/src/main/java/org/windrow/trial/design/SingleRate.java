package org.windrow.trial.design;

import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.windrow.spatial.Stats;

/** Tells a log that wavers about one target from a log of several rates. */
final class SingleRate {
  /** The classes of rate on each side of the median, and the width of each as a share of it. */
  private static final int CLASSES = 4;

  private static final double CLASS_WIDTH = 0.025;
  private static final double LEAST_SHARE_NEAR = 0.85;
  private static final int LEAST_READINGS_OF_A_RATE = 20;
  private static final double LEAST_SHARE_OF_A_RATE = 0.015;
  private static final double DEPTH_OF_A_VALLEY = 3;

  private SingleRate() {}

  /** The target behind the rates above zero, if they have only one. */
  static OptionalDouble of(double[] logged) {
    double[] rates = Arrays.stream(logged).filter(rate -> rate > 0).toArray();
    if (rates.length == 0) {
      return OptionalDouble.empty();
    }
    double median = Stats.median(rates);
    Map<Long, Long> counts =
        Arrays.stream(rates)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    rate -> Math.round((rate / median - 1) / CLASS_WIDTH), Collectors.counting()));
    long near =
        LongStream.rangeClosed(-CLASSES, CLASSES).map(k -> counts.getOrDefault(k, 0L)).sum();
    double least =
        Math.max(
            Math.min(LEAST_READINGS_OF_A_RATE, rates.length / 10.0),
            LEAST_SHARE_OF_A_RATE * rates.length);
    // A second target is a class with many readings, and a valley between it and the median.
    boolean second =
        counts.entrySet().stream()
            .filter(other -> other.getValue() >= least)
            .anyMatch(
                other ->
                    LongStream.rangeClosed(Math.min(0, other.getKey()), Math.max(0, other.getKey()))
                        .anyMatch(
                            k ->
                                DEPTH_OF_A_VALLEY * counts.getOrDefault(k, 0L) < other.getValue()));
    return second || near < LEAST_SHARE_NEAR * rates.length
        ? OptionalDouble.empty()
        : OptionalDouble.of(median);
  }
}
