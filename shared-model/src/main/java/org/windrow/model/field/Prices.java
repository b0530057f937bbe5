package org.windrow.model.field;

/**
 * Prices, in any one currency.
 *
 * @param grain of a tonne
 * @param input of a unit of the rate; for named treatments, of a hectare of any but the control
 */
public record Prices(Double grain, Double input) {}
