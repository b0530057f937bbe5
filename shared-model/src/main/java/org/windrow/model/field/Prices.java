package org.windrow.model.field;

import org.jspecify.annotations.Nullable;

/**
 * Prices, in any one currency.
 *
 * @param grain of a tonne
 * @param input of a unit of the rate; for named treatments, of a hectare of any but the control
 * @param currency a sign such as $, or a code such as EUR, for the verdict's sentences
 */
public record Prices(Double grain, Double input, @Nullable String currency) {
  public Prices(Double grain, Double input) {
    this(grain, input, null);
  }
}
