package org.windrow.cleaning.method.auto;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;

/** Scales all values so that the layer's grain is what the weighbridge found. */
final class WeighedTotal {
  private static final double LARGEST_FACTOR = 2;
  private static final double SPIKE_IN_MEDIANS = 2;

  private WeighedTotal() {}

  /**
   * Returns the factor. Removed readings count too, since their grain went over the weighbridge.
   * The weight is in tonnes.
   */
  static double apply(Harvest harvest, Quantity weighed) {
    double[] values = harvest.sieve.values();
    double median =
        Stats.median(
            Arrays.stream(harvest.sieve.kept())
                .filter(i -> !harvest.dead.get(i))
                .mapToDouble(i -> values[i])
                .toArray());

    double logged =
        IntStream.range(0, values.length)
            .mapToDouble(
                i ->
                    (values[i] > SPIKE_IN_MEDIANS * median && !isSlow(harvest, i)
                            ? median
                            : values[i])
                        * harvest.hectares(i))
            .filter(tonnes -> tonnes > 0)
            .sum();
    if (logged == 0) {
      throw InputException.of("cleaning.no-area").about("swathWidth");
    }
    double factor = weighed.in(Unit.TONNE) / logged;
    if (Math.max(factor, 1 / factor) > LARGEST_FACTOR) {
      throw InputException.of(
              "cleaning.weight-differs", "weighed", weighed, "logged", weighed.with(logged))
          .about("cleaning", "weighedTonnes");
    }
    Arrays.setAll(values, i -> values[i] * factor);
    return factor;
  }

  /** A high yield at a crawl is real grain on little ground. Any other is the sensor's fault. */
  private static boolean isSlow(Harvest harvest, int reading) {
    return harvest.sieve.removedBy()[reading].equals(CleaningFilter.TOO_SLOW.label());
  }
}
