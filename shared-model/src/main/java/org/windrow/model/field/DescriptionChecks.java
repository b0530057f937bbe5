package org.windrow.model.field;

import static org.windrow.model.field.SettingRules.belongs;
import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.each;
import static org.windrow.model.field.SettingRules.ids;
import static org.windrow.model.field.SettingRules.length;
import static org.windrow.model.field.SettingRules.numberOrWord;
import static org.windrow.model.field.SettingRules.require;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/** The rules that a description must meet, beyond having the right keys. */
public final class DescriptionChecks {
  private DescriptionChecks() {}

  /** The rules that stored descriptions have always met. */
  public static void check(FieldDescription field) {
    Ids.require("id", field.id());
    length("cellSize", field.cellSize(), 0.001, 10_000);
    ids("layers", field.layers(), LayerDescription::id, Limits.LAYERS);
    ids("trials", field.trials(), TrialDescription::id, Limits.TRIALS);
    ids("plans", field.allPlans(), PlanDescription::id, Limits.PLANS);
    each("layers", field.layers(), LayerDescription::id, DescriptionChecks::layer);
    each("plans", field.allPlans(), PlanDescription::id, plan -> PlanChecks.plan(field, plan));
    each("trials", field.trials(), TrialDescription::id, trial -> TrialChecks.trial(field, trial));
    ofPool(field, pool -> PoolChecks.pool(field, pool));
    if (field.zoning() != null) {
      ZoningChecks.zoning(field, field.zoning());
    }
    if (field.stability() != null) {
      ZoningChecks.stability(field, field.stability());
    }
  }

  /**
   * Asks at once what would otherwise be asked by the result concerned. A stored description is
   * spared this, so that it still opens.
   */
  public static void ask(FieldDescription field) {
    each(
        "trials",
        field.trials(),
        TrialDescription::id,
        trial -> {
          grain(trial.prices());
          TrialChecks.unitsOfItsPlan(field, trial);
        });
    ofPool(field, pool -> grain(pool.prices()));
    each(
        "plans",
        field.allPlans(),
        PlanDescription::id,
        plan -> {
          grain(plan.prices());
          each(
              "inputs",
              plan.inputs(),
              PlanDescription.Input::id,
              PlanDescription.Input::requireUnit);
        });
  }

  private static void grain(@Nullable Prices prices) {
    if (prices != null) {
      prices.requireClearGrain();
    }
  }

  private static void ofPool(FieldDescription field, Consumer<PoolDescription> check) {
    try {
      Optional.ofNullable(field.pool()).ifPresent(check);
    } catch (InputException e) {
      throw e.at("pool").under("pool");
    }
  }

  /** The settings by which any table is read. */
  static void textFile(
      Map<String, List<String>> where,
      @Nullable String encoding,
      @Nullable String separator,
      @Nullable String decimal) {
    where.forEach(
        (column, values) ->
            require(
                values != null && !values.isEmpty() && values.stream().allMatch(Objects::nonNull),
                "where." + column,
                "description.needs-a-value"));
    if (encoding != null
        && !(encoding.matches("\\p{Alnum}[\\w.:+-]*") && Charset.isSupported(encoding))) {
      throw InputException.of("common.unknown-encoding", "name", encoding).about("encoding");
    }
    require(
        separator == null || separator.matches("[^\"\\r\\n\\p{Alnum}]"),
        "separator",
        "description.separator");
    require(decimal == null || decimal.matches("[.,]"), "decimal", "description.decimal");
  }

  private static void layer(LayerDescription layer) {
    textFile(layer.where(), layer.encoding(), layer.separator(), layer.decimal());
    layer
        .columns()
        .forEach(
            (role, column) ->
                require(
                    column != null && !column.isBlank(),
                    "columns." + role.key(),
                    "description.needs-a-column"));
    layer
        .units()
        .forEach(
            (role, unit) ->
                require(
                    unit != null && ColumnRole.MEASURED.contains(role),
                    "units." + role.key(),
                    "description.takes-no-unit"));
    LiveUnits.check(layer);
    LiveSource.check(layer);
    length("resolution", layer.resolution(), 0.01, 1000);
    require(
        layer.noData() == null
            || layer.noData().equals(LayerDescription.NO_FILL)
            || Decimals.parse(layer.noData()).isPresent(),
        "noData",
        "format.no-data-setting");
    length("swathWidth", layer.swathWidth(), 0.01, 100);
    numberOrWord(
        "standardMoisture",
        layer.standardMoisture(),
        0,
        90,
        Unit.PERCENT,
        List.of(LayerDescription.AS_HARVESTED));
    require(
        layer.hasPositions()
            || (layer.mapping().method() == MappingSettings.Method.NONE
                && layer.autocorrelation() == null
                && layer.cleaning().preset() != CleaningSettings.Preset.PROTOCOL
                && layer.cleaning().weighedTonnes() == null),
        "crs",
        "description.layer-without-positions");
    cleaning(layer.cleaning(), layer.kind() == LayerKind.YIELD ? Unit.T_PER_HA : Unit.NONE);
    MappingChecks.mapping(layer.mapping());
    if (layer.autocorrelation() != null) {
      MappingChecks.autocorrelation(layer.autocorrelation());
    }
  }

  private static void cleaning(CleaningSettings cleaning, Unit ofValues) {
    between("cleaning.min", cleaning.min(), -1e15, 1e15, ofValues);
    between("cleaning.max", cleaning.max(), -1e15, 1e15, ofValues);
    between("cleaning.sdLimit", cleaning.sdLimit(), 0.1, 1e6);
    between("cleaning.weighedTonnes", cleaning.weighedTonnes(), 1e-3, 1e7, Unit.TONNE);
    boolean auto = cleaning.preset() == CleaningSettings.Preset.AUTO;
    belongs(auto || cleaning.filters() == null, "cleaning.filters", "preset", "auto");
    belongs(auto || cleaning.weighedTonnes() == null, "cleaning.weighedTonnes", "preset", "auto");
    if (cleaning.filters() != null) {
      cleaning.filters().forEach(DescriptionChecks::filter);
    }
    length("cleaning.radius", cleaning.radius(), 0.01, 10_000);
    require(isBelow(cleaning.min(), cleaning.max()), "cleaning.min", "description.min-below-max");
  }

  private static void filter(CleaningFilter filter, @Nullable String value) {
    String key = "cleaning.filters." + filter.label();
    require(
        value != null && (filter.least() < filter.most() || value.matches("true|false")),
        key,
        "description.true-or-false");
    numberOrWord(
        key,
        value,
        filter.least(),
        filter.most(),
        filter.unit().measured(),
        List.of("true", "false"));
  }

  /** True also where that cannot be told before the data are read. */
  static boolean isBelow(@Nullable Quantity lower, @Nullable Quantity upper) {
    if (lower == null || upper == null || lower.unit().equals(upper.unit())) {
      return lower == null || upper == null || lower.value() < upper.value();
    }
    return !lower.unit().convertsTo(upper.unit())
        || lower.unit().isInBushels()
        || upper.unit().isInBushels()
        || lower.in(upper.unit()) < upper.value();
  }
}
