package org.windrow.trial.planning;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.PlotsSummary;
import org.windrow.model.result.ShapesSummary;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.text.Decimals;

/** A plan's plots as a trial's design, if they can be those that its machines followed. */
public final class PlannedDesign {
  private PlannedDesign() {}

  /**
   * Takes the job's inputs by name. Only the plots are judged, since the border was not randomised
   * and is poorer ground. Its rate still blurs into them.
   */
  public static Document of(Task.DesignFromPlan task, Map<String, Document> inputs) {
    Document stored = drawing(task, inputs);
    PlotsSummary summary = stored.summary(PlotsSummary.class);
    check(task, summary);
    PlotGrid grid = PlotFiles.grid(stored);
    Crs crs = Crs.named(summary.crs());
    return Document.of(
            new ShapesSummary(
                "plan", crs.name(), grid.size(), task.input(), warnings(task, summary)))
        .with(
            Names.SHAPES,
            new Shapes(
                    IntStream.range(0, grid.size())
                        .mapToObj(plot -> crs.toLonLat(grid.line().toGround(grid.shape(plot))))
                        .toList(),
                    Arrays.stream(PlotFiles.rates(stored, task.input()))
                        .mapToObj(Decimals::exact)
                        .toList())
                .blob())
        .with(
            Names.BORDER_RATE,
            Blob.of(
                Decimals.exact(requireNonNull(summary.inputs().get(task.input())).usualRate())));
  }

  private static Document drawing(Task.DesignFromPlan task, Map<String, Document> inputs) {
    Integer wanted = task.drawing();
    return inputs.values().stream()
        .filter(plots -> wanted == null || plots.summary(PlotsSummary.class).number() == wanted)
        .findFirst()
        .orElseThrow(
            () ->
                InputException.of("plan.no-such-drawing", "plan", task.plan(), "drawing", wanted)
                    .about("drawing"));
  }

  private static void check(Task.DesignFromPlan task, PlotsSummary plots) {
    if (task.drawing() == null && plots.afterItsTrial() && plots.number() > 1) {
      throw InputException.of("plan.which-drawing", "plan", task.plan(), "drawing", plots.number())
          .asking(
              IntStream.rangeClosed(1, plots.number()).mapToObj(String::valueOf).toList(),
              "drawing");
    }
    if (Boolean.TRUE.equals(plots.afterItsHarvest())) {
      throw InputException.of("plan.after-its-harvest", "plan", task.plan()).about("design");
    }
    PlotsSummary.Input input = plots.inputs().get(task.input());
    if (input == null
        || (task.unit() != null && !input.unitAssumed() && !input.rateUnit().equals(task.unit()))) {
      throw InputException.of(
              "plan.drawing-of-other-input",
              "plan",
              task.plan(),
              "drawing",
              plots.number(),
              "input",
              task.input())
          .about("drawing");
    }
  }

  private static @Nullable List<Fact> warnings(Task.DesignFromPlan task, PlotsSummary plots) {
    if (task.drawing() == null && plots.number() > 1) {
      return List.of(
          Fact.of("plan.latest-drawing", "plan", task.plan(), "drawing", plots.number()));
    }
    List<String> layers = Stream.concat(plots.history().stream(), plots.soil().stream()).toList();
    return plots.afterItsTrial() && plots.number() == 1
        ? List.of(Fact.of("plan.after-its-trial", "plan", task.plan(), "layers", layers))
        : null;
  }
}
