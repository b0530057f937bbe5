package org.windrow.ingest.format;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Json;

/** The ADAPT Standard: adapt.json, with each operation's records in GeoParquet or GeoTIFF. */
final class Adapt {
  static final String FORMAT = "ADAPT";
  private static final Pattern ROOT =
      Pattern.compile("(?s)\\W{0,3}\\s*\\{\\s*\"(catalog|documents|rootSchemaVersion)\".*");

  /** An operation, or a reference layer, with the document that holds it. */
  private record Work(JsonNode document, JsonNode operation) {
    boolean isHarvest() {
      return operation.path("operationTypeCode").asText().equals("HARVEST");
    }

    /** A harvest comes as an operation for each load and machine, which belong together. */
    String key() {
      return isHarvest() ? document.path("fieldId").asText() + " harvest" : id(operation);
    }
  }

  private final Upload upload;
  private final JsonNode root;

  private Adapt(Upload upload, JsonNode root) {
    this.upload = upload;
    this.root = root;
  }

  static boolean recognises(Upload upload) throws IOException {
    return upload.isNamed("adapt\\.json") || ROOT.matcher(upload.head()).matches();
  }

  static Source open(Upload upload, Request request) throws IOException {
    if (Files.size(upload.file()) > Limits.SHAPES_BYTES) {
      throw InputException.of("format.adapt-too-large", "most", Limits.SHAPES_BYTES >> 20);
    }
    Adapt data;
    try (Reader text = TextFile.decoded(upload, null).reader()) {
      data = new Adapt(upload, Json.MAPPER.readTree(text));
    } catch (JsonProcessingException e) {
      throw new InputException(Fact.of("format.adapt-malformed"), e);
    }
    return request.purpose() == Request.Purpose.BOUNDARY
        ? data.boundaries()
        : data.records(request);
  }

  private static String id(JsonNode element) {
    return element.at("/id/referenceId").asText();
  }

  private JsonNode listed(String list, JsonNode id) {
    return root.path("catalog")
        .path(list)
        .valueStream()
        .filter(element -> id(element).equals(id.asText()))
        .findFirst()
        .orElse(MissingNode.getInstance());
  }

  /**
   * Each field's active boundary, or all of them if none is marked. Crop zones serve where there is
   * none.
   */
  private Source boundaries() throws IOException {
    List<FeatureRows.Feature> features = new ArrayList<>();
    for (JsonNode boundary : root.at("/catalog/fieldBoundaries")) {
      JsonNode active = listed("fields", boundary.path("fieldId")).path("activeBoundaryId");
      if (listed("fieldBoundaries", active).isMissingNode()
          || active.asText().equals(id(boundary))) {
        features.add(feature(boundary, Source.FIELD_OUTLINE));
        boundary
            .path("obstacles")
            .valueStream()
            .filter(obstacle -> !obstacle.path("isPassable").asBoolean())
            .forEach(obstacle -> features.add(feature(obstacle, "obstacle")));
      }
    }
    if (features.isEmpty()) {
      root.at("/catalog/cropZones")
          .valueStream()
          .filter(zone -> zone.has("boundary"))
          .forEach(zone -> features.add(feature(zone, Source.FIELD_OUTLINE)));
    }
    return FeatureRows.listed(FORMAT, features);
  }

  private static FeatureRows.Feature feature(JsonNode holder, String type) {
    try {
      return new FeatureRows.Feature(
          Map.of("type", type), new WKTReader().read(holder.at("/boundary/geometry").asText()));
    } catch (ParseException e) {
      throw new InputException(
          Fact.of("format.adapt-bad-shape", "type", type, "name", holder.path("name").asText()), e);
    }
  }

  private Source records(Request request) throws IOException {
    List<Work> all = new ArrayList<>();
    for (JsonNode document :
        root.path("documents").valueStream().flatMap(JsonNode::valueStream).toList()) {
      (document.has("operations") ? document.get("operations").valueStream() : Stream.of(document))
          .filter(operation -> operation.has("spatialRecordsFile"))
          .forEach(operation -> all.add(new Work(document, operation)));
    }
    List<Work> suited =
        all.stream()
            .filter(work -> work.isHarvest() == (request.purpose() == Request.Purpose.HARVEST))
            .toList();
    if (all.isEmpty()) {
      throw InputException.of("format.adapt-no-work");
    }
    Map<String, List<Work>> groups = new LinkedHashMap<>();
    for (Work work : suited.isEmpty() ? all : suited) {
      groups.computeIfAbsent(work.key(), key -> new ArrayList<>()).add(work);
    }
    List<Work> chosen =
        request.choose(Request.TASK, List.copyOf(groups.values()), group -> names(group.get(0)));
    List<AdaptRecords> parts = new ArrayList<>();
    for (Work work : chosen) {
      String name = work.operation().path("spatialRecordsFile").asText().replaceFirst("^\\./", "");
      Upload file =
          upload
              .beside(name)
              .orElseThrow(() -> InputException.of("format.adapt-lacks", "name", name));
      Format format =
          new GeoTiffFormat().recognises(file.head()) ? new GeoTiffFormat() : new GeoParquet();
      Function<JsonNode, String> products = id -> listed("products", id).path("name").asText();
      parts.add(new AdaptRecords(format.open(file, request), work.operation(), products));
    }
    return AdaptRecords.joined(parts).withCrop(crop(chosen.get(0)));
  }

  private List<String> names(Work work) {
    String field = listed("fields", work.document().path("fieldId")).path("name").asText();
    return work.isHarvest()
        ? List.of(work.document().path("fieldId").asText(), field)
        : List.of(id(work.operation()), work.operation().path("name").asText(), field);
  }

  private String crop(Work work) {
    return Stream.concat(
            Stream.of(listed("cropZones", work.document().path("cropZoneId"))),
            work.operation()
                .path("productIds")
                .valueStream()
                .map(product -> listed("products", product)))
        .map(
            holder ->
                listed("crops", holder.path("cropId"))
                    .path("name")
                    .asText(holder.path("name").asText()))
        .collect(Collectors.joining(" "));
  }
}
