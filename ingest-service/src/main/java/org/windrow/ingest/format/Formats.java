package org.windrow.ingest.format;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.Cancellation;
import org.windrow.model.runtime.ScratchFolder;

/** Finds a file's format, unpacking it first if it is an archive. */
public final class Formats {
  /** Text comes last, since it takes whatever is left. */
  private static final List<Format> ALL =
      List.of(
          new ShapefileFormat(),
          new GeoPackage(),
          new GeoTiffFormat(),
          new GeoParquet(),
          new TaskDataFormat(),
          new Kml(),
          new GeoJsonFeatures(),
          new AgLeaderText(),
          new DelimitedText());

  /** The members of an archive that may be its data, by preference. */
  private static final List<String> DATA_NAMES =
      List.of(
          "taskdata\\.xml",
          "adapt\\.json",
          ".*\\.(shp|gpkg|geojson[ls]?|kml|tiff?|(geo)?parquet)",
          ".*\\.(csv|tsv|xlsx)",
          ".*\\.(txt|dat|json|jsonl|ndjson)");

  /** The faults that the file's 'crs' would mend. */
  private static final List<String> CRS_FAULTS =
      List.of(
          "spatial.unknown-crs",
          "spatial.unknown-code",
          "spatial.unreadable-crs",
          "spatial.untransformable");

  private Formats() {}

  /** Opens a file and reads it. Every error names the file, and none shows a parser's insides. */
  public static <T> T read(Upload upload, Request request, Function<Source, T> reader) {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      return reader.apply(open(upload, request, scratch).readFor(request.purpose()));
    } catch (InputException e) {
      boolean ofCrs = e.questions().isEmpty() && CRS_FAULTS.contains(e.fact().kind());
      throw (ofCrs ? e.about("crs") : e).at(upload.name());
    } catch (CancellationException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      Cancellation.check();
      Throwable cause =
          e instanceof UncheckedIOException unchecked ? requireNonNull(unchecked.getCause()) : e;
      if (cause instanceof FileSystemException
          || String.valueOf(cause.getMessage()).contains("No space left")) {
        throw new IllegalStateException("unusable temporary folder", cause);
      }
      throw new InputException(
              Fact.of("format.damaged", "truncated", cause instanceof EOFException), cause)
          .at(upload.name());
    }
  }

  private static Source open(Upload upload, Request request, ScratchFolder scratch)
      throws IOException {
    String head = upload.head();
    if (Adapt.recognises(upload)) {
      return Adapt.open(upload, request);
    }
    if (!head.startsWith("PK\3\4") && !head.startsWith("PK\5\6")) {
      return ALL.stream()
          .filter(format -> format.recognises(head))
          .findFirst()
          .orElseThrow()
          .open(upload, request);
    }
    Map<String, Path> members = Archive.unpack(upload.file(), scratch);
    if (members.containsKey("xl/workbook.xml")) {
      return Workbook.open(upload, members, request);
    }
    if (!upload.siblings().isEmpty()) {
      throw InputException.of("format.nested-archive");
    }
    for (String pattern : DATA_NAMES) {
      List<Upload> found =
          members.entrySet().stream()
              .map(member -> new Upload(member.getKey(), member.getValue(), members))
              .filter(member -> member.isNamed(pattern) && !isIndexOfKmz(member))
              .toList();
      if (!found.isEmpty()) {
        Function<Upload, List<String>> names = member -> List.of(member.name(), member.stem());
        Upload data =
            found.size() == 1 ? found.get(0) : request.choose(Request.TABLE, found, names);
        return open(data, request, scratch);
      }
    }
    throw InputException.of("format.archive-without-data", "members", members.keySet());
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
