package org.windrow.trial;

import java.util.function.DoubleConsumer;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.Document;
import org.windrow.model.plan.Task;
import org.windrow.trial.analysis.Analyses;

/** Runs each analysis of each trial. */
public final class TrialStage implements Stage {
  @Override
  public int methodVersion() {
    return 2;
  }

  @Override
  public Document compute(Task task, Inputs inputs) {
    return compute(task, inputs, share -> {});
  }

  @Override
  public Document compute(Task task, Inputs inputs, DoubleConsumer progress) {
    return Analyses.compute(task, inputs.documents(), progress);
  }
}
