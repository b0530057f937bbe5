package org.windrow.model.field;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One variable over several seasons.
 *
 * @param layers oldest first
 * @param standardise whether each season is scaled to mean 0 and SD 1
 */
public record StabilitySettings(
    @Nullable List<String> layers, @Nullable Integer classes, @Nullable Boolean standardise) {}
