package org.windrow.cleaning.method;

import org.jspecify.annotations.Nullable;
import org.windrow.model.field.LayerKind;
import org.windrow.model.plan.Task;

/** Removes values at or beyond fixed limits. */
public record LimitsFilter(@Nullable Double min, @Nullable Double max) implements Filter {
  /**
   * The limits that are given. A yield of zero or less is a fault unless the user says otherwise.
   */
  public static LimitsFilter of(Task.CleanLayer task) {
    Double min = task.cleaning().min();
    if (min == null && task.kind() == LayerKind.YIELD) {
      min = 0.0;
    }
    return new LimitsFilter(min, task.cleaning().max());
  }

  @Override
  public void apply(Sieve sieve) {
    sieve.removeValues(
        "limits", value -> (min != null && value <= min) || (max != null && value >= max));
  }
}
