package org.windrow.spatial.harvest;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Stats;

/** Asks about a typical yield that its crop cannot give, and warns of one that it hardly could. */
public final class YieldCheck {
  private static final double FAILED_TONNES = 1;

  private YieldCheck() {}

  public static Optional<Fact> of(LayerKind kind, @Nullable String crop, double[] kept) {
    double typical = Stats.median(Stats.spread(kept, 20_000));
    if (kind != LayerKind.YIELD || !(typical > 0)) {
      return Optional.empty();
    }
    Crop known = Crop.named(crop).orElse(null);
    boolean possible = Crop.canYield(crop, typical);
    if (possible && (known == null || typical <= known.recordTonnes())) {
      return Optional.empty();
    }
    Quantity found = Quantity.yieldOf(typical, crop);
    // Next to nothing may be a crop that failed, but nothing explains too much.
    if (!possible && typical > FAILED_TONNES) {
      throw InputException.of("cleaning.impossible-yield", "typical", found, "crop", known)
          .about("units", "value");
    }
    return Optional.of(
        Fact.of("cleaning.implausible-yield", "typical", found, "crop", known, "whole", possible));
  }
}
