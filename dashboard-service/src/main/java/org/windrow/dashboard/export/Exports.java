package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.windrow.dashboard.export.TaskDataWriter.Version;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.json.Json;
import org.windrow.model.result.TerminalMake;
import org.windrow.spatial.geometry.Crs;

/**
 * The files of a result: its summary, its parts, and what is derived from them for GIS and
 * terminals.
 */
public final class Exports {
  private static final String GEOJSON = "application/geo+json";
  private static final String ZIP = "application/zip";
  private static final String HARVESTER = "harvester";

  private final List<Export> files = new ArrayList<>();

  private Exports() {}

  public static List<Export> of(Manifest manifest, FieldDescription field) {
    Exports exports = new Exports();
    // Designs and AB lines as they were read serve only the next step.
    if (!Names.kind(manifest.name()).equals("shapes")) {
      exports.addAll(manifest, field);
    }
    return exports.files;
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

  private void add(
      String name,
      String mediaType,
      BiFunction<StoredResult, ResultUnits, Export.Writing> prepare) {
    files.add(new Export(name, mediaType, prepare));
  }

  private void addAll(Manifest manifest, FieldDescription field) {
    String kind = Names.kind(manifest.name());
    String crs = manifest.summary().path("crs").asText();
    Export.Writing summary = out -> out.write(Json.pretty(manifest.summary()).getBytes(UTF_8));
    add(kind + ".json", "application/json", (result, units) -> summary);
    manifest.parts().forEach(this::addStored);
    boolean placed = !crs.equals(LayerDescription.NO_POSITIONS);
    if (List.of("surface", "zones", "stability", "gwr").contains(kind)) {
      addRaster(kind);
    } else if (kind.equals("decision") && placed) {
      addRaster("profit");
    }
    // Plots that have been drawn again are a record, and must not reach the cab.
    if (!isOnEarth(manifest) || Names.isEarlierPlots(manifest.name())) {
      return;
    }
    switch (kind) {
      case "cleaning" -> {
        add(
            "points.geojson",
            GEOJSON,
            (result, units) -> KeptPoints.of(result, units)::writeGeoJson);
        add("points-shp.zip", ZIP, (result, units) -> KeptPoints.of(result, units).shapefile());
      }
      case "zones", "stability" ->
          add(kind + "-shp.zip", ZIP, (result, units) -> zones(result, kind, units));
      case "plots", "prescription" -> addCabFiles(CabMap.allOf(manifest, field), kind);
      default -> {}
    }
  }

  static boolean isOnEarth(Manifest result) {
    String crs = result.summary().path("crs").asText();
    return !crs.equals(LayerDescription.NO_POSITIONS) && !crs.equals(Crs.LOCAL.name());
  }

  private static Export.Writing zones(StoredResult result, String kind, ResultUnits units) {
    return PolygonFeatures.of(result.part(kind + ".geojson"))
        .shapefile(new TableUnits(units, kind))
        .zipped(kind);
  }

  /** A format is offered only if it can hold each of the rates. */
  private void addCabFiles(List<CabMap> maps, String kind) {
    for (CabMap map : maps) {
      addShapefile(map, "-shp.zip", TerminalMake.OTHER);
      addShapefile(map, "-deere.zip", TerminalMake.DEERE);
      if (map.fitsTaskData()) {
        addTaskData(map.stem(), map.read());
      }
    }
    CabMap first = maps.get(0);
    if (kind.equals("prescription") && first.hasRatesInAUnit()) {
      add(
          "prescription-adapt.zip",
          ZIP,
          (result, units) -> new AdaptWorkOrder(RateMap.of(result))::writeZip);
    }
    if (kind.equals("plots") && maps.stream().noneMatch(map -> map.stem().equals(HARVESTER))) {
      addTaskData(HARVESTER, first.read().andThen(map -> map.harvest().orElseThrow()));
    }
  }

  private void addShapefile(CabMap map, String ending, TerminalMake make) {
    add(
        map.stem() + ending,
        ZIP,
        (result, units) -> Zip.of(map.shapefile(map.read().apply(result), make.folder(), units)));
  }

  private void addTaskData(String stem, Function<StoredResult, RateMap> map) {
    for (Version version : List.of(Version.V4, Version.V3)) {
      add(
          stem + (version == Version.V3 ? "-isoxml-v3.zip" : "-isoxml.zip"),
          ZIP,
          (result, units) ->
              Zip.of(new TaskDataWriter(List.of(map.apply(result)), version).files()));
    }
  }

  private void addRaster(String name) {
    add(
        name + ".tif",
        "image/tiff",
        (result, units) -> new GeoTiffWriter(result, name, units)::write);
  }

  private void addStored(Manifest.Entry part) {
    String name = part.name();
    if (part.columns() != null) {
      add(name, "text/csv;charset=UTF-8", (result, units) -> csv(result, name, units));
    } else if (name.endsWith(".geojson")) {
      add(name, GEOJSON, (result, units) -> geoJson(result, name, units));
    } else {
      add(name, "application/octet-stream", (result, units) -> result.part(name)::copyTo);
    }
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

  private static Export.Writing geoJson(StoredResult result, String file, ResultUnits units) {
    StoredResult.Content content = result.part(file);
    if (!units.converts()) {
      return content::copyTo;
    }
    JsonNode collection = Json.read(content.bytes(), JsonNode.class);
    for (JsonNode feature : collection.path("features")) {
      if (feature.get("properties") instanceof ObjectNode properties) {
        ((ObjectNode) feature)
            .set("properties", TableUnits.of(units, file).convert(properties, ""));
      }
    }
    return collection.has("features") ? out -> out.write(Json.write(collection)) : content::copyTo;
  }
}
