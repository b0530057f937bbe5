package org.windrow.model.job;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.windrow.model.data.Names;
import org.windrow.model.event.Status;
import org.windrow.model.field.TrialAnalysis;

/**
 * A large trial's first verdict does not wait for the papers' methods, which take longer than all
 * else and can only add caveats. It stays pending, and is given again once they are done.
 */
public final class EarlyVerdict {
  /** In the context of such a job, and as the revision of each input that it goes without. */
  public static final String UNCHECKED = "unchecked";

  /** About 25,000 readings. A smaller trial has its checked verdict within seconds. */
  private static final int LEAST_CHUNKS_OF_THE_LAYOUT = 8;

  private static final Set<String> CHECKS =
      TrialAnalysis.CROSS_CHECKS.stream()
          .map(TrialAnalysis::label)
          .collect(Collectors.toUnmodifiableSet());

  private EarlyVerdict() {}

  /** The revisions of its inputs, if the job is a verdict that is to be given early now. */
  public static Optional<Map<String, String>> inputs(Job job, Progress progress) {
    if (!(job.task() instanceof Task.AnalyseTrial task)
        || task.analysis() != TrialAnalysis.VERDICT
        || !isAwaited(task.trial(), progress)
        || stored(progress, Names.analysis(task.trial(), TrialAnalysis.EFFECTS)).isEmpty()) {
      return Optional.empty();
    }
    Map<Boolean, List<Job.Input>> awaited =
        job.inputs().stream()
            .collect(
                Collectors.partitioningBy(
                    input ->
                        progress.graph().job(input.name()).filter(EarlyVerdict::isCheck).isPresent()
                            && progress.current(input.name()).isEmpty()));
    List<Job.Input> checks = requireNonNull(awaited.get(true));
    return progress
        .inputRevisions(
            new Job(
                job.name(), job.topic(), task, requireNonNull(awaited.get(false)), job.required()))
        .filter(known -> !checks.isEmpty())
        .map(
            known -> {
              Map<String, String> all = new TreeMap<>(known);
              checks.forEach(check -> all.put(check.name(), UNCHECKED));
              return all;
            });
  }

  /**
   * Puts the jobs that lead to such a verdict before the rest, such as a soil map for the zones
   * before the yield map.
   */
  public static Comparator<Job> first(JobGraph graph) {
    Set<String> leading =
        graph.withInputs(
            job ->
                job.task() instanceof Task.AnalyseTrial task
                    && task.analysis() == TrialAnalysis.VERDICT,
            EarlyVerdict::isCheck);
    return Comparator.comparing(job -> !leading.contains(job.name()));
  }

  /**
   * Whether the job is a cross-check that would take the trial's turn while the verdict's model
   * waits for its zones.
   */
  public static boolean holdsBack(Job job, Progress progress) {
    if (!isCheck(job) || !(job.task() instanceof Task.AnalyseTrial task)) {
      return false;
    }
    String effects = Names.analysis(task.trial(), TrialAnalysis.EFFECTS);
    return isAwaited(task.trial(), progress)
        && progress.graph().job(effects).isPresent()
        && progress.current(effects).isEmpty();
  }

  /** Moisture that has no price can only add a caveat, too. */
  private static boolean isCheck(Job job) {
    return CHECKS.contains(Names.kind(job.name()))
        || (job.task() instanceof Task.AnalyseTrial task
            && task.analysis() == TrialAnalysis.MOISTURE
            && !task.named());
  }

  /** Whether a trial is large, and has not had a verdict. */
  private static boolean isAwaited(String trial, Progress progress) {
    return progress
            .last(Names.analysis(trial, TrialAnalysis.VERDICT))
            .filter(last -> last.stored() != null || last.basis().local().containsKey(UNCHECKED))
            .isEmpty()
        && stored(progress, Names.layout(trial)).map(Status.Stored::chunks).orElse(0)
            >= LEAST_CHUNKS_OF_THE_LAYOUT;
  }

  private static Optional<Status.Stored> stored(Progress progress, String name) {
    return progress.current(name).map(Status.Outcome::stored);
  }
}
