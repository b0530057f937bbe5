package org.windrow.model.plan;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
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
        || progress
            .last(job.name())
            .filter(
                last -> last.stored() != null || last.trueBasis().local().containsKey(UNCHECKED))
            .isPresent()
        || stored(progress, Names.analysis(task.trial(), TrialAnalysis.EFFECTS)).isEmpty()
        || stored(progress, Names.layout(task.trial())).map(Status.Stored::chunks).orElse(0)
            < LEAST_CHUNKS_OF_THE_LAYOUT) {
      return Optional.empty();
    }
    Map<Boolean, List<Job.Input>> awaited =
        job.inputs().stream()
            .collect(
                Collectors.partitioningBy(
                    input ->
                        CHECKS.contains(Names.kind(input.name()))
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

  private static Optional<Status.Stored> stored(Progress progress, String name) {
    return progress.current(name).map(Status.Outcome::stored);
  }
}
