package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNullElse;

import java.util.Objects;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Crop;
import org.windrow.spatial.geometry.Crs;

/** The checks of a description that need to know coordinate systems and units. */
public final class SettingChecks {
  private SettingChecks() {}

  public static void check(FieldDescription field) {

    if (field.crs() != null) {
      Crs.working(field.crs());
    }
    Stream.of(
            Stream.of(field.boundaryCrs()),
            field.trials().stream()
                .flatMap(
                    trial ->
                        Stream.of(trial.treatments().designCrs(), trial.edges().exclusionsCrs())),
            field.allPlans().stream().map(PlanDescription::abLineCrs))
        .flatMap(names -> names)
        .filter(Objects::nonNull)
        .forEach(Crs::named);
    for (LayerDescription layer : field.layers()) {
      try {
        if (layer.crs() != null && layer.hasPositions()) {
          Crs.named(layer.crs());
        }
        // The crop, which a bushel needs, may yet be found in the file.
        layer
            .units()
            .forEach(
                (role, unit) ->
                    Units.convert(
                        role,
                        unit,
                        layer.kind(),
                        requireNonNullElse(layer.crop(), Crop.CORN.label())));
      } catch (InputException e) {
        throw e.at(Fact.of("reading.layer", "id", layer.id())).under("layers", layer.id());
      }
    }
  }
}
