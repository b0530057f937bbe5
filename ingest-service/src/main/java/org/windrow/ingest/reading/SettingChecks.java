package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Crop;
import org.windrow.spatial.geometry.Crs;

/** The checks of a description that need to know coordinate systems and units. */
public final class SettingChecks {
  private SettingChecks() {}

  private static void checkCrs(@Nullable String name, String... setting) {
    try {
      Optional.ofNullable(name).ifPresent(Crs::named);
    } catch (InputException e) {
      throw e.about(setting);
    }
  }

  public static void check(FieldDescription field) {

    if (field.crs() != null) {
      Crs.working(field.crs());
    }
    checkCrs(field.boundaryCrs(), "boundaryCrs");
    for (TrialDescription trial : field.trials()) {
      checkCrs(trial.treatments().designCrs(), "trials", trial.id(), "designCrs");
      checkCrs(trial.edges().exclusionsCrs(), "trials", trial.id(), "exclusionsCrs");
    }
    field.allPlans().forEach(plan -> checkCrs(plan.abLineCrs(), "plans", plan.id(), "abLineCrs"));
    for (LayerDescription layer : field.layers()) {
      try {
        checkCrs(layer.hasPositions() ? layer.crs() : null, "crs");
        // The crop, which a bushel needs, may yet be found in the file.
        String crop = requireNonNullElse(layer.crop(), Crop.CORN.label());
        layer.units().forEach((role, unit) -> Units.convert(role, unit, layer.kind(), crop));
      } catch (InputException e) {
        throw e.at(Fact.of("reading.layer", "id", layer.id())).under("layers", layer.id());
      }
    }
  }
}
