package org.windrow.ingest;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.windrow.ingest.format.Upload;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.Document;
import org.windrow.model.data.LargeFile;
import org.windrow.model.data.Names;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Extent;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Job;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.json.Digest;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.model.result.Receipt;
import org.windrow.model.result.UploadedFile;
import org.windrow.model.runtime.ScratchFolder;

/** Reads stored files by the description in force, so new columns or units need no new upload. */
@Singleton
public class IngestStage implements Stage {
  private final FileReading readings = new FileReading();

  /**
   * Reads a file before it is stored, so that a bad one never replaces a good one.
   *
   * @param name that of the upload in the graph
   * @param digest of the file's bytes
   */
  public CheckedUpload check(
      JobGraph graph, String name, String fileName, Path file, String digest) {
    return check(graph, name, fileName, file, digest, cleaning -> {});
  }

  /** The same, with {@code more} checks of a layer's file. */
  CheckedUpload check(
      JobGraph graph,
      String name,
      String fileName,
      Path file,
      String digest,
      Consumer<CleaningChecks> more) {
    String field = graph.field().id();
    try {
      UploadedFile uploaded =
          new UploadedFile(CheckedUpload.name(fileName), Files.size(file), digest);
      Chunks.Encoded content = uploaded.encoded(field, name, file);
      String revision = content.manifest().revision();
      Receipt receipt = new Receipt(field, null, revision, null, null);
      Optional<Extent> extent = Optional.empty();
      // The design of a trial of two inputs is read once for each.
      for (Job job : graph.jobs()) {
        if (job.inputs().stream().anyMatch(input -> input.name().equals(name))) {
          Document read = FileReading.read(new Upload(uploaded.fileName(), file), job.task());
          readings.keep(Digest.ofJson(uploaded), job.task(), read);
          extent = extent(read);
          if (job.task() instanceof Task.ReadLayer layer) {
            CleaningChecks cleaning = new CleaningChecks(graph, layer.layer(), read);
            try {
              cleaning.requireWithinLimits();
              more.accept(cleaning);
            } catch (InputException e) {
              throw e.at(uploaded.fileName());
            }
            ReadingsSummary detected = read.summary(ReadingsSummary.class);
            receipt = new Receipt(field, layer.layer(), revision, detected.records(), detected);
          }
        }
      }
      return new CheckedUpload(content, receipt, extent);
    } catch (InputException e) {
      // A file's name starts with the entry of the description that it belongs to.
      String[] entry = name.split("/", -1);
      throw e.under(
          Arrays.copyOf(
              entry, name.equals(Names.BOUNDARY_FILE) ? 0 : name.equals(Names.POOL_FILE) ? 1 : 2));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Document compute(Task task, Inputs inputs) {
    Document file = inputs.documents().values().iterator().next();
    UploadedFile uploaded = file.summary(UploadedFile.class);
    return readings
        .take(Digest.ofJson(uploaded), task)
        .orElseGet(
            () -> {
              try (ScratchFolder scratch = ScratchFolder.create()) {
                Path content = scratch.newFile();
                ((LargeFile) requireNonNull(file.parts().get(Names.CONTENT))).writeTo(content);
                return FileReading.read(new Upload(uploaded.fileName(), content), task);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  @Override
  public Optional<Extent> extent(Document result) {
    return FileExtent.of(result);
  }

  @Override
  public int methodVersion(Task task) {
    return 5;
  }
}
