package org.windrow.model.result;

/** The most profitable rate within those tried, and its 95% interval. */
public record BestRate(double rate, double lower, double upper) {}
