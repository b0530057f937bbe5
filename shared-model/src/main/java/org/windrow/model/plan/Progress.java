package org.windrow.model.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.windrow.model.Digest;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.LayerDescription;

/** Compares a field's statuses with its plan, to tell which outcomes are up to date. */
public final class Progress {
  private static final String NO_DATA = "none";

  private final Plan plan;
  private final Map<String, Status> statuses;
  private final Map<String, Status.Outcome> current = new HashMap<>();

  public Progress(Plan plan, Map<String, Status> statuses) {
    this.plan = plan;
    this.statuses = statuses;
    for (Status status : statuses.values()) {
      if (status.topic() == Topic.FILES && status.outcome() != null) {
        current.put(status.name(), status.outcome());
      }
    }
    for (Job job : jobs()) {
      last(job.name())
          .filter(
              outcome ->
                  outcome.basis().settings().equals(job.settings())
                      && (isKept(job, outcome)
                          || inputRevisions(job).equals(Optional.of(outcome.basis().inputs()))))
          .ifPresent(outcome -> current.put(job.name(), outcome));
    }
  }

  /** An input that has failed or has no data is no reason to give up a result that is kept. */
  private boolean isKept(Job job, Status.Outcome outcome) {
    return job.redoneBy() != null
        && outcome.stored() != null
        && job.redoneBy().stream()
            .allMatch(
                input ->
                    current(input)
                        .map(Status.Outcome::stored)
                        .map(
                            stored -> stored.revision().equals(outcome.basis().inputs().get(input)))
                        .orElse(true));
  }

  public Plan plan() {
    return plan;
  }

  /** The plan's jobs, without the reading of a file for a layer that is only live. */
  public List<Job> jobs() {
    return plan.jobs().stream().filter(job -> !isIdle(job)).toList();
  }

  private boolean isIdle(Job job) {
    return job.task() instanceof Task.ReadLayer read
        && !current.containsKey(Names.file(read.layer()))
        && plan.field().layer(read.layer()).map(LayerDescription::file).isEmpty();
  }

  public Map<String, Status> statuses() {
    return statuses;
  }

  /** The newest outcome, even if it is out of date. */
  public Optional<Status.Outcome> last(String name) {
    return Optional.ofNullable(statuses.get(name)).map(Status::outcome);
  }

  /** The outcome, if it comes from today's settings and from inputs that are current themselves. */
  public Optional<Status.Outcome> current(String name) {
    return Optional.ofNullable(current.get(name));
  }

  /** What the job would be computed from now; empty while one of its inputs is out of date. */
  public Optional<Map<String, String>> inputRevisions(Job job) {
    Map<String, String> revisions = new TreeMap<>();
    for (Job.Input input : job.inputs()) {
      Status.Outcome outcome = current.get(input.name());
      if (outcome == null
          && input.topic() != Topic.FILES
          && plan.job(input.name()).filter(this::isIdle).isEmpty()) {
        return Optional.empty();
      }
      revisions.put(input.name(), outcome == null ? NO_DATA : revision(input, outcome));
    }
    return Optional.of(revisions);
  }

  private static String revision(Job.Input input, Status.Outcome outcome) {
    Status.Stored stored = outcome.stored();
    if (stored == null) {
      return outcome.error() == null ? NO_DATA : "failed-" + Digest.ofJson(outcome.error());
    }
    return input.parts().isEmpty() || input.parts().equals(Job.Input.SUMMARY_ONLY)
        ? stored.revision()
        : input.parts().stream()
            .map(part -> stored.parts().getOrDefault(part, NO_DATA))
            .collect(Collectors.joining("+"));
  }
}
