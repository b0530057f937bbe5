package org.windrow.trial;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.Document;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.job.DrawingContext;
import org.windrow.model.job.EarlyVerdict;
import org.windrow.model.job.Task;
import org.windrow.trial.analysis.Analyses;
import org.windrow.trial.planning.Forecast;
import org.windrow.trial.planning.PlannedDesign;
import org.windrow.trial.planning.Planner;
import org.windrow.trial.pool.Pool;
import org.windrow.trial.pool.TrialContext;
import org.windrow.trial.pool.TrialEstimates;

/** Plans trials, analyses them and pools them. */
public final class TrialStage implements Stage {

  @Override
  public int methodVersion(Task task) {
    return 6;
  }

  @Override
  public Document compute(Task task, Inputs inputs) {
    return compute(task, inputs, share -> {});
  }

  @Override
  public Document compute(Task task, Inputs inputs, DoubleConsumer progress) {
    if (task instanceof Task.DrawPlots draw) {
      return Planner.draw(draw.plan(), DrawingContext.of(inputs.context()), inputs.documents());
    }
    if (task instanceof Task.ForecastTrial forecast) {
      return Forecast.of(forecast, inputs.documents());
    }
    if (task instanceof Task.DesignFromPlan design) {
      return PlannedDesign.of(design, inputs.documents());
    }
    if (task instanceof Task.StateEstimates estimates) {
      return Document.of(
          TrialEstimates.of(estimates, inputs.documents(), TrialContext.of(inputs.context())));
    }
    if (task instanceof Task.PoolTrials pool) {
      return Pool.of(pool, inputs.documents());
    }
    if (task instanceof Task.AnalyseTrial verdict
        && inputs.context().containsKey(EarlyVerdict.UNCHECKED)) {
      return Analyses.earlyVerdict(verdict, inputs.documents());
    }
    return Analyses.compute(task, inputs.documents(), progress);
  }

  @Override
  public Map<String, String> context(
      Task task, FieldDescription field, Function<String, Optional<JsonNode>> summaries) {
    return task instanceof Task.StateEstimates estimates
        ? TrialContext.of(estimates, field, summaries).texts()
        : Map.of();
  }
}
