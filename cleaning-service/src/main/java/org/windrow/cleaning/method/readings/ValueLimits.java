package org.windrow.cleaning.method.readings;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleanedPoints;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** Fixed limits, at or beyond which values are removed. */
public record ValueLimits(@Nullable Double min, @Nullable Double max) {
  /** The limits that are given, in the layer's unit. */
  public static ValueLimits given(CleaningSettings given, String unit, @Nullable String crop) {
    if (areOff(given)) {
      return new ValueLimits(null, null);
    }
    Double min = CleanedPoints.valueIn(unit, crop, given.min(), "cleaning", "min");
    Double max = CleanedPoints.valueIn(unit, crop, given.max(), "cleaning", "max");
    if (min != null && max != null && min >= max) {
      throw InputException.of(
              "cleaning.crossed-limits",
              "min",
              Quantity.ofLayer(min, unit, crop),
              "max",
              Quantity.ofLayer(max, unit, crop))
          .about("cleaning", "min");
    }
    return new ValueLimits(min, max);
  }

  /** The same, but a yield of zero or less is a fault unless the user says otherwise. */
  public static ValueLimits of(Task.CleanLayer task, String unit, @Nullable String crop) {
    ValueLimits given = given(task.cleaning(), unit, crop);
    return given.min == null && task.kind() == LayerKind.YIELD && !areOff(task.cleaning())
        ? new ValueLimits(0.0, given.max)
        : given;
  }

  private static boolean areOff(CleaningSettings given) {
    return given.preset() == CleaningSettings.Preset.NONE || given.isOff(CleaningFilter.LIMITS);
  }

  /** The settings that were used, as the plain numbers of a summary. */
  public CleaningSettings echoed(
      CleaningSettings given,
      @Nullable Double sdLimit,
      @Nullable Quantity radius,
      @Nullable Quantity weighed) {
    return new CleaningSettings(
        given.preset(),
        min == null ? null : Quantity.of(min, Unit.NONE),
        max == null ? null : Quantity.of(max, Unit.NONE),
        sdLimit,
        radius,
        given.filters(),
        weighed);
  }

  public void apply(Sieve sieve) {
    apply(sieve, i -> false);
  }

  /** The same, but for some readings that the lower limit leaves alone. */
  public void apply(Sieve sieve, IntPredicate spared) {
    sieve.remove(
        CleaningFilter.LIMITS.label(),
        i ->
            (min != null && sieve.values()[i] <= min && !spared.test(i))
                || (max != null && sieve.values()[i] >= max));
  }
}
