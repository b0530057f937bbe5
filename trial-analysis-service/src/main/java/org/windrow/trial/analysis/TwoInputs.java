package org.windrow.trial.analysis;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.job.Task;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.trial.decision.Decision;
import org.windrow.trial.decision.JointDecision;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.response.ResponseAnalysis;
import org.windrow.trial.response.WeighedSurfaces;
import org.windrow.trial.verdict.JointVerdict;

/** What follows from the joint model of a trial of two inputs. */
final class TwoInputs {
  private final Task.JointAdvice advice;
  private final Map<String, Document> inputs;
  private final JointEffectsSummary model;
  private final WeighedSurfaces surfaces;
  private final List<LayoutSummary> layouts;

  /** Takes the job's inputs by name. */
  TwoInputs(Task.JointAdvice advice, Map<String, Document> inputs) {
    this.advice = advice;
    this.inputs = inputs;
    model =
        requireNonNull(inputs.get(Names.jointEffects(advice.trial())))
            .summary(JointEffectsSummary.class);
    surfaces = new WeighedSurfaces(model, advice.models());
    layouts =
        IntStream.range(0, 2)
            .mapToObj(input -> layout(input).summary(LayoutSummary.class))
            .toList();
  }

  private Document layout(int input) {
    return requireNonNull(inputs.get(Names.layout(advice.inputs().get(input).trial())));
  }

  Document analyse(TrialAnalysis analysis) {
    Optional<JointDecision> decision =
        Optional.ofNullable(advice.prices())
            .filter(prices -> model.unit().equals(LayerKind.YIELD.unit()))
            .map(prices -> new JointDecision(advice, surfaces, layouts));
    return analysis == TrialAnalysis.VERDICT
        ? new JointVerdict(advice, model, surfaces, layouts, decision.orElse(null)).document()
        : ResponseAnalysis.ofTwo(
            model, surfaces, input -> decision.map(decided -> decided.bestRate(input)));
  }

  Document decide(int input, double cellSize) {
    Decision.requireYield(layouts.get(input));
    return new JointDecision(advice, surfaces, layouts)
        .document(
            input,
            Optional.of(layouts.get(input))
                .filter(LayoutSummary::hasPositions)
                .map(
                    placed ->
                        TrialPoints.of(layout(input), null, LayoutSummary.NEAR_EDGES)
                            .cells(cellSize, Optional.ofNullable(inputs.get(Names.BOUNDARY)))));
  }
}
