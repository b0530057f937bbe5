package org.windrow.trial.analysis;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.CurvesSettings;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.input.InputException;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.job.EffectsSettings;
import org.windrow.model.job.Task;
import org.windrow.model.job.TraitSettings;
import org.windrow.model.result.LayoutSummary;
import org.windrow.trial.crosscheck.CrossChecks;
import org.windrow.trial.crosscheck.TrialData;
import org.windrow.trial.curves.GibbsSampler;
import org.windrow.trial.decision.Decision;
import org.windrow.trial.decision.Prescription;
import org.windrow.trial.design.TrialLayout;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.effects.EffectsAnalysis;
import org.windrow.trial.gwr.MonteCarloTest;
import org.windrow.trial.pool.TrialEstimates;
import org.windrow.trial.response.Response;
import org.windrow.trial.response.ResponseAnalysis;
import org.windrow.trial.trait.TraitAnalysis;
import org.windrow.trial.verdict.Verdict;

/** Hands each of a trial's tasks to the class that computes it. */
public final class Analyses {
  private final Task.AnalyseTrial task;
  private final Map<String, Document> inputs;

  private Analyses(Task.AnalyseTrial task, Map<String, Document> inputs) {
    this.task = task;
    this.inputs = inputs;
  }

  /** Takes the task's inputs by name. */
  public static Document compute(Task any, Map<String, Document> inputs, DoubleConsumer progress) {
    if (any instanceof Task.LayOutTrial layout) {
      return TrialLayout.find(layout, inputs);
    }
    if (any instanceof Task.Prescribe prescribe) {
      return Prescription.of(prescribe, inputs);
    }
    if (any instanceof Task.StateEstimates estimates) {
      return Document.of(TrialEstimates.of(estimates, inputs));
    }
    return new Analyses((Task.AnalyseTrial) any, inputs).run(progress);
  }

  /** Before the papers' methods are done. */
  public static Document earlyVerdict(Task.AnalyseTrial task, Map<String, Document> inputs) {
    return new Analyses(task, inputs).verdict().early();
  }

  private Document run(DoubleConsumer progress) {
    Fact unsuited =
        task.named() || task.analysis() == TrialAnalysis.MOISTURE
            ? null
            : layout(task.trial()).summary(LayoutSummary.class).unsuited().get(task.analysis());
    if (unsuited != null) {
      throw new InputException(unsuited);
    }
    return switch (task.analysis()) {
      case MOISTURE, QUALITY -> trait(task.settings(TraitSettings.class));
      case EFFECTS -> effects(task.settings(EffectsSettings.class));
      case RESPONSE -> ResponseAnalysis.run(response(), advice(), layouts(), inputs);
      case DECISION -> decide();
      case VERDICT -> verdict().checked();
      case MONTE_CARLO ->
          MonteCarloTest.run(
              data(task.trial(), List.of()).points(), task.settings(GwrSettings.class), progress);
      case GIBBS -> {
        TrialData data = data(task.trial(), List.of());
        yield GibbsSampler.run(
            data.points(), task.settings(CurvesSettings.class), data.cells(), progress);
      }
      default -> CrossChecks.of(task.analysis()).run(data(task.trial(), List.of()));
    };
  }

  private Document layout(String trial) {
    return requireNonNull(inputs.get(Names.layout(trial)));
  }

  private TrialData data(String trial, List<String> keptEdges) {
    return new TrialData(task, TrialPoints.of(layout(trial), task.control(), keptEdges), inputs);
  }

  private Document effects(EffectsSettings settings) {
    List<TrialPoints> points =
        settings.inputs().stream()
            .map(input -> data(input.trial(), settings.keptEdges()).points())
            .toList();
    // The order of a harvest's readings shows its passes, and that of a table's rows must show
    // nothing.
    boolean records =
        points.stream().anyMatch(own -> own.layout().design() == LayoutSummary.Design.PLOTS);
    List<TrialData> each =
        points.stream()
            .map(own -> new TrialData(task, records ? own.sorted() : own, inputs))
            .toList();
    return EffectsAnalysis.run(
        each.stream().map(TrialData::points).toList(), settings, each.get(0).zones(), inputs);
  }

  private Document trait(TraitSettings settings) {
    return Document.of(
        new TraitAnalysis(settings, inputs)
            .fit(ofTrait -> new Analyses(task, ofTrait).effects(settings.effects()), task.named()));
  }

  private AdviceSettings advice() {
    return task.settings(AdviceSettings.class);
  }

  private Response response() {
    return Response.of(advice().trial(), advice().models(), inputs);
  }

  private List<String> parts() {
    return advice().inputs().stream().map(AdviceSettings.Input::trial).toList();
  }

  private List<LayoutSummary> layouts() {
    return parts().stream().map(part -> layout(part).summary(LayoutSummary.class)).toList();
  }

  private Document decide() {
    Decision decision =
        new Decision(response(), advice(), layouts(), inputs, parts().indexOf(task.trial()));
    // The prescription covers the edges of plots too.
    TrialData data = data(task.trial(), LayoutSummary.NEAR_EDGES);
    return data.points().layout().hasPositions()
        ? decision.ofCells(data.cells(), data.zones())
        : decision.ofTable();
  }

  private Verdict verdict() {
    return new Verdict(response(), advice(), layouts(), inputs);
  }
}
