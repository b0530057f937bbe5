package org.windrow.cli;

import java.io.IOException;
import java.util.function.Consumer;
import org.windrow.fact.Fact;
import org.windrow.model.result.ImportReport;
import org.windrow.model.result.ImportRequest;
import org.windrow.wording.Wording;

/** Sorts a farm's files into fields. The launcher puts one on the class path, with the readers. */
public interface FarmSorter {
  ImportReport sort(ImportRequest request, Wording words, Consumer<Fact> progress)
      throws IOException;
}
