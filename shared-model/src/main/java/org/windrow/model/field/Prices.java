package org.windrow.model.field;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.Conversions;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/**
 * Prices as they were typed, in any one currency.
 *
 * @param grain if it is bare, of a tonne
 * @param input if it is bare, of one of what the rate counts; for named treatments, of a hectare of
 *     any but the control. It is absent where each input has its own price.
 * @param currency a sign such as $, or a code such as EUR, for the sentences
 */
public record Prices(Quantity grain, @Nullable Quantity input, @Nullable String currency) {
  /** A bushel costs less than this, and no grain does by the tonne. */
  private static final double LEAST_BARE_GRAIN = 20;

  /** A sum for each of a unit, in the currency that is named or else typed beside a price. */
  public Quantity money(double sum, Unit each) {
    return Quantity.money(
        sum,
        each,
        Stream.of(currency, grain.currency(), input == null ? null : input.currency())
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null));
  }

  /** Money for a tonne of grain. */
  public double perTonne(@Nullable String crop) {
    requireClearGrain();
    return Conversions.in(Unit.MONEY.per(Unit.TONNE), grain, crop, "prices", "grain");
  }

  void requireClearGrain() {
    if (grain.isBare() && grain.value() < LEAST_BARE_GRAIN) {
      String number = Decimals.exact(grain.value());
      throw InputException.of("description.bare-grain-price", "price", number)
          .asking(
              List.of(number + "/bu", number + "/cwt", number + "/kg", number + "/t"),
              "prices",
              "grain");
    }
  }

  /** Money on a hectare for a rate of 1. A rate for an acre goes on a hectare 2.47 times. */
  public double perRate(Unit rateUnit) {
    return rateUnit.total(inputIn(rateUnit.counted()), 1);
  }

  /** Money on a hectare for a named treatment. */
  public double perTreatedHectare() {
    return inputIn(Unit.HECTARE);
  }

  private double inputIn(Unit each) {
    return Conversions.in(Unit.MONEY.per(each), requireNonNull(input), null, "prices", "input");
  }
}
