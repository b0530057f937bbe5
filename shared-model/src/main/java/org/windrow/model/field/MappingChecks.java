package org.windrow.model.field;

import static org.windrow.model.field.SettingRules.belongs;
import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.length;
import static org.windrow.model.field.SettingRules.require;

import org.windrow.quantity.Unit;

/** The rules for a layer's map and autocorrelation, and for any variogram. */
final class MappingChecks {
  private MappingChecks() {}

  static void mapping(MappingSettings mapping) {
    between("mapping.neighbours", mapping.neighbours(), 1, 500);
    length("mapping.blockSize", mapping.blockSize(), 0, 10_000);
    between("mapping.mean", mapping.mean(), -1e15, 1e15, Unit.NONE);
    between("mapping.power", mapping.power(), 0, 10);
    variogram("mapping.variogram", mapping.variogram());
    Anisotropy anisotropy = mapping.anisotropy();
    if (anisotropy != null) {
      between("mapping.anisotropy.direction", anisotropy.direction(), 0, 360);
      between("mapping.anisotropy.ratio", anisotropy.ratio(), 1, 100);
    }
    require(
        mapping.mean() == null || mapping.trend() == null || mapping.trend() == Trend.NONE,
        "mapping.mean",
        "description.mean-and-trend");
    belongs(
        mapping.power() == null || mapping.method() == MappingSettings.Method.IDW,
        "mapping.power",
        "method",
        "idw");
    boolean kriging = mapping.method() == MappingSettings.Method.KRIGING;
    belongs(kriging || mapping.mean() == null, "mapping.mean", "method", "kriging");
    belongs(kriging || anisotropy == null, "mapping.anisotropy", "method", "kriging");
  }

  static void autocorrelation(AutocorrelationSettings settings) {
    length("autocorrelation.radius", settings.radius(), 0.01, 10_000);
    between("autocorrelation.neighbours", settings.neighbours(), 1, 50);
    between("autocorrelation.permutations", settings.permutations(), 19, 9999);
    belongs(
        settings.radius() == null
            || settings.graph() == AutocorrelationSettings.Graph.DISTANCE_BAND,
        "autocorrelation.radius",
        "graph",
        "distance-band");
    belongs(
        settings.neighbours() == null || settings.graph() == AutocorrelationSettings.Graph.NEAREST,
        "autocorrelation.neighbours",
        "graph",
        "nearest");
  }

  static void covariance(String key, VariogramSettings covariance) {
    variogram(key, covariance);
    require(covariance.fit() != VariogramSettings.Fit.WLS, key + ".fit", "description.fit-by-reml");
  }

  private static void variogram(String key, VariogramSettings variogram) {
    between(key + ".nugget", variogram.nugget(), 0, 1e30);
    between(key + ".partialSill", variogram.partialSill(), 0, 1e30);
    length(key + ".range", variogram.range(), 0.001, 1e7);
    between(
        key + ".smoothness",
        variogram.smoothness(),
        VariogramSettings.MIN_SMOOTHNESS,
        VariogramSettings.MAX_SMOOTHNESS);
    length(key + ".cutoff", variogram.cutoff(), 0.01, 1e6);
    between(key + ".lags", variogram.lags(), 1, 1000);
    belongs(
        variogram.smoothness() == null
            || variogram.chosenModel().orElseThrow() == CovarianceModel.MATERN,
        key + ".smoothness",
        "model",
        "matern");
    require(
        variogram.nugget() == null
            || variogram.partialSill() == null
            || variogram.nugget() + variogram.partialSill() > 0,
        key,
        "description.no-variance");
  }
}
