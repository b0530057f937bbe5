package org.windrow.trial.analysis;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.CurvesSettings;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.job.EffectsSettings;
import org.windrow.model.job.Task;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.trial.crosscheck.CrossChecks;
import org.windrow.trial.crosscheck.TrialData;
import org.windrow.trial.curves.GibbsSampler;
import org.windrow.trial.decision.Decision;
import org.windrow.trial.decision.Prescription;
import org.windrow.trial.design.TrialLayout;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.effects.EffectsAnalysis;
import org.windrow.trial.effects.JointEffectsAnalysis;
import org.windrow.trial.gwr.MonteCarloTest;
import org.windrow.trial.pool.TrialEstimates;
import org.windrow.trial.response.ResponseAnalysis;
import org.windrow.trial.verdict.Verdict;

/** Hands each of a trial's tasks to the class that computes it. */
public final class Analyses {
  private Analyses() {}

  /** Takes the task's inputs by name. */
  public static Document compute(Task any, Map<String, Document> inputs, DoubleConsumer progress) {
    if (any instanceof Task.LayOutTrial layout) {
      return TrialLayout.find(layout, inputs);
    }
    if (any instanceof Task.Prescribe prescribe) {
      return Prescription.of(prescribe, inputs);
    }
    if (any instanceof Task.FitInputs fit) {
      return JointEffectsAnalysis.run(fit, inputs);
    }
    if (any instanceof Task.AnalyseInputs both) {
      return new TwoInputs(both.advice(), inputs).analyse(both.analysis());
    }
    if (any instanceof Task.DecideInput one) {
      return new TwoInputs(one.advice(), inputs).decide(one.input(), one.cellSize());
    }
    if (any instanceof Task.StateEstimates estimates) {
      return Document.of(TrialEstimates.of(estimates, inputs));
    }
    return analyse((Task.AnalyseTrial) any, inputs, progress);
  }

  private static Document analyse(
      Task.AnalyseTrial task, Map<String, Document> inputs, DoubleConsumer progress) {
    Document layout = requireNonNull(inputs.get(Names.layout(task.trial())));
    LayoutSummary summary = layout.summary(LayoutSummary.class);
    String unsuited = summary.unsuited().get(task.analysis());
    if (unsuited != null && !task.named()) {
      throw new InputException(unsuited);
    }
    Function<List<String>, TrialData> keeping =
        edges -> new TrialData(task, TrialPoints.of(layout, task.control(), edges), inputs);
    return switch (task.analysis()) {
      case VERDICT ->
          Verdict.of(task.trial(), summary, task.settings(AdviceSettings.class), inputs);
      case RESPONSE ->
          ResponseAnalysis.run(effects(task, inputs), task.settings(AdviceSettings.class));
      case EFFECTS -> {
        EffectsSettings settings = task.settings(EffectsSettings.class);
        TrialData data = keeping.apply(settings.keptEdges());
        yield EffectsAnalysis.run(task.trial(), data.points(), settings, data.zones(), inputs);
      }
      // The prescription covers the edges of plots too.
      case DECISION -> decide(keeping.apply(LayoutSummary.NEAR_EDGES));
      case MONTE_CARLO ->
          MonteCarloTest.run(
              TrialPoints.of(layout, task.control()), task.settings(GwrSettings.class), progress);
      case GIBBS -> {
        TrialData data = keeping.apply(List.of());
        yield GibbsSampler.run(
            data.points(), task.settings(CurvesSettings.class), data.cells(), progress);
      }
      default -> CrossChecks.of(task.analysis()).run(keeping.apply(List.of()));
    };
  }

  private static EffectsSummary effects(Task.AnalyseTrial task, Map<String, Document> inputs) {
    return TrialData.effects(task, inputs)
        .orElseThrow(() -> new InputException("the trial's effects could not be estimated"));
  }

  private static Document decide(TrialData data) {
    LayoutSummary layout = data.points().layout();
    EffectsSummary effects = effects(data.task(), data.inputs());
    AdviceSettings settings = data.settings(AdviceSettings.class);
    return layout.hasPositions()
        ? Decision.ofCells(layout, effects, settings, data.cells(), data.zones())
        : Decision.ofTable(layout, effects, settings);
  }
}
