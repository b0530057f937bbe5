package org.windrow.model.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.CurvesSettings;

/**
 * Quadratic response curves that vary in space.
 *
 * @param splineSds of the random coefficients of the intercept, the rate and its square
 * @param aic the log of the residual sum of squares, plus twice {@code effectiveParameters} over n
 * @param errorCovariance under spatial errors
 */
public record CurvesSummary(
    int points,
    String column,
    String unit,
    String crs,
    double cellSize,
    @Nullable String factor,
    CurvesSettings.Fit fit,
    CurvesSettings.Errors errors,
    List<List<Double>> knots,
    double lowestRate,
    double highestRate,
    double logLik,
    double residualSd,
    List<Double> splineSds,
    double effectiveParameters,
    double aic,
    @Nullable VariogramSummary errorCovariance,
    List<Fact> warnings) {}
