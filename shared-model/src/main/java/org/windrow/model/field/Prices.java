package org.windrow.model.field;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Prices, in any one currency.
 *
 * @param grain of a tonne
 * @param input of a unit of the rate; for named treatments, of a hectare of any but the control. It
 *     is absent where each input has its own price.
 * @param currency a sign such as $, or a code such as EUR, for the verdict's sentences
 */
public record Prices(Double grain, @Nullable Double input, @Nullable String currency) {
  public Prices(Double grain, Double input) {
    this(grain, input, null);
  }

  /** The input's price, where there is one input and the description's checks have required it. */
  public double ofInput() {
    return requireNonNull(input);
  }
}
