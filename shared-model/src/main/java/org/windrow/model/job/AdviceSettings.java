package org.windrow.model.job;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.Prices;
import org.windrow.model.field.ResponseSettings;

/**
 * What turns a trial's effects into advice.
 *
 * @param mostRates how many rates a variable prescription may have
 * @param minPatchArea the least area of one rate in it, in hectares
 */
public record AdviceSettings(
    List<ResponseSettings.Model> models,
    @Nullable Prices prices,
    @Nullable Double usualRate,
    @Nullable Integer mostRates,
    @Nullable Double minPatchArea) {}
