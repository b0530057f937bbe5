package org.windrow.cleaning.method;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.LayerKind;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Stats;

/**
 * Warns of a harvest whose typical yield its crop could hardly give, wherever the values came from.
 */
final class YieldCheck {
  private YieldCheck() {}

  static Optional<Fact> of(LayerKind kind, @Nullable String crop, double[] kept) {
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
    return Optional.of(
        Fact.of("cleaning.implausible-yield", "typical", found, "crop", known, "whole", possible));
  }
}
