package org.windrow.model.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;

/** How a boundary or a trial's design was read. {@code column} holds a design's treatments. */
public record ShapesSummary(
    String format,
    String sourceCrs,
    int shapes,
    @Nullable String column,
    @Nullable List<Fact> warnings) {}
