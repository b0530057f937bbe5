package org.windrow.trial.analysis;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.windrow.model.InputException;
import org.windrow.model.data.Document;
import org.windrow.model.field.CurvesSettings;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.field.ReplantingSettings;
import org.windrow.model.field.SdaSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.ZoneModelSettings;
import org.windrow.model.plan.AdviceSettings;
import org.windrow.model.plan.EffectsSettings;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.geometry.Grid;
import org.windrow.trial.curves.GibbsSampler;
import org.windrow.trial.curves.ResponseCurves;
import org.windrow.trial.decision.Decision;
import org.windrow.trial.decision.Prescription;
import org.windrow.trial.design.TrialLayout;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.design.TrialZones;
import org.windrow.trial.effects.EffectsAnalysis;
import org.windrow.trial.effects.JointEffectsAnalysis;
import org.windrow.trial.gwr.GwrAnalysis;
import org.windrow.trial.gwr.MonteCarloTest;
import org.windrow.trial.lmm.MixedModelAnalysis;
import org.windrow.trial.pool.Estimates;
import org.windrow.trial.replanting.Replanting;
import org.windrow.trial.response.ResponseAnalysis;
import org.windrow.trial.sda.DiscontinuityAnalysis;
import org.windrow.trial.verdict.Verdict;
import org.windrow.trial.zones.ZoneModel;

/** The list of a trial's analyses. */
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
      return Document.of(Estimates.of(estimates, inputs));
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
    return switch (task.analysis()) {
      case VERDICT ->
          Verdict.of(task.trial(), summary, task.settings(AdviceSettings.class), inputs);
      case RESPONSE ->
          ResponseAnalysis.run(
              effects(task, inputs)
                  .orElseThrow(
                      () -> new InputException("the trial's effects could not be estimated")),
              task.settings(AdviceSettings.class));
      case EFFECTS ->
          onPoints(
              task,
              TrialPoints.of(
                  layout, task.control(), task.settings(EffectsSettings.class).keptEdges()),
              inputs,
              progress);
      // The prescription covers the edges of plots too.
      case DECISION ->
          onPoints(
              task,
              TrialPoints.of(layout, task.control(), LayoutSummary.NEAR_EDGES),
              inputs,
              progress);
      default -> onPoints(task, TrialPoints.of(layout, task.control()), inputs, progress);
    };
  }

  private static Optional<EffectsSummary> effects(
      Task.AnalyseTrial task, Map<String, Document> inputs) {
    return Optional.ofNullable(inputs.get(Names.analysis(task.trial(), TrialAnalysis.EFFECTS)))
        .map(result -> result.summary(EffectsSummary.class));
  }

  private static Document onPoints(
      Task.AnalyseTrial task,
      TrialPoints trial,
      Map<String, Document> inputs,
      DoubleConsumer progress) {
    Optional<Document> boundary = Optional.ofNullable(inputs.get(Names.BOUNDARY));
    Supplier<Grid> cells = () -> trial.cells(task.cellSize(), boundary);
    Supplier<Optional<TrialZones>> zones =
        () ->
            TrialZones.of(
                trial,
                Optional.ofNullable(
                    inputs.getOrDefault(Names.trialZones(task.trial()), inputs.get(Names.ZONES))),
                task.cellSize());
    return switch (task.analysis()) {
      case LMM -> MixedModelAnalysis.run(trial, task.settings(LmmSettings.class));
      case GWR ->
          GwrAnalysis.run(
              trial,
              task.settings(GwrSettings.class),
              cells.get(),
              effects(task, inputs).map(EffectsSummary::variation));
      case MONTE_CARLO -> MonteCarloTest.run(trial, task.settings(GwrSettings.class), progress);
      case ZONE_MODEL -> ZoneModel.run(trial, task.settings(ZoneModelSettings.class), zones.get());
      case SDA -> DiscontinuityAnalysis.run(trial, task.settings(SdaSettings.class));
      case CURVES -> ResponseCurves.run(trial, task.settings(CurvesSettings.class), cells.get());
      case GIBBS ->
          GibbsSampler.run(trial, task.settings(CurvesSettings.class), cells.get(), progress);
      case REPLANTING ->
          Replanting.run(
              trial,
              task.settings(ReplantingSettings.class),
              trial.cells(
                  Math.min(task.cellSize(), Math.max(0.1, 2 * trial.layout().spacing())),
                  boundary));
      case EFFECTS ->
          EffectsAnalysis.run(
              task.trial(), trial, task.settings(EffectsSettings.class), zones.get(), inputs);
      case DECISION -> {
        EffectsSummary effects =
            effects(task, inputs)
                .orElseThrow(
                    () -> new InputException("the trial's effects could not be estimated"));
        AdviceSettings settings = task.settings(AdviceSettings.class);
        yield trial.layout().hasPositions()
            ? Decision.ofCells(trial.layout(), effects, settings, cells.get(), zones.get())
            : Decision.ofTable(trial.layout(), effects, settings);
      }
      case RESPONSE, VERDICT ->
          throw new IllegalArgumentException(task.analysis() + " needs no points");
    };
  }
}
