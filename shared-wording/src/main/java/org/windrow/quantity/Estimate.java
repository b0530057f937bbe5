package org.windrow.quantity;

/** A quantity with its 95% interval, whose ends are in the same unit. */
public record Estimate(Quantity value, double lower, double upper) {}
