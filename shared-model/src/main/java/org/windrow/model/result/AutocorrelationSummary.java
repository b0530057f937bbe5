package org.windrow.model.result;

import java.util.List;
import org.windrow.fact.Fact;
import org.windrow.model.field.AutocorrelationSettings;

/**
 * Global spatial autocorrelation of a layer.
 *
 * @param settings those used, whether given or chosen
 * @param points the positions in the graph
 */
public record AutocorrelationSummary(
    AutocorrelationSettings settings,
    int points,
    int links,
    int withoutNeighbours,
    PermutationTest moran,
    PermutationTest geary,
    List<Fact> warnings) {}
