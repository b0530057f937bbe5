package org.windrow.model.job;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Names;
import org.windrow.model.event.Status;
import org.windrow.model.field.TrialAnalysis;

/**
 * The jobs of a trial as format 1 defined them, where today's differ. Its services know a status to
 * be current only by those settings and inputs, and write no {@link Status.Confirmation}.
 */
final class Format1Jobs {
  /** The version of trial-analysis's methods in format 1. */
  private static final int METHOD_VERSION = 1;

  private static final Set<String> LATER_RESULTS =
      Set.of(TrialAnalysis.EFFECTS.label(), TrialAnalysis.RESPONSE.label(), "estimates");
  private static final List<TrialAnalysis> FINDINGS =
      List.of(
          TrialAnalysis.LMM, TrialAnalysis.GWR, TrialAnalysis.ZONE_MODEL, TrialAnalysis.DECISION);

  private Format1Jobs() {}

  static Optional<Job> counterpart(JobGraph graph, Job job) {
    if (!(job.task() instanceof Task.AnalyseTrial task)) {
      return Optional.empty();
    }
    String effects = Names.analysis(task.trial(), TrialAnalysis.EFFECTS);
    List<Job.Input> withoutEffects =
        job.inputs().stream().filter(input -> !input.name().equals(effects)).toList();
    return switch (task.analysis()) {
      case GWR -> Optional.of(with(job, task, task.settings(), withoutEffects));
      case DECISION ->
          Optional.of(
              with(job, task, task.settings(AdviceSettings.class).prices(), withoutEffects));
      case VERDICT ->
          Optional.of(
              with(
                  job,
                  task,
                  null,
                  Stream.concat(
                          Stream.of(TrialJobs.summary(Names.layout(task.trial()), Job.Need.ALWAYS)),
                          findings(graph, task.trial()).stream()
                              .map(name -> TrialJobs.summary(name, Job.Need.IF_USABLE)))
                      .toList()));
      default -> Optional.empty();
    };
  }

  private static List<String> findings(JobGraph graph, String trial) {
    return FINDINGS.stream()
        .map(analysis -> Names.analysis(trial, analysis))
        .filter(name -> graph.job(name).isPresent())
        .toList();
  }

  private static Job with(
      Job job, Task.AnalyseTrial task, @Nullable Record settings, List<Job.Input> inputs) {
    return new Job(
        job.name(),
        job.topic(),
        new Task.AnalyseTrial(
            task.analysis(), task.trial(), task.named(), task.control(), task.cellSize(), settings),
        inputs,
        job.required());
  }

  static boolean wrote(Status.Outcome trialResult) {
    return trialResult.basis().methodVersion() == METHOD_VERSION;
  }

  /** The layout of the job's trial, if format 1 would not have the job. */
  static Optional<String> layoutOfLaterJob(JobGraph graph, Job job) {
    String trial = job.name().replaceFirst("^trials/([^/]+)/[^/]+$", "$1");
    String kind = Names.kind(job.name());
    return LATER_RESULTS.contains(kind)
            || (kind.equals(TrialAnalysis.VERDICT.label()) && findings(graph, trial).isEmpty())
        ? Optional.of(Names.layout(trial))
        : Optional.empty();
  }
}
