package org.windrow.model.result;

import java.util.List;
import org.windrow.fact.Fact;
import org.windrow.model.field.ZoningSettings;

/** A soil sampling plan. {@code settings} are those used, whether given or chosen. */
public record SamplingSummary(
    String crs, ZoningSettings.Sampling settings, int samples, List<Fact> warnings) {}
