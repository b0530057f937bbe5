package org.windrow.model.field;

import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.numberOrWord;
import static org.windrow.model.field.SettingRules.require;
import static org.windrow.model.input.InputException.quote;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.Encodings;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;

/** The rules that a description must meet, beyond having the right keys. */
public final class DescriptionChecks {
  private DescriptionChecks() {}

  public static void check(FieldDescription field) {
    Ids.require("id", field.id());
    between("cellSize", field.cellMetres(), 0.001, 10_000);
    ids("layers", field.layers(), LayerDescription::id, Limits.LAYERS);
    ids("trials", field.trials(), TrialDescription::id, Limits.TRIALS);
    ids("plans", field.allPlans(), PlanDescription::id, Limits.PLANS);
    field.layers().forEach(layer -> checkAt("layer '" + layer.id() + "'", () -> layer(layer)));
    field
        .allPlans()
        .forEach(plan -> checkAt("plan '" + plan.id() + "'", () -> PlanChecks.plan(field, plan)));
    field
        .trials()
        .forEach(
            trial -> checkAt("trial '" + trial.id() + "'", () -> TrialChecks.trial(field, trial)));
    PoolDescription pool = field.pool();
    if (pool != null) {
      checkAt("pool", () -> PoolChecks.pool(field, pool));
    }
    ZoningSettings zoning = field.zoning();
    if (zoning != null) {
      ZoningChecks.zoning(field, zoning);
    }
    if (field.stability() != null) {
      ZoningChecks.stability(field, field.stability());
    }
  }

  static void checkAt(String place, Runnable check) {
    try {
      check.run();
    } catch (InputException e) {
      throw e.at(place);
    }
  }

  static <T> void ids(String key, List<T> items, Function<T, String> id, int limit) {
    require(
        items.size() <= limit, key + " has " + items.size() + " entries; the limit is " + limit);
    // Ids name folders, and some file systems ignore case.
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (int i = 0; i < items.size(); i++) {
      T item = items.get(i);
      String name = Ids.require(key + "[" + i + "].id", item == null ? null : id.apply(item));
      require(seen.add(name), key + " has the id " + quote(name) + " twice; give each its own");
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
                "where." + column + " needs a value"));
    if (encoding != null) {
      Encodings.charset(encoding);
    }
    require(
        separator == null || separator.matches("[^\"\\r\\n\\p{Alnum}]"),
        "separator must be one character, such as ';'");
    require(decimal == null || decimal.matches("[.,]"), "decimal must be '.' or ','");
  }

  private static void layer(LayerDescription layer) {
    textFile(layer.where(), layer.encoding(), layer.separator(), layer.decimal());
    layer
        .columns()
        .forEach(
            (role, column) ->
                require(
                    column != null && !column.isBlank(),
                    "columns." + role.key() + " needs a column name"));
    layer
        .units()
        .forEach(
            (role, unit) ->
                require(
                    unit != null && ColumnRole.MEASURED.contains(role),
                    "units."
                        + role.key()
                        + " is empty or takes no unit; coordinates get theirs from 'crs'"));
    between("resolution", layer.resolution(), 0.01, 1000);
    between("swathWidth", layer.swathWidth(), 0.01, 100);
    numberOrWord(
        "standardMoisture",
        layer.standardMoisture(),
        0,
        90,
        List.of(LayerDescription.AS_HARVESTED));
    require(
        layer.hasPositions()
            || (layer.mapping().method() == MappingSettings.Method.NONE
                && layer.autocorrelation() == null
                && layer.cleaning().preset() != CleaningSettings.Preset.PROTOCOL
                && layer.cleaning().weighedTonnes() == null),
        "a layer with no positions (crs: none) takes no mapping, autocorrelation, weighedTonnes or"
            + " preset 'protocol'; remove them");
    cleaning(layer.cleaning());
    MappingChecks.mapping(layer.mapping());
    if (layer.autocorrelation() != null) {
      MappingChecks.autocorrelation(layer.autocorrelation());
    }
  }

  private static void cleaning(CleaningSettings cleaning) {
    between("cleaning.min", cleaning.min(), -1e15, 1e15);
    between("cleaning.max", cleaning.max(), -1e15, 1e15);
    between("cleaning.sdLimit", cleaning.sdLimit(), 0.1, 1e6);
    between("cleaning.weighedTonnes", cleaning.weighedTonnes(), 1e-3, 1e7);
    require(
        cleaning.preset() == CleaningSettings.Preset.AUTO
            || (cleaning.filters() == null && cleaning.weighedTonnes() == null),
        "cleaning.filters and cleaning.weighedTonnes belong to the preset 'auto'");
    if (cleaning.filters() != null) {
      cleaning
          .filters()
          .forEach(
              (filter, value) -> {
                String key = "cleaning.filters." + filter.label();
                require(
                    value != null
                        && (filter.least() < filter.most() || value.matches("true|false")),
                    key + " must be true or false");
                numberOrWord(key, value, filter.least(), filter.most(), List.of("true", "false"));
              });
    }
    between("cleaning.radius", cleaning.radius(), 0.01, 10_000);
    require(
        cleaning.min() == null
            || cleaning.max() == null
            || cleaning.min().value() < cleaning.max().value(),
        "cleaning.min must be below cleaning.max");
  }
}
