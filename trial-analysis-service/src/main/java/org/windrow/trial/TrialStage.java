package org.windrow.trial;

import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.Document;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.trial.gwr.GwrAnalysis;
import org.windrow.trial.lmm.MixedModelAnalysis;

/** Runs each analysis of each trial. */
public final class TrialStage implements Stage {
  @Override
  public Document compute(Task task, Inputs inputs) {
    if (task instanceof Task.Gwr gwr) {
      return GwrAnalysis.run(
          gwr, inputs.get(Names.cleaning(gwr.layer())), inputs.find(Names.BOUNDARY));
    }
    Task.Lmm lmm = (Task.Lmm) task;
    return MixedModelAnalysis.run(lmm, inputs.get(Names.cleaning(lmm.layer())));
  }
}
