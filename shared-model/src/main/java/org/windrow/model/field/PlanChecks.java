package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;
import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.each;
import static org.windrow.model.field.SettingRules.ids;
import static org.windrow.model.field.SettingRules.layerList;
import static org.windrow.model.field.SettingRules.length;
import static org.windrow.model.field.SettingRules.rate;
import static org.windrow.model.field.SettingRules.rateUnit;
import static org.windrow.model.field.SettingRules.require;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** The rules for a plan. */
final class PlanChecks {
  private static final int MOST_RATES = 10;
  private static final double LEAST_PLOT_METRES = 30;

  /** A plan's files use these names beside those of its inputs. */
  private static final List<String> TAKEN = List.of("role", "plot", "block", "harvester");

  private PlanChecks() {}

  static void plan(FieldDescription field, PlanDescription plan) {
    require(!plan.inputs().isEmpty(), "inputs", "description.plan-needs-inputs");
    ids("inputs", plan.inputs(), PlanDescription.Input::id, Limits.INPUTS);
    each("inputs", plan.inputs(), PlanDescription.Input::id, PlanChecks::input);
    length("harvesterWidth", plan.harvesterWidth(), 1, 60);
    Quantity plotLength = plan.plotLength();
    if (plotLength != null && plotLength.in(Unit.METRE) < LEAST_PLOT_METRES) {
      double least = Math.ceil(Quantity.metres(LEAST_PLOT_METRES).in(plotLength.unit()));
      throw InputException.of("description.plots-too-short", "least", plotLength.with(least))
          .about("plotLength");
    }
    length("plotLength", plotLength, LEAST_PLOT_METRES, 5000);
    length("headland", plan.headland(), 0, 500);
    between("expectedYield", plan.expectedYield(), 0.1, 300, Unit.T_PER_HA);
    if (plan.prices() != null) {
      PriceChecks.prices(plan.prices());
    }
    layers(field, plan, "history", plan.history());
    layers(field, plan, "soil", plan.soil());
    List<String> history = PlanLayers.of(field, plan).history();
    require(
        history.stream().allMatch(id -> field.layer(id).orElseThrow().kind() == LayerKind.YIELD),
        "history",
        "description.history-takes-yields");
    require(field.boundary() != null || !history.isEmpty(), "", "description.plan-needs-boundary");
  }

  private static void layers(
      FieldDescription field, PlanDescription plan, String key, @Nullable List<String> ids) {
    if (ids == null || ids.isEmpty()) {
      return;
    }
    layerList(field, key, ids);
    for (String id : ids) {
      require(
          field.layer(id).orElseThrow().hasPositions(),
          key,
          Fact.of("description.layer-has-no-positions", "setting", key, "id", id));
      require(
          !PlanLayers.following(field, plan).contains(id),
          key,
          Fact.of("description.layer-follows-plan", "setting", key, "id", id));
    }
  }

  private static void input(PlanDescription.Input input) {
    require(!TAKEN.contains(input.id()), "id", Fact.of("description.ids-taken", "ids", TAKEN));
    rateUnit("rateUnit", input.rateUnit());
    Unit unit = input.unit().orElse(null);
    rate("usualRate", input.usualRate(), unit);
    length("width", input.width(), 1, 60);
    rate("mostJump", input.mostJump(), unit);
    PriceChecks.input("price", input.price(), unit);
    List<Quantity> rates = input.rates();
    if (rates == null) {
      require(
          input.usualRate() != null && input.usualRate().value() > 0,
          "usualRate",
          "description.needs-usual-rate");
      return;
    }
    rates.forEach(rate -> rate("rates", rate, unit));
    long different =
        rates.stream()
            .filter(Objects::nonNull)
            .map(rate -> rate.in(requireNonNullElse(unit, Unit.NONE)))
            .distinct()
            .count();
    require(
        different >= 2 && different <= MOST_RATES && different == rates.size(),
        "rates",
        Fact.of("description.plan-rates", "most", MOST_RATES));
  }
}
