package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.quantity.Unit;
import org.windrow.spatial.geometry.GeoJson;

/**
 * A stored prescription, in longitude and latitude.
 *
 * @param shapes the ground of each of the summary's areas
 * @param abLine that the machine must follow, for a plan
 */
record RateMap(
    String field,
    String trial,
    PrescriptionSummary summary,
    List<Geometry> shapes,
    Geometry boundary,
    @Nullable Geometry abLine) {
  /** Terminals show no more of a name, and some refuse a longer one. */
  static final int NAME_LENGTH = 32;

  /** The prescription of one of two inputs is named for the trial and the input. */
  static RateMap of(StoredResult result) {
    String[] steps = result.manifest().name().split("/", -1);
    return new RateMap(
        result.manifest().field(),
        steps.length > 3 ? steps[1] + "_" + steps[3] : steps[1],
        result.summary(PrescriptionSummary.class),
        PolygonFeatures.of(result.part(Names.PRESCRIPTION_AREAS)).shapes(),
        GeoJson.read(new String(result.part(Names.PRESCRIPTION_BOUNDARY).bytes(), UTF_8)),
        null);
  }

  /**
   * Each connected patch is a record of its own, since some terminals read only a shape's first
   * part.
   */
  Export.Writing shapefileIn(String folder) {
    List<Geometry> patches = new ArrayList<>();
    List<PrescriptionSummary.Area> areas = new ArrayList<>();
    for (int area = 0; area < shapes.size(); area++) {
      for (int part = 0; part < shapes.get(area).getNumGeometries(); part++) {
        patches.add(shapes.get(area).getGeometryN(part));
        areas.add(summary.areas().get(area));
      }
    }
    Table table = new Table(areas.size());
    Unit unit = summary.unit();
    if (unit != null) {
      table
          .with("RATE", areas.stream().mapToDouble(area -> requireNonNull(area.rate())).toArray())
          .with("UNIT", areas.stream().map(area -> unit.label()).toArray(String[]::new));
    }
    table
        .with("PRODUCT", areas.stream().map(area -> summary.product()).toArray(String[]::new))
        .with(
            "TREATMENT",
            areas.stream().map(PrescriptionSummary.Area::treatment).toArray(String[]::new));
    // A long field's name gives way, or the files of two inputs would get the same one.
    String own = trial.substring(Math.max(0, trial.length() - NAME_LENGTH / 2));
    String name =
        (field.length() + 1 + trial.length() <= NAME_LENGTH
                ? field + "_" + trial
                : field.substring(0, Math.min(field.length(), NAME_LENGTH - 1 - own.length()))
                    + "_"
                    + own)
            .replace('.', '_');
    return ShapefileWriter.ofPolygons(patches, table).zipped(folder + clipped(name));
  }

  static String clipped(String name) {
    return name.codePoints()
        .limit(NAME_LENGTH)
        .mapToObj(Character::toString)
        .collect(Collectors.joining());
  }
}
