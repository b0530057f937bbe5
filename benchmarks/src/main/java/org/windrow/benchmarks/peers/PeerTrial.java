package org.windrow.benchmarks.peers;

import java.util.Map;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.job.Task;
import org.windrow.simulator.Documents;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.analysis.Analyses;
import org.windrow.trial.design.TrialPoints;

/** A peer's field as a trial from which no point is dropped. */
public final class PeerTrial {
  private PeerTrial() {}

  public static TrialPoints of(Table input) {
    Task layout =
        Documents.task(
            "layers: [{id: yield}]\ntrials: [{id: t, dropStraddling: false, transition: 0}]",
            Names.layout("t"),
            Task.class);
    Document cleaned =
        Documents.cleaned(
            Points.of(input),
            input.column("yield"),
            Map.of("rate", Documents.texts(input.column("rate"))));
    return TrialPoints.of(
        Analyses.compute(layout, Map.of(Names.cleaning("yield"), cleaned), share -> {}), null);
  }
}
