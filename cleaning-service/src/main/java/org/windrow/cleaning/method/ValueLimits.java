package org.windrow.cleaning.method;

import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.LayerKind;
import org.windrow.model.job.Task;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** Fixed limits, at or beyond which values are removed. */
public record ValueLimits(@Nullable Double min, @Nullable Double max) {
  /**
   * The limits that are given. A yield of zero or less is a fault unless the user says otherwise.
   */
  public static ValueLimits of(Task.CleanLayer task) {
    CleaningSettings given = task.cleaning();
    if (given.preset() == CleaningSettings.Preset.NONE || given.isOff(CleaningFilter.LIMITS)) {
      return new ValueLimits(null, null);
    }
    Double min = Quantity.given(given.min(), Unit.NONE);
    if (min == null && task.kind() == LayerKind.YIELD) {
      min = 0.0;
    }
    return new ValueLimits(min, Quantity.given(given.max(), Unit.NONE));
  }

  public void apply(Sieve sieve) {
    sieve.remove(
        CleaningFilter.LIMITS.label(),
        i ->
            (min != null && sieve.values()[i] <= min) || (max != null && sieve.values()[i] >= max));
  }
}
