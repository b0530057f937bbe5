package org.windrow.model.field;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/**
 * From a trial's best rates to what the machine is told. Bounds, step and default are rates of the
 * product.
 *
 * @param nutrientPercent the share of the product's mass that is the nutrient which the trial's
 *     rate counts
 * @param unit of the product, if it is not that of the trial's rate
 * @param density in kg/l, to go from mass to volume
 * @param rates for each named treatment, the rate that it stands for
 * @param mostRates how many rates a variable prescription may have
 * @param minPatchArea the least area of one rate, in hectares
 */
public record PrescriptionSettings(
    @Nullable String product,
    @Nullable Double nutrientPercent,
    @Nullable Unit unit,
    @Measured("kg/l") @Nullable Quantity density,
    @Nullable Quantity min,
    @Nullable Quantity max,
    @Nullable Quantity step,
    @Nullable Quantity defaultRate,
    @Nullable Map<String, Quantity> rates,
    @Nullable Integer mostRates,
    @Measured("ha") @Nullable Quantity minPatchArea) {
  public static final PrescriptionSettings DEFAULT =
      new PrescriptionSettings(null, null, null, null, null, null, null, null, null, null, null);

  public PrescriptionSettings {
    rates = rates == null ? null : new TreeMap<>(rates);
  }
}
