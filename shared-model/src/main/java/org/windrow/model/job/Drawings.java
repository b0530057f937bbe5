package org.windrow.model.job;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.windrow.model.data.Names;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.json.Digest;

/**
 * All the plots that a plan has had. They cannot be computed again, so before its plots give way to
 * others, or to a failure, they are copied to a result of their own. Settings that come back bring
 * their plots back.
 */
public final class Drawings {
  /** A stored result that is to be published under another name as well. */
  public record Copy(Status from, String to) {}

  private Drawings() {}

  /** What must be done before the job may be computed, or instead of that. */
  public static Optional<Copy> dueCopy(Job job, Progress progress) {
    if (!(job.task() instanceof Task.DrawPlots draw) || progress.isDone(job.name())) {
      return Optional.empty();
    }
    String plan = draw.plan().id();
    List<Status> earlier = earlier(plan, progress);
    return Optional.ofNullable(progress.statuses().get(job.name()))
        .filter(present -> present.stored().isPresent())
        .filter(present -> earlier.stream().noneMatch(kept -> areSame(kept, present)))
        .map(present -> new Copy(present, Names.earlierPlots(plan, number(present))))
        .or(
            () ->
                earlier.stream()
                    .filter(kept -> wereDrawnFor(draw, requireNonNull(kept.outcome()).basis()))
                    .findFirst()
                    .map(kept -> new Copy(kept, job.name())));
  }

  /** The {@link DrawingContext} of a job that draws plots, and nothing for any other. */
  public static Map<String, String> context(Job job, Progress progress) {
    if (!(job.task() instanceof Task.DrawPlots draw)) {
      return Map.of();
    }
    FieldDescription field = progress.graph().field();
    String id = draw.plan().id();
    PlanDescription plan =
        field.allPlans().stream().filter(each -> each.id().equals(id)).findFirst().orElseThrow();
    int last = earlier(id, progress).stream().mapToInt(Drawings::number).max().orElse(0);
    return DrawingContext.of(field, plan, last + 1).texts();
  }

  /**
   * False if a job draws plots, and a boundary or AB line has come since it began. They may be part
   * of the very change that asked for the plots, and nothing would draw them again.
   */
  public static boolean areOnPresentShapes(Job job, Progress began, Supplier<Progress> now) {
    return !job.isKept()
        || job.inputs().stream()
            .filter(input -> input.topic() == Topic.BOUNDARIES)
            .allMatch(input -> revision(began, input).equals(revision(now.get(), input)));
  }

  private static Optional<String> revision(Progress progress, Job.Input input) {
    return progress.current(input.name()).map(Status.Outcome::stored).map(Status.Stored::revision);
  }

  /** Whether stored plots are those that a task calls for. */
  static boolean wereDrawnFor(Task.DrawPlots task, Status.Basis basis) {
    return task.plan()
        .ofSamePlots(DrawingContext.of(basis.local()).layers())
        .map(plan -> Digest.ofJson(List.of(new Task.DrawPlots(plan))))
        .anyMatch(basis.settings()::equals);
  }

  /**
   * A job for each earlier drawing of the field's plans, but for one that has been brought back.
   */
  static List<Job> jobs(Progress progress) {
    List<Job> jobs = new ArrayList<>();
    for (PlanDescription plan : progress.graph().field().allPlans()) {
      String plots = Names.plots(plan.id());
      for (Status kept : earlier(plan.id(), progress)) {
        if (!progress.isDone(plots)
            || !areSame(kept, requireNonNull(progress.statuses().get(plots)))) {
          jobs.add(new Job(kept.name(), kept.topic(), new Task.KeepDrawing(), List.of(), true));
        }
      }
    }
    return jobs;
  }

  private static List<Status> earlier(String plan, Progress progress) {
    return progress.statuses().values().stream()
        .filter(status -> Names.isEarlierPlots(status.name()) && status.stored().isPresent())
        .filter(status -> status.name().equals(Names.earlierPlots(plan, number(status))))
        .sorted(Comparator.comparingInt(Drawings::number))
        .toList();
  }

  private static int number(Status plots) {
    return DrawingContext.of(requireNonNull(plots.outcome()).basis().local()).number();
  }

  private static boolean areSame(Status one, Status other) {
    return one.stored()
        .map(Status.Stored::revision)
        .equals(other.stored().map(Status.Stored::revision));
  }
}
