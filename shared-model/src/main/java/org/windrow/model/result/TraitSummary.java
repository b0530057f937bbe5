package org.windrow.model.result;

import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;

/**
 * How the grain's moisture, or a quality such as protein, responds to a trial's treatments. It has
 * no model if it cannot be fitted, if it is the same everywhere, or if it has no price and its
 * plain means hardly differ.
 *
 * @param layer where it was logged
 * @param name of a quality's column or layer; absent for moisture
 * @param percent whether it is a percentage
 * @param points the trial's readings at which it was measured
 * @param standard the moisture down to which grain is dried, if it is known
 * @param correlation of its errors with those of the yield, among plots
 * @param problem why it could not be fitted
 */
public record TraitSummary(
    String layer,
    @Nullable String name,
    boolean percent,
    int points,
    @Nullable Double mean,
    @Nullable Double standard,
    double correlation,
    @Nullable EffectsSummary effects,
    @Nullable JointEffectsSummary jointEffects,
    @Nullable Fact problem) {

  /** Points of moisture that are worth a word. */
  public static final double LEAST_POINTS = 0.2;
}
