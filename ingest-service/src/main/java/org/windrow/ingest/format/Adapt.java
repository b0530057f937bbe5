package org.windrow.ingest.format;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Json;
import org.windrow.quantity.Crop;

/** The ADAPT Standard: adapt.json, with each operation's records in GeoParquet or GeoTIFF. */
final class Adapt {
  static final String FORMAT = "ADAPT";
  private static final Pattern ROOT =
      Pattern.compile("(?s)\\W{0,3}\\s*\\{\\s*\"(catalog|documents|rootSchemaVersion)\".*");

  private static final int MOST_VALUES = 2_000_000;
  private static final int MOST_OPERATIONS = 5000;

  private final AdaptCatalog catalog;
  private final Request request;
  private final List<AdaptOperation> all = new ArrayList<>();

  private Adapt(Upload upload, JsonNode root, Request request) {
    this.request = request;
    catalog = new AdaptCatalog(root.path("catalog"));
    for (Map.Entry<String, JsonNode> kind : root.path("documents").properties()) {
      boolean ordered = kind.getKey().matches("workOrders|plans|recommendations");
      for (JsonNode document : kind.getValue()) {
        (document.has("operations")
                ? document.get("operations").valueStream()
                : Stream.of(document))
            .filter(operation -> operation.has("spatialRecordsFile"))
            .forEach(
                operation ->
                    all.add(new AdaptOperation(document, operation, ordered, upload, request)));
      }
    }
  }

  static boolean recognises(Upload upload) throws IOException {
    return upload.isNamed("adapt\\.json") || ROOT.matcher(upload.head()).matches();
  }

  static Source open(Upload upload, Request request) throws IOException {
    Adapt data = new Adapt(upload, root(upload), request);
    return switch (request.purpose()) {
      case BOUNDARY -> data.catalog.boundaries();
      case AB_LINE -> data.catalog.lines();
      default -> data.records();
    };
  }

  private static JsonNode root(Upload upload) throws IOException {
    InputException tooLarge =
        InputException.of(
            "format.adapt-too-large", "most", Limits.SHAPES_BYTES >> 20, "values", MOST_VALUES);
    if (Files.size(upload.file()) > Limits.SHAPES_BYTES) {
      throw tooLarge;
    }
    TextFile text = TextFile.decoded(upload, null);
    try (JsonParser counted = Json.MAPPER.createParser(text.reader());
        Reader whole = text.reader()) {
      int values = 0;
      for (JsonToken token = counted.nextToken(); token != null; token = counted.nextToken()) {
        if ((token.isScalarValue() || token.isStructStart()) && ++values > MOST_VALUES) {
          throw tooLarge;
        }
      }
      return Json.MAPPER.readTree(whole);
    } catch (JsonProcessingException e) {
      throw new InputException(Fact.of("format.adapt-malformed"), e);
    }
  }

  private Source records() {
    if (all.isEmpty()) {
      throw InputException.of("format.adapt-no-work");
    }
    if (all.size() > MOST_OPERATIONS) {
      throw InputException.of(
          "format.too-many-parts", "most", MOST_OPERATIONS, "part", "operations");
    }
    List<AdaptOperation> chosen = request.choose(Request.TASK, tasks(suited()), this::names);
    Map<AdaptOperation, String> machines = machines(chosen);
    List<AdaptRecords> parts =
        chosen.stream()
            .map(
                operation ->
                    new AdaptRecords(
                        operation,
                        catalog,
                        requireNonNull(machines.get(operation)),
                        request.purpose()))
            .toList();
    return AdaptRecords.joined(parts).withCrop(crop(chosen));
  }

  /** The operations of the wanted kind. A design is what was ordered, and a layer what was done. */
  private List<AdaptOperation> suited() {
    List<AdaptOperation> suited =
        TableChoice.narrowed(
            all,
            operation -> operation.isHarvest() == (request.purpose() == Request.Purpose.HARVEST));
    if (!request.where().containsKey(Request.TASK)) {
      suited =
          TableChoice.narrowed(
              suited,
              operation -> operation.ordered == (request.purpose() == Request.Purpose.DESIGN));
    }
    return suited;
  }

  /**
   * A harvest comes as an operation for each load and machine. Those of one field and crop belong
   * together.
   */
  private List<List<AdaptOperation>> tasks(List<AdaptOperation> operations) {
    Map<String, List<AdaptOperation>> byField =
        grouped(
            operations,
            operation ->
                operation.isHarvest()
                    ? operation.field() + " harvest"
                    : AdaptCatalog.id(operation.json));
    List<List<AdaptOperation>> tasks = new ArrayList<>();
    for (List<AdaptOperation> field : byField.values()) {
      List<AdaptOperation> dated = TableChoice.narrowed(field, this::isOfTheWantedDates);
      Map<String, List<AdaptOperation>> byCrop =
          grouped(
              dated,
              operation -> {
                String crop = catalog.crop(operation);
                return Crop.nameIn(crop).orElse(crop);
              });
      // A load that names no crop is of the only one that there is.
      tasks.addAll(
          byCrop.keySet().stream().filter(crop -> !crop.isEmpty()).count() > 1
              ? byCrop.values()
              : List.of(dated));
    }
    return request.where().containsKey(Request.TASK)
        ? tasks
        : TableChoice.narrowed(tasks, task -> task.stream().anyMatch(this::isOfTheWantedDates));
  }

  private static Map<String, List<AdaptOperation>> grouped(
      List<AdaptOperation> operations, Function<AdaptOperation, String> key) {
    return operations.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }

  private boolean isOfTheWantedDates(AdaptOperation operation) {
    return Stream.of("year", "day")
        .map(request.where()::get)
        .filter(Objects::nonNull)
        .allMatch(
            wanted ->
                operation.span().map(span -> wanted.stream().anyMatch(span::meets)).orElse(true));
  }

  private List<String> names(List<AdaptOperation> task) {
    AdaptOperation first = task.get(0);
    String field = catalog.name("fields", first.document.path("fieldId"));
    if (!first.isHarvest()) {
      return List.of(AdaptCatalog.id(first.json), first.json.path("name").asText(), field);
    }
    String crop = crop(task);
    boolean rotation =
        all.stream()
            .filter(
                other ->
                    other.isHarvest()
                        && other.field().equals(first.field())
                        && !task.contains(other))
            .map(catalog::crop)
            .anyMatch(other -> !other.isEmpty() && !other.equals(crop));
    if (!rotation) {
      return List.of(first.field(), field);
    }
    String years =
        task.stream()
            .flatMap(operation -> operation.span().stream())
            .map(span -> span.start().substring(0, 4))
            .distinct()
            .sorted()
            .collect(Collectors.joining("/"));
    return List.of(first.field(), field, crop, years);
  }

  private String crop(List<AdaptOperation> task) {
    return task.stream().map(catalog::crop).filter(crop -> !crop.isEmpty()).findFirst().orElse("");
  }

  /**
   * AgGateway's exporter names no device, so operations that run at the same time are numbered as
   * other machines.
   */
  private static Map<AdaptOperation, String> machines(List<AdaptOperation> operations) {
    Map<AdaptOperation, String> names = new HashMap<>();
    List<List<AdaptOperation.Span>> busy = new ArrayList<>();
    for (AdaptOperation operation : operations) {
      String device = operation.json.at("/deviceConfiguration/deviceId").asText();
      Optional<AdaptOperation.Span> span =
          device.isEmpty() && operations.size() > 1 ? operation.span() : Optional.empty();
      int free = 0;
      if (span.isPresent()) {
        while (free < busy.size() && busy.get(free).stream().anyMatch(span.get()::overlaps)) {
          free++;
        }
        if (free == busy.size()) {
          busy.add(new ArrayList<>());
        }
        busy.get(free).add(span.get());
      }
      names.put(operation, free == 0 ? device : String.valueOf(free + 1));
    }
    return names;
  }
}
