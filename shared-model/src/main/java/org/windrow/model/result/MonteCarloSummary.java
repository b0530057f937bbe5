package org.windrow.model.result;

/**
 * Tests of whether a GWR response varies across the field.
 *
 * @param responseSd of the local responses
 * @param p against fields simulated with one response and correlated errors
 * @param pByPermutation against shuffled points, which takes errors as independent; for comparison
 */
public record MonteCarloSummary(
    int runs, double bandwidth, double responseSd, double p, double pByPermutation) {}
