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
    if (plan.abLine() != null) {
      jobs.add(
          new Job(
              Names.abLine(plan.id()),
              Topic.BOUNDARIES,
              new Task.ReadAbLine(plan.abLineCrs(), plan.abLineName()),
              List.of(JobGraph.whole(Names.abLineFile(plan.id()), Topic.FILES, Need.ALWAYS)),
              true));
    }
    PlanLayers layers = PlanLayers.of(field, plan);
    List<Input> inputs = shapes(field, plan, Need.ALWAYS);
    for (String id :
        Stream.concat(layers.history().stream(), layers.soil().stream()).distinct().toList()) {
      inputs.add(JobGraph.points(id, isAwaited(field, plan, id) ? Need.ALWAYS : Need.IF_USABLE));
    }
    Task draw = new Task.DrawPlots(plan.ofPlots());
    jobs.add(new Job(Names.plots(plan.id()), Topic.TRIALS, draw, List.copyOf(inputs), true));
    for (TrialDescription trial : field.trials()) {
      for (TrialDescription part : TrialInputs.of(field, trial)) {
        if (plan.id().equals(part.treatments().design())) {
          jobs.add(design(plan.id(), part));
        }
      }
    }
    return jobs;
  }

  private static List<Input> shapes(FieldDescription field, PlanDescription plan, Need need) {
    List<Input> shapes = new ArrayList<>();
    if (field.boundary() != null) {
      shapes.add(JobGraph.whole(Names.BOUNDARY, Topic.BOUNDARIES, need));
    }
    if (plan.abLine() != null) {
      shapes.add(JobGraph.whole(Names.abLine(plan.id()), Topic.BOUNDARIES, need));
    }
    return shapes;
  }

  /** The drawing that a trial names is either the plan's present plots, or kept beside them. */
  private static Job design(String plan, TrialDescription trial) {
    Integer drawing = trial.treatments().drawing();
    return new Job(
        Names.plannedDesign(trial.id()),
        Topic.BOUNDARIES,
        new Task.DesignFromPlan(
            plan,
            requireNonNull(trial.treatments().rate()),
            drawing,
            drawing == null ? null : trial.treatments().rateUnit()),
        drawing == null
            ? List.of(JobGraph.whole(Names.plots(plan), Topic.TRIALS, Need.ALWAYS))
            : List.of(
                JobGraph.whole(Names.plots(plan), Topic.TRIALS, Need.IF_USABLE),
                JobGraph.whole(Names.earlierPlots(plan, drawing), Topic.TRIALS, Need.IF_USABLE)),
        true);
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
    List<Input> inputs = new ArrayList<>();
    inputs.add(JobGraph.whole(Names.plots(plan.id()), Topic.TRIALS, Need.ALWAYS));
    // The forecast says when these are no longer what the plots were drawn on.
    inputs.addAll(shapes(field, plan, Need.IF_USABLE));
    Stream.concat(history.stream(), harvests.stream())
        .forEach(id -> inputs.add(JobGraph.points(id, Need.IF_USABLE)));
    return new Job(
        Names.plan(plan.id()),
        Topic.TRIALS,
        new Task.ForecastTrial(plan, history, harvests),
        List.copyOf(inputs),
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
