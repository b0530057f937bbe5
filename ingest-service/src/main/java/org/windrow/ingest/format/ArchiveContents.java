package org.windrow.ingest.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.windrow.model.input.InputException;

/**
 * Finds the data among an archive's files, looking into inner archives if it has none of its own.
 */
final class ArchiveContents {
  private static final String SHAPES = ".*\\.(shp|gpkg|geojson[ls]?|kml|tiff?|(geo)?parquet)";
  private static final String TABLES = ".*\\.(csv|tsv|xlsx)";
  private static final String TEXTS = ".*\\.(txt|dat|json|jsonl|ndjson)";
  private static final String ARCHIVES = ".*\\.(zip|kmz)";

  /** The files that may be its data, by preference. */
  private static final List<String> DATA =
      List.of("taskdata\\.xml", "adapt\\.json", SHAPES, TABLES, TEXTS);

  private final Archive archive;
  private final Map<String, Path> members;
  private final Request request;
  private final Map<String, Source> opened = new HashMap<>();
  private int depth;

  ArchiveContents(Archive archive, Map<String, Path> members, int depth, Request request) {
    this.archive = archive;
    this.members = new TreeMap<>(members);
    this.depth = depth;
    this.request = request;
  }

  Source data() throws IOException {
    while (!named(ARCHIVES).isEmpty() && !holdsPositions()) {
      unpackInner();
    }
    List<Upload> found =
        DATA.stream()
            .map(this::named)
            .filter(files -> !files.isEmpty())
            .findFirst()
            .orElseThrow(
                () ->
                    InputException.of("format.archive-without-data", "members", members.keySet()));
    Optional<Source> samples =
        request.purpose() == Request.Purpose.LAYER ? samples(found) : Optional.empty();
    return samples.orElseGet(
        () -> open(chosen(TableChoice.likeliest(request, found, Upload::stem, this::open))));
  }

  private List<Upload> named(String pattern) {
    return members.entrySet().stream()
        .map(member -> new Upload(member.getKey(), member.getValue(), members))
        .filter(member -> member.isNamed(pattern) && !isIndexOfKmz(member))
        .toList();
  }

  private Upload chosen(List<Upload> files) {
    return files.size() == 1
        ? files.get(0)
        : request.choose(Request.TABLE, files, file -> List.of(file.name(), file.stem()));
  }

  private boolean holdsPositions() {
    List<Upload> tables = named(TABLES + "|" + TEXTS);
    return DATA.subList(0, DATA.indexOf(TABLES)).stream()
            .anyMatch(pattern -> !named(pattern).isEmpty())
        || tables.size() > TableChoice.MOST_OPENED
        || tables.stream().anyMatch(this::hasPositions);
  }

  /** Each becomes a folder of its name. */
  private void unpackInner() throws IOException {
    for (Upload inner : named(ARCHIVES)) {
      members.remove(inner.name());
      archive
          .unpack(inner.file(), depth)
          .forEach((name, file) -> members.put(inner.name() + "/" + name, file));
    }
    depth++;
  }

  private Source open(Upload file) {
    return opened.computeIfAbsent(file.name(), name -> open(file, request));
  }

  private Source open(Upload file, Request wanted) {
    try {
      return Formats.open(file, wanted, archive, depth);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean hasPositions(Upload file) {
    return TableChoice.attempt(() -> open(file))
        .filter(source -> source.hasShapes() || request.isHeader().test(source.header()))
        .isPresent();
  }

  /** Positions that lack the layer's column, joined to a laboratory's results beside them. */
  private Optional<Source> samples(List<Upload> found) {
    List<Upload> tables = named(TABLES + "|.*\\.(txt|dat)");
    if (tables.isEmpty()
        || members.size() == 1
        || found.size() + tables.size() > TableChoice.MOST_OPENED) {
      return Optional.empty();
    }
    List<Upload> placed =
        TableChoice.narrowed(
            found.stream().filter(this::hasPositions).toList(),
            file -> !Request.isBoundary(file.stem()));
    if (placed.size() != 1 || request.holdsValue().test(open(placed.get(0)).header())) {
      return Optional.empty();
    }
    Source positions = open(placed.get(0));
    Request unplaced = request.withHeader(request.holdsValue().or(SampleJoin::namesSamples));
    Map<String, Source> results = new HashMap<>();
    for (Upload table : tables.stream().filter(each -> !hasPositions(each)).toList()) {
      TableChoice.attempt(() -> open(table, unplaced))
          .ifPresent(source -> results.put(table.name(), source));
    }
    List<Upload> valued =
        tables.stream()
            .filter(
                table ->
                    results.containsKey(table.name())
                        && request.holdsValue().test(results.get(table.name()).header()))
            .toList();
    if (!valued.isEmpty()) {
      Upload table = chosen(valued);
      return Optional.of(
          SampleJoin.of(positions, requireNonNull(results.get(table.name())), table.name()));
    }
    // Joined, the question of the layer's column lists the laboratory's too.
    return tables.stream()
        .filter(
            table ->
                results.containsKey(table.name()) && !request.where().containsKey(Request.TABLE))
        .flatMap(
            table ->
                TableChoice.attempt(
                    () ->
                        SampleJoin.of(
                            positions, requireNonNull(results.get(table.name())), table.name()))
                    .stream())
        .findFirst();
  }

  /** A KMZ may keep its layers apart, and only link to them from its main file. */
  private static boolean isIndexOfKmz(Upload member) {
    try {
      return member.isNamed("doc\\.kml")
          && member.siblings().size() > 1
          && member.head().contains("<NetworkLink")
          && !member.head().contains("<Placemark");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
