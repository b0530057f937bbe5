package org.windrow.model.result;

/** An estimate with its standard error, two-sided p-value and 95% interval. */
public record Effect(double estimate, double se, double p, double lower, double upper) {}
