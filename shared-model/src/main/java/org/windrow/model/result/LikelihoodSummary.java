package org.windrow.model.result;

import org.jspecify.annotations.Nullable;

/**
 * One covariance model fitted by REML, among others with the same fixed effects.
 *
 * @param pCorrelation of the likelihood ratio against independent errors
 * @param pNugget of the likelihood ratio against the same model without a nugget
 */
public record LikelihoodSummary(
    String name,
    double logLik,
    double aic,
    double bic,
    @Nullable Double pCorrelation,
    @Nullable Double pNugget) {}
