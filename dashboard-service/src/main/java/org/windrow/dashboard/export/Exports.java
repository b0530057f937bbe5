package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.json.Json;
import org.windrow.model.result.PlotsSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.quantity.Unit;
import org.windrow.spatial.geometry.Crs;

/**
 * The files of a result: its summary, its parts, and what is derived from them for GIS and
 * terminals.
 */
public final class Exports {
  private static final String GEOJSON = "application/geo+json";
  private static final String ZIP = "application/zip";

  private Exports() {}

  public static List<Export> of(Manifest manifest, FieldDescription field) {
    String kind = Names.kind(manifest.name());
    String crs = manifest.summary().path("crs").asText();
    // Designs and AB lines as they were read serve only the next step.
    if (kind.equals("shapes")) {
      return List.of();
    }
    List<Export> files = new ArrayList<>();
    files.add(
        new Export(
            kind + ".json",
            "application/json",
            (result, units) -> out -> out.write(Json.pretty(manifest.summary()).getBytes(UTF_8))));
    manifest.parts().forEach(part -> files.add(stored(part)));
    switch (kind) {
      case "surface", "zones", "stability", "gwr" -> files.add(raster(kind));
      case "decision" -> {
        if (!crs.equals(LayerDescription.NO_POSITIONS)) {
          files.add(raster("profit"));
        }
      }
      default -> {}
    }
    if (!crs.equals(Crs.LOCAL.name()) && !crs.equals(LayerDescription.NO_POSITIONS)) {
      files.addAll(placedOnEarth(kind, manifest, field));
    }
    return files;
  }

  /** A table as it is stored: one chunk of columns on each line, which a browser parses quickly. */
  public static Export.Writing chunks(StoredResult.Content content) {
    return out -> {
      for (byte[] chunk : content.chunks()) {
        out.write(chunk);
        out.write('\n');
      }
    };
  }

  private static List<Export> placedOnEarth(
      String kind, Manifest manifest, FieldDescription field) {
    return switch (kind) {
      case "cleaning" ->
          List.of(
              new Export(
                  "points.geojson",
                  GEOJSON,
                  (result, units) -> KeptPoints.of(result, units)::writeGeoJson),
              new Export(
                  "points-shp.zip",
                  ZIP,
                  (result, units) -> KeptPoints.of(result, units).shapefile().zipped("points")));
      case "zones", "stability" ->
          List.of(
              new Export(
                  kind + "-shp.zip",
                  ZIP,
                  (result, units) ->
                      PolygonFeatures.of(result.part(kind + ".geojson"))
                          .shapefile(new TableUnits(units, kind))
                          .zipped(kind)));
      case "plots" -> planned(manifest, field);
      case "prescription" -> prescribed(manifest);
      default -> List.of();
    };
  }

  private static List<Export> prescribed(Manifest manifest) {
    PrescriptionSummary summary = Json.convert(manifest.summary(), PrescriptionSummary.class);
    Unit unit = ResultUnits.ofPrescription(manifest);
    List<Export> files =
        shapefiles("prescription", RateMap::of, "prescription", "rate", "treatment");
    if (summary.taskData() && unit.isRate()) {
      Stream<Double> rates =
          Stream.concat(
                  summary.areas().stream().map(PrescriptionSummary.Area::rate),
                  Stream.of(summary.defaultRate()))
              .filter(Objects::nonNull);
      if (rates.allMatch(rate -> PrescriptionSummary.fitsTaskData(rate, unit))) {
        files.addAll(taskData("prescription", RateMap::of));
      }
      files.add(
          new Export(
              "prescription-adapt.zip",
              ZIP,
              (result, units) -> new AdaptWorkOrder(RateMap.of(result))::writeZip));
    }
    return files;
  }

  private static List<Export> planned(Manifest manifest, FieldDescription field) {
    List<Export> files = new ArrayList<>();
    Json.convert(manifest.summary(), PlotsSummary.class)
        .inputs()
        .forEach(
            (id, input) -> {
              Unit unit = ResultUnits.ofPlan(manifest, field, id);
              Function<StoredResult, RateMap> map = plots -> PlannedRates.rateMap(plots, id, unit);
              files.addAll(shapefiles(id, map, "plots", "rate." + id, "rate." + id));
              if (Stream.concat(input.rates().stream(), Stream.of(input.usualRate()))
                  .allMatch(rate -> PrescriptionSummary.fitsTaskData(rate, unit))) {
                files.addAll(taskData(id, map));
              }
            });
    return files;
  }

  /** Takes the table that has the map's rates and treatments, and their columns in it. */
  private static List<Export> shapefiles(
      String name,
      Function<StoredResult, RateMap> map,
      String table,
      String rate,
      String treatment) {
    List<Export> files = new ArrayList<>();
    for (String folder : List.of("", "Rx/")) {
      files.add(
          new Export(
              name + (folder.isEmpty() ? "-shp.zip" : "-deere.zip"),
              ZIP,
              (result, units) ->
                  map.apply(result)
                      .shapefileIn(
                          folder,
                          units.of(table, rate),
                          units.of(table, treatment),
                          units.converts())));
    }
    return files;
  }

  private static List<Export> taskData(String name, Function<StoredResult, RateMap> map) {
    return Stream.of(TaskDataWriter.Version.V4, TaskDataWriter.Version.V3)
        .map(
            version ->
                new Export(
                    name
                        + (version == TaskDataWriter.Version.V3 ? "-isoxml-v3.zip" : "-isoxml.zip"),
                    ZIP,
                    (result, units) -> new TaskDataWriter(map.apply(result), version)::writeZip))
        .toList();
  }

  private static Export stored(Manifest.Entry part) {
    if (part.columns() != null) {
      return new Export(
          part.name(),
          "text/csv;charset=UTF-8",
          (result, units) -> csv(result, part.name(), units));
    }
    boolean features = part.name().endsWith(".geojson");
    return new Export(
        part.name(),
        features ? GEOJSON : "application/octet-stream",
        (result, units) ->
            features && units.converts()
                ? geoJson(result.part(part.name()), TableUnits.of(units, part.name()))
                : result.part(part.name())::copyTo);
  }

  private static Export.Writing csv(StoredResult result, String file, ResultUnits units) {
    StoredResult.Content content = result.part(file);
    if (!units.converts()) {
      return out -> Csv.write(content.columns(), content.chunks(), out);
    }
    List<String> inputs =
        result.manifest().summary().path("inputs").propertyStream().map(Map.Entry::getKey).toList();
    UnaryOperator<Table> convert =
        stored ->
            TableUnits.of(units, file)
                .convert(
                    file.equals(Names.RESPONSE_CURVES)
                        ? TableUnits.withRatesApart(stored, inputs)
                        : stored);
    List<String> names = convert.apply(new Table(0).only(content.columns())).names();
    Iterable<byte[]> chunks =
        () ->
            content
                .stretches(content.columns())
                .map(convert)
                .flatMap(table -> Chunks.cut(table).stream())
                .iterator();
    return out -> Csv.write(names, chunks, out);
  }

  private static Export.Writing geoJson(StoredResult.Content content, TableUnits units) {
    JsonNode collection = Json.read(content.bytes(), JsonNode.class);
    for (JsonNode feature : collection.path("features")) {
      if (feature.get("properties") instanceof ObjectNode properties) {
        ((ObjectNode) feature).set("properties", units.convert(properties, ""));
      }
    }
    return collection.has("features") ? out -> out.write(Json.write(collection)) : content::copyTo;
  }

  private static Export raster(String name) {
    return new Export(
        name + ".tif",
        "image/tiff",
        (result, units) ->
            new GeoTiffWriter(
                    result.values(name + ".csv").table(),
                    new TableUnits(units, name),
                    result.cellSize(),
                    result.crs())
                ::write);
  }
}
