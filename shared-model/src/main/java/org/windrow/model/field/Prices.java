package org.windrow.model.field;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
 * @param costs of each named treatment; if it is bare, on a hectare
 * @param drying of taking out one point of moisture; if it is bare, from a tonne
 */
public record Prices(
    Quantity grain,
    @Nullable Quantity input,
    @Nullable String currency,
    @Nullable Map<String, Quantity> costs,
    @Nullable Quantity drying,
    @Nullable Quality quality) {
  /** A bushel costs less than this, and no grain does by the tonne. */
  private static final double LEAST_BARE_GRAIN = 20;

  private static final Unit A_TONNE = Unit.MONEY.per(Unit.TONNE);

  /** What the buyer pays for protein or the like, which a sensor's layer or a column holds. */
  public record Quality(@Nullable String layer, @Nullable String column, List<Premium> premiums) {}

  /** What is added to the grain's price at one value of the quality; if it is bare, on a tonne. */
  public record Premium(Double at, Quantity premium) {}

  Prices withInput(@Nullable Quantity price) {
    return new Prices(grain, price, currency, costs, drying, quality);
  }

  /** Every sum that was typed. */
  Stream<Quantity> sums() {
    return Stream.of(
            Stream.of(grain, input, drying),
            requireNonNullElse(costs, Map.<String, Quantity>of()).values().stream(),
            Stream.ofNullable(quality).flatMap(own -> own.premiums.stream()).map(Premium::premium))
        .flatMap(some -> some)
        .filter(Objects::nonNull);
  }

  /** A sum for each of a unit, in the currency that is named or else typed beside a price. */
  public Quantity money(double sum, Unit each) {
    return Quantity.money(sum, each, anyCurrency());
  }

  private @Nullable String anyCurrency() {
    return Stream.concat(Stream.of(currency), sums().map(Quantity::currency))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Money for a tonne of grain. */
  public double perTonne(@Nullable String crop) {
    requireClearGrain();
    return Conversions.in(A_TONNE, grain, crop, "prices", "grain");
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

  /** The same as bare numbers: on a tonne, on a hectare, and for the input on one of a unit. */
  public Prices plain(Unit ofInput, @Nullable String crop) {
    Map<String, Quantity> plainCosts = new LinkedHashMap<>();
    requireNonNullElse(costs, Map.<String, Quantity>of())
        .forEach((name, cost) -> plainCosts.put(name, bare(cost.in(Unit.MONEY.per(Unit.HECTARE)))));
    return new Prices(
        bare(perTonne(crop)),
        input == null ? null : bare(inputIn(ofInput)),
        anyCurrency(),
        costs == null ? null : plainCosts,
        drying == null ? null : bare(Conversions.in(A_TONNE, drying, crop, "prices", "drying")),
        quality == null
            ? null
            : new Quality(
                quality.layer,
                quality.column,
                quality.premiums.stream().map(step -> plain(step, crop)).toList()));
  }

  private static Premium plain(Premium step, @Nullable String crop) {
    return new Premium(
        step.at,
        bare(Conversions.in(A_TONNE, step.premium, crop, "prices", "quality", "premiums")));
  }

  private static Quantity bare(double sum) {
    return Quantity.of(sum, Unit.NONE);
  }
}
