package org.windrow.oneoff;

import java.io.IOException;
import java.util.function.Consumer;
import org.windrow.cli.Bundle;
import org.windrow.cli.FarmSorter;
import org.windrow.fact.Fact;
import org.windrow.ingest.farm.FarmImport;
import org.windrow.model.result.ImportReport;
import org.windrow.model.result.ImportRequest;
import org.windrow.wording.Wording;

/** Sorts a farm's files in this process, by ingest's own readers. */
public final class OneOffSorter implements FarmSorter {
  @Override
  public ImportReport sort(ImportRequest request, Wording words, Consumer<Fact> progress)
      throws IOException {
    return new FarmImport(request, words::say, progress).run(Bundle::members);
  }
}
