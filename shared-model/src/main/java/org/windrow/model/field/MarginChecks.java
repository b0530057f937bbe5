package org.windrow.model.field;

import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.layerList;
import static org.windrow.model.field.SettingRules.require;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/** The rules for the prices that only a trial has: costs, drying and quality. */
final class MarginChecks {
  private static final double MOST = 1e12;
  private static final Unit A_TONNE = Unit.MONEY.per(Unit.TONNE);

  /** A point costs less than this on a bushel, and more on a tonne. */
  private static final double LEAST_BARE_DRYING = 0.2;

  /** Premiums that all lie below this are likelier those of a bushel than of a tonne. */
  private static final double LEAST_BARE_PREMIUM = 2;

  private MarginChecks() {}

  static void ofTrial(FieldDescription field, TrialDescription trial, Prices prices) {
    if (prices.costs() != null) {
      require(trial.rateColumn() == null, "prices.costs", "money.costs-need-names");
      costs(prices.costs());
    }
    if (prices.drying() != null) {
      drying(prices.drying());
    }
    if (prices.quality() != null) {
      source(field, field.layerOf(trial), prices.quality());
      premiums(prices.quality().premiums(), prices.grain());
    }
    require(
        prices.sums().map(Quantity::currency).filter(Objects::nonNull).distinct().count() < 2,
        "prices",
        "money.two-currencies");
  }

  /** Of a plan or a pool, which knows only yield. */
  static void none(Prices prices) {
    require(prices.costs() == null, "prices.costs", "money.only-of-trials");
    require(prices.drying() == null, "prices.drying", "money.only-of-trials");
    require(prices.quality() == null, "prices.quality", "money.only-of-trials");
  }

  private static void costs(Map<String, Quantity> costs) {
    costs.forEach(
        (name, cost) -> {
          require(cost != null, "prices.costs", Fact.of("money.no-cost", "names", List.of(name)));
          between("prices.costs", cost, 0, MOST, Unit.MONEY.per(Unit.HECTARE));
        });
  }

  private static void drying(Quantity drying) {
    between("prices.drying", drying, 0, MOST, A_TONNE);
    if (drying.isBare() && drying.value() > 0 && drying.value() < LEAST_BARE_DRYING) {
      String number = Decimals.exact(drying.value());
      throw InputException.of("money.bare-drying", "price", number)
          .asking(List.of(number + "/bu", number + "/cwt", number + "/t"), "prices", "drying");
    }
  }

  private static void source(FieldDescription field, String harvest, Prices.Quality quality) {
    String sensor = quality.layer();
    require(
        (sensor == null) != (quality.column() == null), "prices.quality", "money.layer-or-column");
    if (sensor != null) {
      layerList(field, "prices.quality.layer", List.of(sensor));
      LayerDescription layer = field.layer(sensor).orElseThrow();
      require(
          layer.kind() != LayerKind.YIELD
              && layer.kind() != LayerKind.APPLIED
              && !sensor.equals(harvest),
          "prices.quality.layer",
          "money.sensor-kind");
      require(
          layer.hasPositions() && field.layer(harvest).orElseThrow().hasPositions(),
          "prices.quality.layer",
          "money.sensor-positions");
    }
  }

  private static void premiums(List<Prices.Premium> steps, Quantity grain) {
    String key = "prices.quality.premiums";
    require(
        steps != null
            && steps.size() > 1
            && steps.stream()
                .allMatch(step -> step != null && step.at() != null && step.premium() != null)
            && steps.stream().map(Prices.Premium::at).distinct().count() == steps.size(),
        key,
        "money.premiums");
    for (Prices.Premium step : steps) {
      between(key, step.at(), -MOST, MOST);
      between(key, step.premium(), -MOST, MOST, A_TONNE);
    }
    double largest =
        steps.stream()
            .map(Prices.Premium::premium)
            .filter(Quantity::isBare)
            .mapToDouble(premium -> Math.abs(premium.value()))
            .max()
            .orElse(0);
    require(
        largest == 0
            || largest >= LEAST_BARE_PREMIUM
            || grain.isBare()
            || grain.unit().equals(A_TONNE),
        key,
        "money.bare-premiums");
  }
}
