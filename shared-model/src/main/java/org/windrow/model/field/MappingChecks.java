package org.windrow.model.field;

import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.require;

/** The rules for a layer's map and autocorrelation, and for any variogram. */
final class MappingChecks {
  private MappingChecks() {}

  static void mapping(MappingSettings mapping) {
    between("mapping.neighbours", mapping.neighbours(), 1, 500);
    between("mapping.blockSize", mapping.blockSize(), 0, 10_000);
    between("mapping.mean", mapping.mean(), -1e15, 1e15);
    between("mapping.power", mapping.power(), 0, 10);
    variogram("mapping.variogram", mapping.variogram());
    Anisotropy anisotropy = mapping.anisotropy();
    if (anisotropy != null) {
      between("mapping.anisotropy.direction", anisotropy.direction(), 0, 360);
      between("mapping.anisotropy.ratio", anisotropy.ratio(), 1, 100);
    }
    require(
        mapping.mean() == null || mapping.trend() == null || mapping.trend() == Trend.NONE,
        "mapping.mean says that the mean is known and constant; remove it or mapping.trend");
    require(
        mapping.power() == null || mapping.method() == MappingSettings.Method.IDW,
        "mapping.power belongs to the method 'idw'");
    require(
        mapping.method() == MappingSettings.Method.KRIGING
            || (mapping.mean() == null && anisotropy == null),
        "mapping.mean and mapping.anisotropy belong to the method 'kriging'");
  }

  static void autocorrelation(AutocorrelationSettings settings) {
    between("autocorrelation.radius", settings.radius(), 0.01, 10_000);
    between("autocorrelation.neighbours", settings.neighbours(), 1, 50);
    between("autocorrelation.permutations", settings.permutations(), 19, 9999);
    require(
        settings.radius() == null
            || settings.graph() == AutocorrelationSettings.Graph.DISTANCE_BAND,
        "autocorrelation.radius belongs to the graph 'distance-band'");
    require(
        settings.neighbours() == null || settings.graph() == AutocorrelationSettings.Graph.NEAREST,
        "autocorrelation.neighbours belongs to the graph 'nearest'");
  }

  static void covariance(String key, VariogramSettings covariance) {
    variogram(key, covariance);
    require(
        covariance.fit() != VariogramSettings.Fit.WLS,
        key + ".fit: a mixed model is fitted by 'reml'");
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
}
