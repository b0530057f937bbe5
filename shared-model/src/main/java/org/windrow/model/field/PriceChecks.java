package org.windrow.model.field;

import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.rateUnit;
import static org.windrow.model.field.SettingRules.require;

import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.quantity.Dimension;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** The rules for prices, wherever they stand. */
final class PriceChecks {
  private static final double MOST = 1e12;

  private PriceChecks() {}

  /** Of a plan. */
  static void prices(Prices prices) {
    grainAndInput(prices);
    MarginChecks.none(prices);
  }

  private static void grainAndInput(Prices prices) {
    require(prices.grain() != null, "prices.grain", "description.prices-need-grain");
    between("prices.grain", prices.grain(), 1e-6, MOST, Unit.MONEY.per(Unit.TONNE));
    input("prices.input", prices.input(), null);
    require(
        prices.currency() == null || prices.currency().matches("[\\p{L}\\p{Sc}.]{1,12}"),
        "prices.currency",
        "description.currency");
    String other = prices.input() == null ? null : prices.input().currency();
    require(
        other == null
            || prices.grain().currency() == null
            || other.equals(prices.grain().currency()),
        "prices.input",
        "description.two-currencies");
  }

  /** Of a pool. Takes the unit of the rate, if the description states it. */
  static void ofOneInput(Prices prices, @Nullable Unit rateUnit) {
    MarginChecks.none(prices);
    complete(prices, rateUnit);
  }

  /** Of a trial's only input, or of one of two. */
  static void ofTrial(FieldDescription field, TrialDescription trial, Prices prices) {
    complete(prices, trial.treatments().treatment() == null ? trial.treatments().rateUnit() : null);
    MarginChecks.ofTrial(field, trial, prices);
  }

  private static void complete(Prices prices, @Nullable Unit rateUnit) {
    require(
        prices.grain() != null && (prices.input() != null || prices.costs() != null),
        prices.grain() == null ? "prices.grain" : "prices.input",
        "description.prices-need-both");
    grainAndInput(prices);
    input("prices.input", prices.input(), rateUnit);
  }

  static void input(String key, @Nullable Quantity price, @Nullable Unit rateUnit) {
    if (price != null) {
      Unit unit = price.unit();
      require(
          price.isBare() || (unit.dimension() == Dimension.MONEY && !unit.isInBushels()),
          key,
          Fact.of("description.not-a-price", "setting", key, "given", price));
      between(
          key, price, 0, MOST, rateUnit == null ? Unit.NONE : Unit.MONEY.per(rateUnit.counted()));
    }
  }
}
