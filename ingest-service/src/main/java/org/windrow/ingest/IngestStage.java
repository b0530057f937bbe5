package org.windrow.ingest;

import org.windrow.ingest.reading.BoundaryReader;
import org.windrow.ingest.reading.LayerReader;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.Document;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.model.result.UploadedFile;

/** Reads stored files by the description in force, so new columns or units need no new upload. */
public final class IngestStage implements Stage {
  @Override
  public Document compute(Task task, Inputs inputs) {
    Document file =
        inputs.get(
            task instanceof Task.ReadLayer layer ? Names.file(layer.layer()) : Names.BOUNDARY_FILE);
    String fileName = file.summary(UploadedFile.class).fileName();
    byte[] content = file.blob(Names.CONTENT).bytes();
    return task instanceof Task.ReadLayer layer
        ? LayerReader.read(fileName, content, layer)
        : BoundaryReader.read(fileName, content);
  }
}
