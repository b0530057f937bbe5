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
import org.windrow.model.runtime.ScratchException;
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
      return reader.apply(
          open(upload, request, new Archive(scratch), 0).readFor(request.purpose()));
    } catch (InputException e) {
      boolean ofCrs = e.questions().isEmpty() && CRS_FAULTS.contains(e.fact().kind());
      throw (ofCrs ? e.about("crs") : e).at(upload.name());
    } catch (CancellationException | ScratchException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      Cancellation.check();
      Throwable cause =
          e instanceof UncheckedIOException unchecked ? requireNonNull(unchecked.getCause()) : e;
      if (cause instanceof FileSystemException) {
        throw new IllegalStateException("unusable temporary folder", cause);
      }
      throw new InputException(
              Fact.of("format.damaged", "truncated", cause instanceof EOFException), cause)
          .at(upload.name());
    }
  }

  /** {@code depth} is the number of archives that the file lies in. */
  static Source open(Upload upload, Request request, Archive archive, int depth)
      throws IOException {
    String head = upload.head();
    if (Adapt.recognises(upload)) {
      return Adapt.open(upload, request);
    }
    if (!Archive.recognises(head)) {
      return ALL.stream()
          .filter(format -> format.recognises(head))
          .findFirst()
          .orElseThrow()
          .open(upload, request);
    }
    Map<String, Path> members = archive.unpack(upload.file(), depth);
    if (members.containsKey("xl/workbook.xml")) {
      return Workbook.open(upload, members, request);
    }
    return new ArchiveContents(archive, members, depth + 1, request).data();
  }
}
