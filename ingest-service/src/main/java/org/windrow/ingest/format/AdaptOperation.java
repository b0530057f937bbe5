package org.windrow.ingest.format;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;

/** An operation of ADAPT data, or a reference layer, with the document that holds it. */
final class AdaptOperation {
  private static final Pattern DATED = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");
  private static final int DATE_LENGTH = 10;

  /** Its first and last times, in ISO 8601. */
  record Span(String start, String end) {
    boolean overlaps(Span other) {
      return start.compareTo(other.end) < 0 && other.start.compareTo(end) < 0;
    }

    String firstDay() {
      return start.substring(0, DATE_LENGTH);
    }

    /** With a day to spare, since the field's clock is not known here. */
    boolean meets(String yearOrDay) {
      String from = LocalDate.parse(firstDay()).minusDays(1).toString();
      String to = LocalDate.parse(end.substring(0, DATE_LENGTH)).plusDays(1).toString();
      return from.compareTo(yearOrDay + "~") <= 0 && yearOrDay.compareTo(to) <= 0;
    }
  }

  final JsonNode document;
  final JsonNode json;

  /** Whether it is to be done, as opposed to a record of what was. */
  final boolean ordered;

  private final Upload root;
  private final Request request;
  private @Nullable Source records;
  private @Nullable List<String> times;

  AdaptOperation(JsonNode document, JsonNode json, boolean ordered, Upload root, Request request) {
    this.document = document;
    this.json = json;
    this.ordered = ordered;
    this.root = root;
    this.request = request;
  }

  boolean isHarvest() {
    return json.path("operationTypeCode").asText().equals("HARVEST");
  }

  String field() {
    return document.path("fieldId").asText();
  }

  Source records() {
    if (records == null) {
      String name = json.path("spatialRecordsFile").asText().replaceFirst("^\\./", "");
      Upload file =
          root.beside(name)
              .orElseThrow(() -> InputException.of("format.adapt-lacks", "name", name));
      try {
        records =
            (new GeoTiffFormat().recognises(file.head()) ? new GeoTiffFormat() : new GeoParquet())
                .open(file, request);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return records;
  }

  /** Where the records hold a variable; −1 if they do not. */
  int column(JsonNode variable) {
    if (variable.has("geoTIFFBandIndex")) {
      return variable.get("geoTIFFBandIndex").asInt() - 1;
    }
    // Version 1 counts the columns, where version 2 names them.
    return variable.has("geoParquetColumnName")
        ? column(variable.get("geoParquetColumnName").asText())
        : variable.path("geoParquetColumnIndex").asInt(-1);
  }

  /** AgGateway's exporter declares "Timestamp" and writes "timestamp". */
  private int column(String name) {
    List<String> names = records().header().names();
    return names.contains(name)
        ? names.indexOf(name)
        : IntStream.range(0, names.size())
            .filter(k -> names.get(k).equalsIgnoreCase(name))
            .findFirst()
            .orElse(-1);
  }

  /** −1 if there is none. */
  int timeColumn() {
    return json.path("variables")
        .valueStream()
        .filter(variable -> AdaptVariable.of(variable).equals(Optional.of(AdaptVariable.TIME)))
        .mapToInt(this::column)
        .filter(column -> column >= 0)
        .findFirst()
        .orElseGet(() -> column("Timestamp"));
  }

  /** As its time scopes state it, or else as its records show it. */
  Optional<Span> span() {
    if (times == null) {
      TreeSet<String> seen = new TreeSet<>();
      Consumer<String> see =
          time -> {
            if (DATED.matcher(time).matches() && seen.add(time) && seen.size() > 2) {
              seen.remove(requireNonNull(seen.higher(seen.first())));
            }
          };
      json.path("timeScopes")
          .valueStream()
          .filter(scope -> scope.path("dateContextCode").asText("ACTUAL").equals("ACTUAL"))
          .flatMap(scope -> Stream.of(scope.path("start").asText(), scope.path("end").asText()))
          .forEach(see);
      int column = seen.size() < 2 ? TableChoice.attempt(this::timeColumn).orElse(-1) : -1;
      if (column >= 0) {
        records()
            .rowsAsWritten(
                row -> {
                  see.accept(row.cell(column));
                  return true;
                });
      }
      times = List.copyOf(seen);
    }
    return times.isEmpty()
        ? Optional.empty()
        : Optional.of(new Span(times.get(0), times.get(times.size() - 1)));
  }
}
