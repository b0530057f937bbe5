package org.windrow.model.field;

import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.layerList;
import static org.windrow.model.field.SettingRules.length;
import static org.windrow.model.field.SettingRules.require;

import java.util.List;
import java.util.Objects;
import org.windrow.fact.Fact;
import org.windrow.model.input.Limits;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** The rules for zones, and for their stability over seasons. */
final class ZoningChecks {
  private ZoningChecks() {}

  static void zoning(FieldDescription field, ZoningSettings zoning) {
    if (zoning.layers() != null) {
      mappedLayers(field, "zoning.layers", zoning.layers());
    }
    List<Integer> classes = zoning.classes();
    if (classes != null) {
      require(
          !classes.isEmpty() && classes.stream().allMatch(Objects::nonNull),
          "zoning.classes",
          "description.classes");
      classes.forEach(count -> between("zoning.classes", count, 2, 20));
    }
    between("zoning.components", zoning.components(), 1, Limits.LAYERS);
    require(
        zoning.components() == null || zoning.method() != ZoningSettings.Method.KM_SV,
        "zoning.components",
        "description.components");
    between("zoning.fuzziness", zoning.fuzziness(), 1.01, 10);
    length("zoning.radius", zoning.radius(), field.cellMetres(), 50 * field.cellMetres());
    between("zoning.filterSize", zoning.filterSize(), 0, 51);
    require(
        zoning.filterSize() == null || zoning.filterSize() == 0 || zoning.filterSize() % 2 == 1,
        "zoning.filterSize",
        "description.odd-filter");
    between("zoning.minZoneArea", zoning.minZoneArea(), 0, 1e6, Unit.HECTARE);
    ZoningSettings.Validation validation = zoning.validation();
    if (validation != null) {
      if (validation.layers() != null) {
        layerList(field, "zoning.validation.layers", validation.layers());
      }
      MappingChecks.covariance("zoning.validation.covariance", validation.covariance());
      Quantity siteSize = validation.siteSize();
      if (siteSize != null && siteSize.value() != 0) {
        length("zoning.validation.siteSize", siteSize, 1, 10_000);
      }
    }
    ZoningSettings.Sampling sampling = zoning.sampling();
    if (sampling != null) {
      between("zoning.sampling.perZone", sampling.perZone(), 1, 1000);
      length("zoning.sampling.edgeDistance", sampling.edgeDistance(), 0, 10_000);
    }
  }

  static void stability(FieldDescription field, StabilitySettings stability) {
    List<String> layers = field.seasons();
    require(
        layers.size() >= 2 && layers.size() <= Limits.SEASONS,
        "stability.layers",
        Fact.of("description.seasons", "most", Limits.SEASONS));
    mappedLayers(field, "stability.layers", layers);
    between("stability.classes", stability.classes(), 2, 8);
  }

  private static void mappedLayers(FieldDescription field, String key, List<String> layers) {
    layerList(field, key, layers);
    for (String id : layers) {
      require(
          field.layer(id).orElseThrow().mapping().method() != MappingSettings.Method.NONE,
          key,
          Fact.of("description.not-mapped", "setting", key, "id", id));
    }
  }
}
