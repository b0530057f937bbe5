package org.windrow.ingest;

import java.util.Arrays;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.harvest.DryYield;
import org.windrow.spatial.harvest.Machines;
import org.windrow.spatial.harvest.YieldCheck;

/** Throws for a layer's file what cleaning would throw once the file was stored. */
final class CleaningChecks {
  private final Task.CleanLayer task;
  private final ReadingsSummary source;
  private final Table readings;

  CleaningChecks(JobGraph graph, String layer, Document read) {
    task = (Task.CleanLayer) graph.job(Names.cleaning(layer)).orElseThrow().task();
    source = read.summary(ReadingsSummary.class);
    readings = read.table(Names.READINGS);
  }

  void requireWithinLimits() {
    if (task.kind() == LayerKind.YIELD
        && task.cleaning().preset() == CleaningSettings.Preset.AUTO
        && !source.crs().equals(LayerDescription.NO_POSITIONS)) {
      Machines.of(readings);
    }
  }

  /**
   * A setting may answer these later, so they bar only a file that would replace a layer's data.
   */
  void requireNoQuestion() {
    String crop = source.crop() != null ? source.crop() : task.crop();
    DryYield yields = new DryYield(task, crop, readings);
    yields.check();
    // Either of these settings may bring the typical yield down.
    if (task.cleaning().max() == null && task.cleaning().weighedTonnes() == null) {
      YieldCheck.of(task.kind(), crop, Arrays.stream(yields.values()).filter(v -> v > 0).toArray());
    }
  }
}
