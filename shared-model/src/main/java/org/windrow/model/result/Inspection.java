package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;

/**
 * What a file holds and how it would be read, with either {@code detected} or a {@code problem}.
 *
 * @param examples for each column, its first few distinct values
 * @param polygons how many of the first records are areas, not points
 * @param questions the settings that would settle the problem
 */
public record Inspection(
    @Nullable String format,
    Map<String, List<String>> examples,
    int polygons,
    @Nullable ReadingsSummary detected,
    @Nullable Fact problem,
    List<InputException.Question> questions) {}
