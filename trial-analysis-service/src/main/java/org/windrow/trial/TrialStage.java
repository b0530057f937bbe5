package org.windrow.trial;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PlanLayers;
import org.windrow.model.job.EarlyVerdict;
import org.windrow.model.job.Task;
import org.windrow.trial.analysis.Analyses;
import org.windrow.trial.planning.Forecast;
import org.windrow.trial.planning.Planner;
import org.windrow.trial.planning.PlotFiles;
import org.windrow.trial.pool.Pool;
import org.windrow.trial.pool.TrialContext;
import org.windrow.trial.pool.TrialEstimates;

/** Plans trials, analyses them and pools them. */
public final class TrialStage implements Stage {
  private static final String HISTORY = "history";
  private static final String SOIL = "soil";
  private static final String HAS_TRIAL = "hasTrial";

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
      return Planner.draw(
          draw.plan(),
          new PlanLayers(listed(inputs, HISTORY), listed(inputs, SOIL)),
          inputs.context().containsKey(HAS_TRIAL),
          inputs.documents());
    }
    if (task instanceof Task.ForecastTrial forecast) {
      return Forecast.of(forecast, inputs.documents());
    }
    if (task instanceof Task.DesignFromPlan design) {
      return PlotFiles.design(design, inputs.get(Names.plots(design.plan())));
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

  /**
   * Plots are kept when layers are added, so the layers that they are drawn on are no part of their
   * task.
   */
  @Override
  public Map<String, String> context(
      Task task, FieldDescription field, Function<String, Optional<JsonNode>> summaries) {
    Map<String, String> context = new TreeMap<>();
    if (task instanceof Task.DrawPlots draw) {
      PlanDescription plan =
          field.allPlans().stream()
              .filter(each -> each.id().equals(draw.plan().id()))
              .findFirst()
              .orElseThrow();
      PlanLayers layers = PlanLayers.of(field, plan);
      context.put(HISTORY, String.join(" ", layers.history()));
      context.put(SOIL, String.join(" ", layers.soil()));
      if (PlanLayers.hasTrial(field, plan)) {
        context.put(HAS_TRIAL, "true");
      }
    }
    if (task instanceof Task.StateEstimates estimates) {
      context.putAll(TrialContext.of(estimates, field, summaries).texts());
    }
    return context;
  }

  private static List<String> listed(Inputs inputs, String key) {
    return List.of(StringUtils.split(inputs.context().getOrDefault(key, "")));
  }
}
