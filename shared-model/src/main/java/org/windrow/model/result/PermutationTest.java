package org.windrow.model.result;

/** A statistic, and its one-sided p-value for positive autocorrelation among so many shuffles. */
public record PermutationTest(double statistic, double p, int permutations) {}
