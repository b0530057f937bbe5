package org.windrow.cleaning.method;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.LayerKind;
import org.windrow.quantity.Crop;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/**
 * Warns of a harvest whose typical yield its crop could hardly give, wherever the values came from.
 */
final class YieldCheck {
  private YieldCheck() {}

  static Optional<String> of(LayerKind kind, @Nullable String crop, double[] kept) {
    double typical = Stats.median(Stats.select(kept, Stats.spread(kept.length, 20_000)));
    if (kind != LayerKind.YIELD || !(typical > 0)) {
      return Optional.empty();
    }
    String found = "a typical yield of " + Decimals.brief(typical) + " t/ha is implausible";
    Optional<Crop> known = Crop.named(crop);
    return !Crop.canYield(crop, typical)
        ? Optional.of(
            found + " for " + known.map(Crop::label).orElse("any crop") + "; check 'units'")
        : known
            .filter(grain -> typical > grain.recordTonnes())
            .map(
                grain ->
                    found + " for " + grain.label() + ", unless it was cut whole; check 'units'");
  }
}
