package org.windrow.model.job;

import org.jspecify.annotations.Nullable;

/**
 * Where a trait of the grain is logged. It is the harvest's moisture unless a column of the harvest
 * or a sensor's layer is named.
 *
 * @param standardMoisture that of the harvest's description
 */
public record TraitSettings(
    EffectsSettings effects,
    @Nullable String column,
    @Nullable String sensor,
    @Nullable String standardMoisture) {}
