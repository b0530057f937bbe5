package org.windrow.ingest;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.windrow.ingest.format.Upload;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.Digest;
import org.windrow.model.ScratchFolder;
import org.windrow.model.data.Document;
import org.windrow.model.data.LargeFile;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.model.result.UploadedFile;

/** Reads stored files by the description in force, so new columns or units need no new upload. */
@Singleton
public class IngestStage implements Stage {
  private final FileReading readings = new FileReading();

  FileReading readings() {
    return readings;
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
  public int methodVersion() {
    return 2;
  }
}
