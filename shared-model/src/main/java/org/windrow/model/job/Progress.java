package org.windrow.model.job;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.windrow.model.data.Names;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.json.Digest;

/** Compares a field's statuses with its plan, to tell which outcomes are up to date. */
public final class Progress {
  private static final String NO_DATA = "none";

  private final JobGraph graph;
  private final Map<String, Status> statuses;
  private final String description;
  private final Map<String, Status.Outcome> current = new HashMap<>();

  /** By this release's plan alone. */
  public Progress(JobGraph graph, Map<String, Status> statuses) {
    this(graph, statuses, "", job -> true);
  }

  /**
   * Takes another release's word for the results that are not {@code computedHere}.
   *
   * @param description a hash of the description as it is stored
   */
  public Progress(
      JobGraph graph,
      Map<String, Status> statuses,
      String description,
      Predicate<Job> computedHere) {
    this.description = description;
    this.graph = graph;
    this.statuses = statuses;
    for (Status status : statuses.values()) {
      if ((status.topic() == Topic.FILES || Names.isEarlierPlots(status.name()))
          && status.outcome() != null) {
        current.put(status.name(), status.outcome());
      }
    }
    for (Job job : describedJobs().toList()) {
      last(job.name())
          .filter(
              outcome ->
                  matches(job, graph.settings(job), outcome)
                      || (!computedHere.test(job) && isCurrentForItsWriter(job, outcome)))
          .ifPresent(outcome -> current.put(job.name(), outcome));
    }
  }

  private boolean matches(Job job, String settings, Status.Outcome outcome) {
    Status.Basis basis = outcome.basis();
    if (job.task() instanceof Task.DrawPlots draw && outcome.stored() != null) {
      return basis.settings().equals(settings) || Drawings.wereDrawnFor(draw, basis);
    }
    return basis.settings().equals(settings)
        && inputRevisions(job).equals(Optional.of(basis.inputs()));
  }

  private boolean isCurrentForItsWriter(Job job, Status.Outcome outcome) {
    return isConfirmedByAnotherRelease(requireNonNull(statuses.get(job.name())))
        && outcome.basis().inputs().entrySet().stream()
            .allMatch(input -> isRevisionOf(input.getKey(), input.getValue()));
  }

  private boolean isConfirmedByAnotherRelease(Status status) {
    Status.Confirmation theirs = status.confirmed();
    return theirs != null
        && theirs.description().equals(description)
        && !theirs.equals(confirmation());
  }

  /** The writer may have read other parts of the input than this release would. */
  private boolean isRevisionOf(String input, String revision) {
    Status.Outcome outcome = last(input).orElse(null);
    if (outcome == null || outcome.stored() == null) {
      return revision.equals(outcome == null ? NO_DATA : withoutDocument(outcome));
    }
    Status.Stored stored = outcome.stored();
    return !revision.equals(NO_DATA)
        && Arrays.stream(revision.split("\\+", -1))
            .allMatch(
                part ->
                    part.equals(NO_DATA)
                        || part.equals(stored.revision())
                        || stored.parts().containsValue(part));
  }

  /** What this release writes beside an outcome that is current. */
  public Status.Confirmation confirmation() {
    return new Status.Confirmation(description, graph.revision());
  }

  /**
   * Whether the job will get no status, because the release that runs its service does not have it.
   */
  public boolean isUnknownToItsService(Job job) {
    if (statuses.containsKey(job.name()) || job.task() instanceof Task.ReadLayer) {
      return false;
    }
    return statuses.values().stream()
        .anyMatch(status -> status.topic() == job.topic() && isConfirmedByAnotherRelease(status));
  }

  public JobGraph graph() {
    return graph;
  }

  /**
   * The plan's jobs, without the reading of a file for a layer that is only live, and with earlier
   * drawings.
   */
  public List<Job> jobs() {
    return Stream.concat(describedJobs(), Drawings.jobs(this).stream()).toList();
  }

  private Stream<Job> describedJobs() {
    return graph.jobs().stream().filter(job -> !isIdle(job));
  }

  private boolean isIdle(Job job) {
    return job.task() instanceof Task.ReadLayer read
        && !current.containsKey(Names.file(read.layer()))
        && graph.field().layer(read.layer()).map(LayerDescription::file).isEmpty();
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

  /** Whether a result is current, and has a document. */
  public boolean isDone(String name) {
    return current(name).map(Status.Outcome::stored).isPresent();
  }

  /** Whether some result that rests on this one has yet to catch up with it. */
  public boolean isBeingPassedOn(String name) {
    Set<String> resting = new HashSet<>(Set.of(name));
    for (Job job : graph.jobs()) {
      if (job.inputs().stream().anyMatch(input -> resting.contains(input.name()))) {
        resting.add(job.name());
        // One with no status may have no service that runs.
        if (statuses.containsKey(job.name()) && !current.containsKey(job.name())) {
          return true;
        }
      }
    }
    return false;
  }

  /** What the job would be computed from now; empty while one of its inputs is out of date. */
  public Optional<Map<String, String>> inputRevisions(Job job) {
    Map<String, String> revisions = new TreeMap<>();
    for (Job.Input input : job.inputs()) {
      Status.Outcome outcome = current.get(input.name());
      if (outcome == null
          && input.topic() != Topic.FILES
          && !Names.isEarlierPlots(input.name())
          && graph.job(input.name()).filter(this::isIdle).isEmpty()) {
        return Optional.empty();
      }
      revisions.put(input.name(), outcome == null ? NO_DATA : revision(input, outcome));
    }
    return Optional.of(revisions);
  }

  private static String revision(Job.Input input, Status.Outcome outcome) {
    Status.Stored stored = outcome.stored();
    if (stored == null) {
      return withoutDocument(outcome);
    }
    return input.parts().isEmpty() || input.parts().equals(Job.Input.SUMMARY_ONLY)
        ? stored.revision()
        : input.parts().stream()
            .map(part -> stored.parts().getOrDefault(part, NO_DATA))
            .collect(Collectors.joining("+"));
  }

  private static String withoutDocument(Status.Outcome outcome) {
    return outcome.error() == null
        ? NO_DATA
        : "failed-" + Digest.ofJson(outcome.fact() == null ? outcome.error() : outcome.fact());
  }
}
