package org.windrow.model.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;

/**
 * Virtual replanting.
 *
 * @param cvRmse of a plot predicted from its batch and the field effect, both fitted without it
 * @param cvRmseUncorrected the same from its batch alone
 * @param targetEffect the field effect at the plot in row {@code target}
 */
public record ReplantingSummary(
    int plots,
    int batches,
    String unit,
    String crs,
    double cellSize,
    double sigma,
    double eta,
    double cvRmse,
    double cvRmseUncorrected,
    double fieldEffectSd,
    double residualSd,
    @Nullable Integer target,
    @Nullable Double targetEffect,
    List<Fact> warnings) {}
