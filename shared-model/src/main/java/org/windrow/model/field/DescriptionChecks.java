package org.windrow.model.field;

import static org.windrow.model.InputException.quote;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Decimals;
import org.windrow.model.Encodings;
import org.windrow.model.Ids;
import org.windrow.model.InputException;
import org.windrow.model.Limits;
import org.windrow.model.Spelling;
import org.windrow.model.data.Quantity;

/** The rules that a description must meet, beyond having the right keys. */
public final class DescriptionChecks {
  private DescriptionChecks() {}

  public static void check(FieldDescription field) {
    Ids.require("id", field.id());
    between("cellSize", field.cellSize(), 0.001, 10_000);
    ids("layers", field.layers(), LayerDescription::id, Limits.LAYERS);
    ids("trials", field.trials(), TrialDescription::id, Limits.TRIALS);
    field.layers().forEach(layer -> checkAt("layer '" + layer.id() + "'", () -> layer(layer)));
    field
        .trials()
        .forEach(trial -> checkAt("trial '" + trial.id() + "'", () -> trial(field, trial)));
    ZoningSettings zoning = field.zoning();
    if (zoning != null) {
      zoning(field, zoning);
    }
  }

  private static void checkAt(String place, Runnable check) {
    try {
      check.run();
    } catch (InputException e) {
      throw e.at(place);
    }
  }

  private static <T> void ids(String key, List<T> items, Function<T, String> id, int limit) {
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

  private static void layer(LayerDescription layer) {
    layer
        .where()
        .forEach(
            (column, values) ->
                require(
                    values != null
                        && !values.isEmpty()
                        && values.stream().allMatch(Objects::nonNull),
                    "where." + column + " needs a value"));
    layer
        .columns()
        .forEach(
            (quantity, column) ->
                require(
                    column != null && !column.isBlank(),
                    "columns." + quantity.key() + " needs a column name"));
    layer
        .units()
        .forEach(
            (quantity, unit) ->
                require(
                    unit != null && Quantity.MEASURED.contains(quantity),
                    "units."
                        + quantity.key()
                        + " is empty or takes no unit; coordinates get theirs from 'crs'"));
    String encoding = layer.encoding();
    if (encoding != null) {
      Encodings.charset(encoding);
    }
    String separator = layer.separator();
    require(
        separator == null || separator.matches("[^\"\\r\\n\\p{Alnum}]"),
        "separator must be one character, such as ';'");
    require(
        layer.decimal() == null || layer.decimal().matches("[.,]"), "decimal must be '.' or ','");
    between("resolution", layer.resolution(), 0.01, 1000);
    between("swathWidth", layer.swathWidth(), 0.01, 100);
    numberOrWord(
        "standardMoisture",
        layer.standardMoisture(),
        0,
        90,
        List.of(LayerDescription.AS_HARVESTED));
    cleaning(layer.cleaning());
    MappingSettings mapping = layer.mapping();
    between("mapping.neighbours", mapping.neighbours(), 1, 500);
    between("mapping.blockSize", mapping.blockSize(), 0, 10_000);
    variogram("mapping.variogram", mapping.variogram());
    require(
        mapping.variogram().fit() != VariogramSettings.Fit.REML,
        "mapping.variogram.fit: 'reml' is not supported by this release; use 'wls'");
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
        cleaning.min() == null || cleaning.max() == null || cleaning.min() < cleaning.max(),
        "cleaning.min must be below cleaning.max");
  }

  private static void variogram(String key, VariogramSettings variogram) {
    between(key + ".nugget", variogram.nugget(), 0, 1e30);
    between(key + ".partialSill", variogram.partialSill(), 0, 1e30);
    between(key + ".range", variogram.range(), 0.001, 1e7);
    between(
        key + ".smoothness",
        variogram.smoothness(),
        VariogramSettings.MIN_SMOOTHNESS,
        VariogramSettings.MAX_SMOOTHNESS);
    between(key + ".cutoff", variogram.cutoff(), 0.01, 1e6);
    between(key + ".lags", variogram.lags(), 1, 1000);
    require(
        variogram.smoothness() == null
            || variogram.chosenModel().orElseThrow() == CovarianceModel.MATERN,
        key + ".smoothness belongs to the model 'matern' alone");
    require(
        variogram.nugget() == null
            || variogram.partialSill() == null
            || variogram.nugget() + variogram.partialSill() > 0,
        key + ": nugget and partialSill cannot both be 0");
  }

  private static void covariance(String key, VariogramSettings covariance) {
    variogram(key, covariance);
    require(
        covariance.fit() != VariogramSettings.Fit.WLS,
        key + ".fit: a mixed model is fitted by 'reml'");
  }

  private static void zoning(FieldDescription field, ZoningSettings zoning) {
    List<String> layers = zoning.layers();
    if (layers != null) {
      layerList(field, "zoning.layers", layers);
      for (String id : layers) {
        require(
            field.layer(id).orElseThrow().mapping().method() != MappingSettings.Method.NONE,
            "zoning.layers: "
                + quote(id)
                + " has mapping.method 'none', but zones are drawn on maps; map it or leave it"
                + " out");
      }
    }
    List<Integer> classes = zoning.classes();
    if (classes != null) {
      require(
          !classes.isEmpty() && classes.stream().allMatch(Objects::nonNull),
          "zoning.classes needs a count or a list of counts");
      classes.forEach(count -> between("zoning.classes", count, 2, 20));
    }
    between("zoning.fuzziness", zoning.fuzziness(), 1.01, 10);
    between("zoning.radius", zoning.radius(), field.cellSize(), 50 * field.cellSize());
    between("zoning.filterSize", zoning.filterSize(), 0, 51);
    require(
        zoning.filterSize() == null || zoning.filterSize() == 0 || zoning.filterSize() % 2 == 1,
        "zoning.filterSize must be odd, so that the window has a centre");
    between("zoning.minZoneArea", zoning.minZoneArea(), 0, 1e6);
    ZoningSettings.Validation validation = zoning.validation();
    if (validation != null) {
      if (validation.layers() != null) {
        layerList(field, "zoning.validation.layers", validation.layers());
      }
      covariance("zoning.validation.covariance", validation.covariance());
    }
  }

  private static void trial(FieldDescription field, TrialDescription trial) {
    layerList(field, "layer", List.of(field.layerOf(trial)));
    if (trial.rateLayer() != null) {
      layerList(field, "rateLayer", List.of(trial.rateLayer()));
      require(
          field.layer(trial.rateLayer()).orElseThrow().kind() == LayerKind.APPLIED
              && !trial.rateLayer().equals(field.layerOf(trial)),
          "rateLayer must be another layer, of the kind 'applied'");
      require(
          trial.design() == null && trial.rate() == null && trial.treatment() == null,
          "give rateLayer alone, without 'design', 'rate' or 'treatment'");
    }
    between("stripWidth", trial.stripWidth(), 0.1, 10_000);
    if (trial.gwr() != null) {
      numberOrWord(
          "gwr.bandwidth",
          trial.gwr().bandwidth(),
          0.1,
          1e6,
          List.of(GwrSettings.BY_DESIGN, GwrSettings.BY_AICC));
    }
    if (trial.lmm() != null) {
      covariance("lmm.covariance", trial.lmm().covariance());
    }
  }

  private static void layerList(FieldDescription field, String key, List<String> ids) {
    require(
        !ids.isEmpty() && new HashSet<>(ids).size() == ids.size(),
        key + " must name at least one layer, and each only once");
    List<String> known = field.layers().stream().map(LayerDescription::id).toList();
    for (String id : ids) {
      String name = String.valueOf(id);
      if (id == null || !known.contains(id)) {
        throw new InputException(
            key + ": there is no layer " + quote(name) + "; " + Spelling.suggest(name, known));
      }
    }
  }

  private static void numberOrWord(
      String key, @Nullable String value, double min, double max, List<String> words) {
    if (value != null && !words.contains(value)) {
      between(
          key,
          Decimals.parse(value)
              .orElseThrow(
                  () ->
                      new InputException(
                          key + " must be a number or " + quote(words) + ", not " + quote(value))),
          min,
          max);
    }
  }

  private static void between(String key, @Nullable Number value, double min, double max) {
    if (value != null && !(value.doubleValue() >= min && value.doubleValue() <= max)) {
      throw new InputException(
          key
              + " is "
              + Decimals.brief(value.doubleValue())
              + "; it must be from "
              + Decimals.exact(min)
              + " to "
              + Decimals.exact(max));
    }
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new InputException(message);
    }
  }
}
