package org.windrow.model.job;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.windrow.model.data.Names;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PlanLayers;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.TrialInputs;
import org.windrow.model.job.Job.Input;
import org.windrow.model.job.Job.Need;

/** The results that one entry of {@code plans} calls for, inputs first. */
final class PlanJobs {
  private PlanJobs() {}

  /** All but the forecast. */
  static List<Job> of(FieldDescription field, PlanDescription plan) {
    List<Job> jobs = new ArrayList<>();
    List<Input> shapes = new ArrayList<>();
    if (field.boundary() != null) {
      shapes.add(JobGraph.whole(Names.BOUNDARY, Topic.BOUNDARIES, Need.ALWAYS));
    }
    if (plan.abLine() != null) {
      jobs.add(
          new Job(
              Names.abLine(plan.id()),
              Topic.BOUNDARIES,
              new Task.ReadAbLine(plan.abLineCrs(), plan.abLineName()),
              List.of(JobGraph.whole(Names.abLineFile(plan.id()), Topic.FILES, Need.ALWAYS)),
              true));
      shapes.add(JobGraph.whole(Names.abLine(plan.id()), Topic.BOUNDARIES, Need.ALWAYS));
    }
    PlanLayers layers = PlanLayers.of(field, plan);
    // Once machines have followed the plots, other plots would be a false record of the field.
    List<String> redoneBy =
        PlanLayers.hasTrial(field, plan) ? List.of() : shapes.stream().map(Input::name).toList();
    List<Input> inputs = new ArrayList<>(shapes);
    for (String id :
        Stream.concat(layers.history().stream(), layers.soil().stream()).distinct().toList()) {
      inputs.add(JobGraph.points(id, isAwaited(field, plan, id) ? Need.ALWAYS : Need.IF_USABLE));
    }
    Task draw = new Task.DrawPlots(plan.ofPlots());
    jobs.add(
        new Job(Names.plots(plan.id()), Topic.TRIALS, draw, List.copyOf(inputs), true, redoneBy));
    Input plots = JobGraph.whole(Names.plots(plan.id()), Topic.TRIALS, Need.ALWAYS);
    for (TrialDescription trial : field.trials()) {
      for (TrialDescription part : TrialInputs.of(field, trial)) {
        if (plan.id().equals(part.treatments().design())) {
          Task task = new Task.DesignFromPlan(plan.id(), requireNonNull(part.treatments().rate()));
          jobs.add(
              new Job(
                  Names.plannedDesign(part.id()), Topic.BOUNDARIES, task, List.of(plots), true));
        }
      }
    }
    return jobs;
  }

  /** It follows the cleaning of the trials' harvests, which finds their seasons. */
  static Job forecast(FieldDescription field, PlanDescription plan) {
    List<String> history = PlanLayers.of(field, plan).history();
    // A live harvest would redo the forecast with every reading, and no layer is later than it.
    List<String> harvests =
        PlanLayers.harvests(field, plan).stream()
            .filter(id -> plan.history() == null && field.layer(id).orElseThrow().file() != null)
            .distinct()
            .toList();
    return new Job(
        Names.plan(plan.id()),
        Topic.TRIALS,
        new Task.ForecastTrial(plan, history, harvests),
        Stream.concat(
                Stream.of(JobGraph.whole(Names.plots(plan.id()), Topic.TRIALS, Need.ALWAYS)),
                Stream.concat(history.stream(), harvests.stream())
                    .map(id -> JobGraph.points(id, Need.IF_USABLE)))
            .toList(),
        true);
  }

  /**
   * A live layer that the plan does not name may be next season's, and have no readings for months.
   * With no boundary, the first harvest must stand for one.
   */
  private static boolean isAwaited(FieldDescription field, PlanDescription plan, String layer) {
    boolean needed =
        field.boundary() == null && PlanLayers.of(field, plan).history().get(0).equals(layer);
    return needed
        || field.layer(layer).orElseThrow().file() != null
        || Stream.of(plan.history(), plan.soil())
            .anyMatch(named -> named != null && named.contains(layer));
  }
}
