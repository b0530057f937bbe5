package org.windrow.model.job;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.data.Names;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.InputDescription;
import org.windrow.model.field.Prices;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.TrialInputs;
import org.windrow.model.job.Job.Input;
import org.windrow.model.job.Job.Need;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/**
 * The results that a trial of two inputs calls for: a layout for each, one fit, and a prescription
 * for each.
 */
final class TwoInputJobs {
  private TwoInputJobs() {}

  static List<Job> of(FieldDescription field, TrialDescription trial) {
    List<InputDescription> described = TrialInputs.inputs(field, trial);
    List<TrialDescription> parts = TrialInputs.of(field, trial);
    List<TrialJobs> plans =
        parts.stream().map(part -> new TrialJobs(field, part, List.of())).toList();
    List<Job> jobs = new ArrayList<>(plans.stream().map(TrialJobs::layout).toList());
    List<Input> layouts =
        jobs.stream().map(layout -> TrialJobs.summary(layout.name(), Need.ALWAYS)).toList();
    jobs.add(
        new Job(
            Names.jointEffects(trial.id()),
            Topic.TRIALS,
            new Task.FitInputs(
                IntStream.range(0, parts.size())
                    .mapToObj(
                        k ->
                            new Task.TrialInput(
                                described.get(k).id(), parts.get(k).id(), null, null))
                    .toList(),
                plans.stream().map(TrialJobs::effectsSettings).toList()),
            plans.stream()
                .flatMap(plan -> plan.effectsInputs(List.of()).stream())
                .distinct()
                .toList(),
            true));

    List<Input> fitted =
        TrialJobs.joined(
            layouts, List.of(TrialJobs.summary(Names.jointEffects(trial.id()), Need.ALWAYS)));
    Prices prices = parts.get(0).prices();
    Task.JointAdvice advice =
        new Task.JointAdvice(
            trial.id(),
            IntStream.range(0, parts.size())
                .mapToObj(
                    k ->
                        new Task.TrialInput(
                            described.get(k).id(),
                            parts.get(k).id(),
                            Quantity.given(described.get(k).price(), Unit.NONE),
                            Quantity.given(described.get(k).usualRate(), Unit.NONE)))
                .toList(),
            plans.get(0).response().models(),
            prices == null ? null : new Prices(prices.grain(), null, prices.currency()));
    Stream.of(TrialAnalysis.RESPONSE, TrialAnalysis.VERDICT)
        .forEach(
            analysis ->
                jobs.add(
                    new Job(
                        Names.analysis(trial.id(), analysis),
                        Topic.TRIALS,
                        new Task.AnalyseInputs(analysis, advice),
                        fitted,
                        true)));
    for (int k = 0; k < parts.size(); k++) {
      TrialJobs plan = plans.get(k);
      if (prices != null) {
        jobs.add(
            new Job(
                Names.analysis(parts.get(k).id(), TrialAnalysis.DECISION),
                Topic.TRIALS,
                new Task.DecideInput(k, advice, field.cellMetres()),
                TrialJobs.joined(
                    plan.onCells(), List.of(layouts.get(1 - k), fitted.get(parts.size()))),
                true));
        plan.prescription().ifPresent(jobs::add);
      }
      jobs.add(plan.estimates(trial.id(), described.get(k).id(), fitted));
      jobs.addAll(plan.namedMethods());
    }
    return jobs;
  }
}
