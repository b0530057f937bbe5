package org.windrow.dashboard.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.quantity.Unit;

/**
 * What a machine is to apply, from a prescription or a plan, in longitude and latitude.
 *
 * @param unit none if it is not known, or the treatments are names with no rates
 * @param abLine that the machine must follow, for a plan
 */
record RateMap(
    String field,
    String trial,
    String product,
    Unit unit,
    @Nullable Double defaultRate,
    double cellSize,
    double areaHa,
    List<Area> areas,
    Geometry boundary,
    @Nullable Geometry abLine) {
  /** Terminals show no more of a name, and some refuse a longer one. */
  private static final int NAME_LENGTH = 32;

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
        steps.length > 3 ? steps[1] + "_" + steps[3] : steps[1],
        summary.product(),
        ResultUnits.ofPrescription(result.manifest()),
        summary.defaultRate(),
        summary.cellSize(),
        summary.areaHa(),
        areas,
        result.shape(Names.PRESCRIPTION_BOUNDARY),
        null);
  }

  /** Each connected piece apart, since some terminals read only a shape's first part. */
  List<Area> patches() {
    List<Area> patches = new ArrayList<>();
    for (Area area : areas) {
      for (int k = 0; k < area.ground().getNumGeometries(); k++) {
        patches.add(new Area(area.treatment(), area.rate(), area.ground().getGeometryN(k)));
      }
    }
    return patches;
  }

  /**
   * A terminal is set up to read RATE, so that column stays beside one that is named for its unit.
   */
  Export.Writing shapefileIn(String folder, ColumnUnit rate, ColumnUnit treatment, boolean named) {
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
    // A long field's name gives way, or the files of two inputs would get the same one.
    String own = StringUtils.right(trial, NAME_LENGTH / 2);
    String name =
        (field.length() + 1 + trial.length() <= NAME_LENGTH
                ? field + "_" + trial
                : StringUtils.left(field, NAME_LENGTH - 1 - own.length()) + "_" + own)
            .replace('.', '_');
    return ShapefileWriter.ofPolygons(patches.stream().map(Area::ground).toList(), table)
        .zipped(folder + clipped(name));
  }

  static String clipped(String name) {
    return name.codePoints()
        .limit(NAME_LENGTH)
        .mapToObj(Character::toString)
        .collect(Collectors.joining());
  }
}
