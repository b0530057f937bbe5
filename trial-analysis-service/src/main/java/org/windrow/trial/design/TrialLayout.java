package org.windrow.trial.design;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Passes;
import org.windrow.spatial.geometry.Points;

/**
 * From field to trial: gives each cleaned point its treatment, drops the doubtful ones and finds
 * the design.
 */
public final class TrialLayout {
  private static final double MOST_SHARE_LOST_TO_EDGES = 0.6;
  private static final double MOST_RATIO_OF_WIDTHS = 1.25;
  private static final int MOST_CUTS_OF_A_PLOT = 12;
  private static final int LEAST_LOGGED_READINGS = 1000;

  private final Task.LayOutTrial task;
  private final TrialColumns columns;
  private final Assignment assigned;
  private final Table table;
  private final Passes passes;
  private final String[] droppedBy;
  private final Omissions omissions;
  private final Map<String, Integer> dropped = new LinkedHashMap<>();
  private final List<Fact> warnings = new ArrayList<>();

  private TrialLayout(Task.LayOutTrial task, Map<String, Document> inputs) {
    this.task = task;
    columns = TrialColumns.of(requireNonNull(inputs.get(Names.cleaning(task.layer()))));
    assigned = Assignment.of(task, columns, inputs);
    droppedBy = new String[assigned.treated().length];
    Arrays.fill(droppedBy, "");
    omissions = new Omissions(task, assigned, droppedBy, columns.kept().size());
    omissions.requireTwoTreatments();
    Table kept = columns.kept().table().select(assigned.treated());
    table = new Table(kept.rows());
    Stream.of("row", "x", "y", "value").forEach(name -> table.with(name, kept.numbersOrNaN(name)));
    Points points = Points.of(table);
    passes =
        columns.kept().summary().crs().equals(LayerDescription.NO_POSITIONS)
            ? new Passes(points, new KdTree(points.select(new int[0])), 0)
            : Passes.of(points);

    dropped.put("outside", columns.kept().size() - table.rows());
  }

  public static Document find(Task.LayOutTrial task, Map<String, Document> inputs) {
    return new TrialLayout(task, inputs).find(inputs);
  }

  private Document find(Map<String, Document> inputs) {
    CleaningSummary layer = columns.kept().summary();
    if (Stats.isConstant(table.column("value"))) {
      throw InputException.of("layout.constant");
    }
    if (layer.settings().preset() == CleaningSettings.Preset.PROTOCOL) {
      warnings.add(Fact.of("layout.protocol-preset"));
    }
    // A plan's plots are a combine's work, however few readings each holds.
    boolean harvested = isLogged(layer) || inputs.containsKey(Names.plannedDesign(task.trial()));
    boolean records =
        passes.spacing() == 0
            || (!harvested
                && (hasFewCutsOfEachPlot() || Plots.areRecords(passes, assigned.levels())));
    Replication replication = new Replication(assigned, passes.points());
    Groups found = records ? Groups.byKey(table.rows(), i -> i) : plotsWithinTheBorder(replication);
    table
        .with("treatment", assigned.labels())
        .with("rate", assigned.rates())
        .with("plot", found.of());
    addColumns(inputs);
    Document exclusions = inputs.get(Names.exclusions(task.trial()));
    if (exclusions != null) {
      drop(
          "excluded",
          Exclusions.holding(
              passes.points(), exclusions, Crs.named(layer.crs()), task.exclusionBuffer()));
    }
    omissions.requireTwoTreatments();
    List<Fact> caveats = new ArrayList<>();
    Groups plots =
        records
            ? PlotRecords.settle(task, columns, assigned, table, droppedBy, caveats)
            : namedPlots().orElse(found);
    table.with("plot", Arrays.stream(plots.of()).map(plot -> plot + 1).toArray());
    dropped.put(
        PlotRecords.AVERAGED,
        (int) Arrays.stream(droppedBy).filter(PlotRecords.AVERAGED::equals).count());
    dropped.remove(PlotRecords.AVERAGED, 0);
    Strips strips =
        records
            ? new Strips(LayoutSummary.Design.PLOTS, null, null, null)
            : Strips.of(
                passes,
                assigned.levels(),
                replication.sizeable(plots, Stats.indices(table.rows())).size());
    if (!records) {
      dropEdges(strips.design());
      if (task.block() != null) {
        PlotRecords.nestBlocks(table, Stream.ofNullable(task.site()).toList(), columns, assigned);
      }
    }
    int[] used = Stats.where(table.rows(), i -> droppedBy[i].isEmpty());
    omissions.requireTwoTreatments();
    caveats.addAll(0, omissions.ofTreatments());
    caveats.addAll(omissions.ofGround(records));

    List<int[]> sizeable = replication.sizeable(plots, used);
    Double width = task.stripWidth() != null ? task.stripWidth() : strips.width();
    if (width != null
        && strips.width() != null
        && Math.abs(Math.log(width / strips.width())) > Math.log(MOST_RATIO_OF_WIDTHS)) {
      warnings.add(Fact.of("layout.other-width", "share", strips.width() / width));
    }
    List<LayoutSummary.Treatment> treatments = replication.treatments(used, sizeable);
    String[] blocks =
        table.hasTexts("block") || layer.crs().equals(LayerDescription.NO_POSITIONS)
            ? table.textsOrEmpty("block")
            : Arrays.stream(
                    Blocks.of(
                            passes.points(),
                            strips.design(),
                            assigned.levels().count(),
                            width,
                            strips.direction(),
                            passes.spacing(),
                            requireNonNullElse(strips.plotLength(), Double.POSITIVE_INFINITY),
                            1)
                        .of())
                .mapToObj(block -> String.valueOf(block + 1))
                .toArray(String[]::new);
    Fact confounded = replication.confounded(treatments, used, warnings);
    if (confounded != null) {
      warnings.add(confounded);
    }
    return Document.of(
            new LayoutSummary(
                strips.design(),
                assigned.column(),
                assigned.isNumeric(),
                assigned.units().unit(),
                assigned.units().ofFile(),
                assigned.units().factor(),
                layer.unit(),
                layer.crop(),
                layer.crs(),
                used.length,
                dropped,
                treatments,
                passes.spacing(),
                width,
                strips.direction(),
                strips.plotLength(),
                sizeable.size(),
                (int) Arrays.stream(used).mapToObj(i -> blocks[i]).distinct().count(),
                confounded,
                Suitability.of(
                    strips.design(),
                    treatments,
                    assigned.isNumeric(),
                    used.length,
                    confounded != null),
                warnings,
                assigned.unlogged(),
                caveats))
        .with(Names.LAYOUT, table.with("droppedBy", droppedBy))
        .with(
            "layout-blocks.csv",
            new Table(table.rows()).with("row", table.column("row")).with("block", blocks));
  }

  /** A noisy as-applied map gives each reading a rate of its own, which does not make it a plot. */
  private boolean isLogged(CleaningSummary layer) {
    return table.rows() > LEAST_LOGGED_READINGS
        && ((assigned.isContinuous() && passes.areClear())
            || layer.machines().values().stream()
                .anyMatch(machine -> !machine.thresholds().isEmpty()));
  }

  private Groups plotsWithinTheBorder(Replication replication) {
    Groups levels = assigned.levels();
    Groups plots = Plots.connected(passes, levels);
    if (assigned.isContinuous()) {
      return plots;
    }
    IntPredicate scant = ScantTreatments.of(passes, levels, plots);
    if (IntStream.range(0, droppedBy.length).anyMatch(scant)) {
      drop(Omissions.SCANT, scant);
      omissions.requireTwoTreatments();
    }
    double usual = replication.usualSize(plots, Stats.where(droppedBy.length, scant.negate()));
    boolean[] border = Border.of(passes, levels, plots, usual);
    if (IntStream.range(0, border.length).noneMatch(i -> border[i])) {
      return plots;
    }
    drop("border", i -> border[i]);
    return Plots.connected(
        passes, Groups.byKey(border.length, i -> border[i] ? -1 : levels.of()[i]));
  }

  private void addColumns(Map<String, Document> inputs) {
    addText("block", task.block(), "block");
    addText("zone", task.zone(), "zone");
    addText("factor", task.factor(), "curves.factor");
    texts(task.site(), "site");
    texts(task.mainPlot(), "mainPlot");
    texts(plotColumn(), "plot");
    for (String name : task.covariates()) {
      columns.covariate(name, inputs.get(Names.surface(name))).forEach(this::addCovariate);
    }
  }

  private void addCovariate(String term, double[] all) {
    double[] values = Stats.select(all, assigned.treated());
    table.with(TrialPoints.COVARIATE + term, values);
    drop("incomplete", i -> Double.isNaN(values[i]));
  }

  private void addText(String name, @Nullable String column, String setting) {
    texts(column, setting).ifPresent(texts -> table.with(name, texts));
  }

  /** Of a column that the trial names, if it does. A point that lacks one is dropped. */
  private Optional<String[]> texts(@Nullable String column, String setting) {
    if (column == null) {
      return Optional.empty();
    }
    String[] all = columns.texts(column, setting);
    String[] texts = Arrays.stream(assigned.treated()).mapToObj(i -> all[i]).toArray(String[]::new);
    drop("incomplete", i -> texts[i].isEmpty());
    return Optional.of(texts);
  }

  private @Nullable String plotColumn() {
    return TrialDescription.Ground.EACH_ROW.equals(task.plot()) ? null : task.plot();
  }

  /** The plots of readings with positions, if the trial names their column. */
  private Optional<Groups> namedPlots() {
    List<String[]> names =
        Stream.of(task.site(), task.block(), task.mainPlot(), task.plot())
            .filter(Objects::nonNull)
            .map(columns.attributes()::textsOrEmpty)
            .toList();
    return Optional.ofNullable(plotColumn())
        .map(
            column ->
                Groups.byKey(
                    table.rows(),
                    i ->
                        List.of(
                            assigned.levels().of()[i],
                            names.stream().map(texts -> texts[assigned.treated()[i]]).toList())));
  }

  private boolean hasFewCutsOfEachPlot() {
    return namedPlots()
        .filter(plots -> table.rows() <= MOST_CUTS_OF_A_PLOT * plots.count())
        .isPresent();
  }

  private void dropEdges(LayoutSummary.Design design) {
    if (task.dropStraddling() && task.joined() != null) {
      String[] marks = columns.attributes().textsOrEmpty(Names.straddles(task.joined()));
      String harmless = assigned.unlogged() == null ? Names.PARTLY_LOGGED : "";
      dropUnlessMost(
          "straddling",
          i ->
              !marks[assigned.treated()[i]].isEmpty()
                  && !marks[assigned.treated()[i]].equals(harmless));
    }
    // The rows of a grid may cross strips that no machine did.
    boolean crossed = passes.areClear() || design == LayoutSummary.Design.CHECKERBOARD;
    double metres =
        requireNonNullElse(
            task.transition(),
            task.harvested() && crossed && !assigned.isContinuous()
                ? Transitions.DEFAULT_METRES
                : 0);
    if (metres > 0) {
      IntPredicate inTransition =
          Transitions.within(metres, passes, assigned.levels()).or(assigned.offTarget());
      if (task.transition() == null) {
        dropUnlessMost("transition", inTransition);
      } else {
        drop("transition", inTransition);
      }
    }
  }

  private void dropUnlessMost(String reason, IntPredicate test) {
    int[] left = Stats.where(droppedBy.length, i -> droppedBy[i].isEmpty());
    if (Arrays.stream(left).filter(test).count() <= MOST_SHARE_LOST_TO_EDGES * left.length) {
      // A narrow treatment may be all edge, and is still a treatment.
      boolean[] hasMiddle = new boolean[assigned.levels().count()];
      Arrays.stream(left)
          .filter(test.negate())
          .forEach(i -> hasMiddle[assigned.levels().of()[i]] = true);
      drop(reason, test.and(i -> hasMiddle[assigned.levels().of()[i]]));
    } else {
      warnings.add(Fact.of("layout.mostly-edges", "reason", reason));
    }
  }

  private void drop(String reason, IntPredicate test) {
    int[] found = Stats.where(droppedBy.length, i -> droppedBy[i].isEmpty() && test.test(i));
    Arrays.stream(found).forEach(i -> droppedBy[i] = reason);
    dropped.merge(reason, found.length, Integer::sum);
  }
}
