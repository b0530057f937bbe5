package org.windrow.trial.footprint;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.windrow.model.field.TrialDescription.Applicator;
import org.windrow.model.result.LayoutSummary;
import org.windrow.quantity.Unit;

/** Tells what put a trial's treatments on. */
public final class Applicators {
  private Applicators() {}

  /** The one that is given, or else that which the as-applied file's unit or the rate's implies. */
  public static Applicator of(@Nullable Applicator given, LayoutSummary layout) {
    if (given != null) {
      return given;
    }
    if (!layout.numeric()) {
      return Applicator.SPRAYER;
    }
    return of(
        requireNonNullElse(
            layout.fileRateUnit(), requireNonNullElse(layout.rateUnit(), Unit.NONE)));
  }

  /** The one that puts on rates in this unit. */
  public static Applicator of(Unit unit) {
    return switch (unit.dimension()) {
      case COUNT -> Applicator.PLANTER;
      case VOLUME -> Applicator.SPRAYER;
      default -> Applicator.SPREADER;
    };
  }
}
