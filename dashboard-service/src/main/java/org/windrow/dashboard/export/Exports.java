package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.windrow.model.event.Manifest;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.json.Json;
import org.windrow.model.result.PlotsSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.spatial.geometry.Crs;

/**
 * The files of a result: its summary, its parts, and what is derived from them for GIS and
 * terminals.
 */
public final class Exports {
  private static final String GEOJSON = "application/geo+json";
  private static final String ZIP = "application/zip";

  private Exports() {}

  public static List<Export> of(Manifest manifest) {
    String kind = manifest.name().substring(manifest.name().lastIndexOf('/') + 1);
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
            result -> out -> out.write(Json.pretty(manifest.summary()).getBytes(UTF_8))));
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
      files.addAll(placedOnEarth(kind, manifest));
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

  private static List<Export> placedOnEarth(String kind, Manifest manifest) {
    return switch (kind) {
      case "cleaning" ->
          List.of(
              new Export("points.geojson", GEOJSON, result -> KeptPoints.of(result)::writeGeoJson),
              new Export(
                  "points-shp.zip",
                  ZIP,
                  result -> KeptPoints.of(result).shapefile().zipped("points")));
      case "zones", "stability" ->
          List.of(
              new Export(
                  kind + "-shp.zip",
                  ZIP,
                  result ->
                      PolygonFeatures.of(result.part(kind + ".geojson")).shapefile().zipped(kind)));
      case "plots" -> planned(Json.convert(manifest.summary(), PlotsSummary.class));
      case "prescription" ->
          prescriptions(Json.convert(manifest.summary(), PrescriptionSummary.class));
      default -> List.of();
    };
  }

  private static List<Export> prescriptions(PrescriptionSummary summary) {
    List<Export> files = forTerminals("prescription", RateMap::of, summary.taskData());
    if (summary.taskData()) {
      files.add(
          new Export(
              "prescription-adapt.zip",
              ZIP,
              result -> new AdaptWorkOrder(RateMap.of(result))::writeZip));
    }
    return files;
  }

  private static List<Export> planned(PlotsSummary summary) {
    return summary.inputs().entrySet().stream()
        .flatMap(
            input ->
                forTerminals(
                    input.getKey(),
                    plots -> PlannedRates.rateMap(plots, input.getKey()),
                    PlannedRates.suitsTaskData(input.getValue()))
                    .stream())
        .toList();
  }

  private static List<Export> forTerminals(
      String name, Function<StoredResult, RateMap> map, boolean taskData) {
    List<Export> files = new ArrayList<>();
    files.add(new Export(name + "-shp.zip", ZIP, result -> map.apply(result).shapefileIn("")));
    files.add(new Export(name + "-deere.zip", ZIP, result -> map.apply(result).shapefileIn("Rx/")));
    if (taskData) {
      files.add(
          new Export(
              name + "-isoxml.zip",
              ZIP,
              result ->
                  new TaskDataWriter(map.apply(result), TaskDataWriter.Version.V4)::writeZip));
      files.add(
          new Export(
              name + "-isoxml-v3.zip",
              ZIP,
              result ->
                  new TaskDataWriter(map.apply(result), TaskDataWriter.Version.V3)::writeZip));
    }
    return files;
  }

  private static Export stored(Manifest.Entry part) {
    boolean table = part.columns() != null;
    return new Export(
        part.name(),
        table
            ? "text/csv;charset=UTF-8"
            : part.name().endsWith(".geojson") ? GEOJSON : "application/octet-stream",
        result -> {
          StoredResult.Content content = result.part(part.name());
          return table
              ? out -> Csv.write(content.columns(), content.chunks(), out)
              : content::copyTo;
        });
  }

  private static Export raster(String name) {
    return new Export(
        name + ".tif",
        "image/tiff",
        result ->
            new GeoTiffWriter(result.values(name + ".csv").table(), result.cellSize(), result.crs())
                ::write);
  }
}
