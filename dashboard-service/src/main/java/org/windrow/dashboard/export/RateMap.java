package org.windrow.dashboard.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.quantity.Unit;
import org.windrow.spatial.geometry.Antimeridian;

/**
 * What a machine is to apply, from a prescription or a plan, in longitude and latitude.
 *
 * @param name of its files and its task
 * @param unit none if it is not known, or the treatments are names with no rates
 * @param lines of a plan: that of the map's machine, and then the harvester's
 */
record RateMap(
    String field,
    String name,
    String product,
    Unit unit,
    @Nullable Double defaultRate,
    double cellSize,
    double areaHa,
    List<Area> areas,
    Geometry boundary,
    List<MachineLine> lines) {
  record Area(String treatment, @Nullable Double rate, Geometry ground) {}

  /** The prescription of one of two inputs is named for the trial and the input. */
  static RateMap of(StoredResult result) {
    String[] steps = result.manifest().name().split("/", -1);
    PrescriptionSummary summary = result.summary(PrescriptionSummary.class);
    List<Geometry> shapes = PolygonFeatures.of(result.part(Names.PRESCRIPTION_AREAS)).shapes();
    List<Area> areas = new ArrayList<>();
    for (Geometry shape : shapes) {
      PrescriptionSummary.Area area = summary.areas().get(areas.size());
      areas.add(new Area(area.treatment(), area.rate(), shape));
    }
    return new RateMap(
        result.manifest().field(),
        CabName.of(
            result.manifest().field(),
            steps.length > 3 ? steps[1] + "_" + steps[3] : steps[1],
            result.manifest().name()),
        summary.product(),
        ResultUnits.ofPrescription(result.manifest()),
        summary.defaultRate(),
        summary.cellSize(),
        summary.areaHa(),
        areas,
        result.shape(Names.PRESCRIPTION_BOUNDARY),
        List.of());
  }

  /** For a plan, the harvester's task. It has a line, and nothing to apply. */
  Optional<RateMap> harvest() {
    return lines.stream()
        .skip(1)
        .findFirst()
        .map(
            line ->
                new RateMap(
                    field,
                    line.name(),
                    "",
                    Unit.NONE,
                    null,
                    cellSize,
                    areaHa,
                    List.of(),
                    boundary,
                    List.of(line)));
  }

  /** Each connected piece apart, since some terminals read only a shape's first part. */
  List<Area> patches() {
    List<Area> patches = new ArrayList<>();
    for (Area area : areas) {
      Geometry pieces = Antimeridian.cut(area.ground());
      for (int k = 0; k < pieces.getNumGeometries(); k++) {
        patches.add(new Area(area.treatment(), area.rate(), pieces.getGeometryN(k)));
      }
    }
    return patches;
  }

  /**
   * A terminal is set up to read RATE, so that column stays beside one that is named for its unit.
   */
  List<Map.Entry<String, Export.Writing>> shapefileIn(
      String folder, ColumnUnit rate, ColumnUnit treatment, boolean named) {
    List<Area> patches = patches();
    Table table = new Table(patches.size());
    if (defaultRate != null) {
      double[] rates =
          patches.stream()
              .mapToDouble(patch -> rate.convert(requireNonNull(patch.rate())))
              .toArray();
      table.with("RATE", rates).with(named ? rate.shortName("RATE") : "RATE", rates);
    }
    if (!rate.label().isEmpty()) {
      table.with("UNIT", Collections.nCopies(table.rows(), rate.label()).toArray(String[]::new));
    }
    table
        .with("PRODUCT", Collections.nCopies(table.rows(), product).toArray(String[]::new))
        .with(
            "TREATMENT",
            patches.stream().map(Area::treatment).map(treatment::convert).toArray(String[]::new));
    return ShapefileWriter.ofPolygons(patches.stream().map(Area::ground).toList(), table)
        .files(folder + name);
  }
}
