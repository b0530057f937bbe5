package org.windrow.model.result;

import org.jspecify.annotations.Nullable;

/** How a boundary or a trial's design was read. {@code column} holds a design's treatments. */
public record ShapesSummary(String format, String sourceCrs, int shapes, @Nullable String column) {}
