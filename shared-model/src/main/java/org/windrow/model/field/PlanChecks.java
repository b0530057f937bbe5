package org.windrow.model.field;

import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.require;
import static org.windrow.model.input.InputException.quote;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.Limits;
import org.windrow.quantity.Quantity;

/** The rules for a plan. */
final class PlanChecks {
  private static final int MOST_RATES = 10;
  private static final double LEAST_PLOT_METRES = 30;

  /** A plan's files use these names beside those of its inputs. */
  private static final List<String> TAKEN = List.of("role", "plot", "block", "harvester");

  private PlanChecks() {}

  static void plan(FieldDescription field, PlanDescription plan) {
    require(
        !plan.inputs().isEmpty(),
        "'inputs' must list what to try, such as [{id: nitrogen, usualRate: 150, rateUnit: kg/ha,"
            + " width: 18}]");
    DescriptionChecks.ids("inputs", plan.inputs(), PlanDescription.Input::id, Limits.INPUTS);
    plan.inputs()
        .forEach(
            input -> DescriptionChecks.checkAt("input '" + input.id() + "'", () -> input(input)));
    between("harvesterWidth", plan.harvesterWidth(), 1, 60);
    require(
        plan.plotLength() == null || plan.plotLength().value() >= LEAST_PLOT_METRES,
        "plotLength must be 30 m or more, since a combine mixes grain over tens of metres; remove"
            + " it to have it chosen");
    between("plotLength", plan.plotLength(), LEAST_PLOT_METRES, 5000);
    between("headland", plan.headland(), 0, 500);
    between("expectedYield", plan.expectedYield(), 0.1, 300);
    if (plan.prices() != null) {
      TrialChecks.prices(plan.prices());
    }
    layers(field, plan, "history", plan.history());
    layers(field, plan, "soil", plan.soil());
    PlanLayers layers = PlanLayers.of(field, plan);
    require(
        layers.history().stream()
            .allMatch(id -> field.layer(id).orElseThrow().kind() == LayerKind.YIELD),
        "'history' takes yield layers; name others under 'soil'");
    require(
        field.boundary() != null || !layers.history().isEmpty(),
        "a plan needs the field's 'boundary', or a past harvest to draw one around");
  }

  private static void layers(
      FieldDescription field, PlanDescription plan, String key, @Nullable List<String> ids) {
    if (ids == null || ids.isEmpty()) {
      return;
    }
    SettingRules.layerList(field, key, ids);
    for (String id : ids) {
      require(
          field.layer(id).orElseThrow().hasPositions(),
          key + ": the layer " + quote(id) + " has no positions; remove it");
      require(
          !PlanLayers.following(field, plan).contains(id),
          key
              + ": the layer "
              + quote(id)
              + " is the harvest of this plan or of one listed after it; remove it, or list the"
              + " plans oldest first");
    }
  }

  private static void input(PlanDescription.Input input) {
    require(!TAKEN.contains(input.id()), "the ids " + quote(TAKEN) + " are taken; choose another");
    between("usualRate", input.usualRate(), 0, TrialChecks.MOST_RATE);
    between("width", input.width(), 1, 60);
    between("mostJump", input.mostJump(), 0, TrialChecks.MOST_RATE);
    between("price", input.price(), 0, 1e12);
    List<Quantity> rates = input.rates();
    if (rates == null) {
      require(
          input.usualRate() != null && input.usualRate().value() > 0,
          "give its 'usualRate', above 0, or the 'rates' to try");
      return;
    }
    require(
        rates.size() >= 2
            && rates.size() <= MOST_RATES
            && rates.stream().filter(Objects::nonNull).distinct().count() == rates.size(),
        "'rates' must list from 2 to " + MOST_RATES + " different rates");
    rates.forEach(rate -> between("a rate", rate, 0, TrialChecks.MOST_RATE));
  }
}
