package org.windrow.model.field;

import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/**
 * One of the inputs that a trial varies.
 *
 * @param rate its column, in the trial's layer or design
 * @param price of a unit of the rate on a hectare
 */
public record InputDescription(
    String id,
    @Nullable String rate,
    @Nullable String rateLayer,
    @Nullable Unit rateUnit,
    @Nullable Quantity price,
    @Nullable Quantity usualRate,
    @Nullable PrescriptionSettings prescription) {}
