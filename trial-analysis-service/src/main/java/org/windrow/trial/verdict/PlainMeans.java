package org.windrow.trial.verdict;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.VerdictSummary.Mean;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.design.Subsamples;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.response.InputLevels;

/**
 * What an adviser gets with a spreadsheet: the unweighted mean of each level's readings, and of
 * each plot's. Readings near edges count. Those of a rate that varies continuously go to the
 * nearest of the model's levels.
 */
public final class PlainMeans {
  private final TrialPoints trial;
  private final InputLevels levels;
  private final double[] yields;
  private final double[] rates;
  private final double[] plots;
  private final int[] levelOf;

  /** Takes one input's whole layout. */
  public PlainMeans(Document layout, InputLevels levels) {
    trial =
        TrialPoints.of(
            layout,
            null,
            Stream.concat(LayoutSummary.NEAR_EDGES.stream(), Stream.of(Subsamples.AVERAGED))
                .toList());
    this.levels = levels;
    yields = withSubsamples(trial.table());
    rates = trial.table().numbersOrNaN("rate");
    plots = trial.table().column("plot");
    levelOf = trial.levels(levels.names(), levels.numeric() ? levels.doses() : new double[0]);
  }

  /** Each subsample takes its plot's mean, which leaves every sum as it was in the file. */
  private static double[] withSubsamples(Table table) {
    double[] values = table.column("value").clone();
    String[] droppedBy = table.textsOrEmpty("droppedBy");
    for (int[] plot : Subsamples.of(table)) {
      double mean = mean(values, Arrays.stream(plot).filter(i -> droppedBy[i].isEmpty()).toArray());
      Arrays.stream(plot).forEach(i -> values[i] = mean);
    }
    return values;
  }

  /** Of each level that has readings, the control included. */
  public Map<String, Mean> ofLevels() {
    Map<String, Mean> means = new LinkedHashMap<>();
    for (String name : levels.names()) {
      int[] own = readings(name);
      if (own.length > 0) {
        means.put(
            name,
            new Mean(
                mean(yields, own),
                own.length,
                plotCount(name, own),
                levels.numeric() ? mean(rates, own) : null));
      }
    }
    return means;
  }

  /** One level's mean less another's; empty if either has no readings. */
  public OptionalDouble difference(String level, String over) {
    int[] own = readings(level);
    int[] other = readings(over);
    return own.length == 0 || other.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(mean(yields, own) - mean(yields, other));
  }

  private int[] readings(String name) {
    int level = levels.names().indexOf(name);
    return Stats.where(levelOf.length, i -> level >= 0 && levelOf[i] == level);
  }

  /** The layout's count leaves out slivers, so it is used where the level is one of its own. */
  private int plotCount(String name, int[] readings) {
    List<LayoutSummary.Treatment> treatments = trial.layout().treatments();
    return treatments.stream()
        .filter(treatment -> treatments.size() == levels.names().size())
        .filter(treatment -> treatment.name().equals(name))
        .mapToInt(LayoutSummary.Treatment::replicates)
        .findFirst()
        .orElseGet(() -> (int) Arrays.stream(Stats.select(plots, readings)).distinct().count());
  }

  /** A row for each strip or plot, in order across the field or else in that of the records. */
  public Table ofPlots() {
    List<int[]> found =
        Groups.byKey(levelOf.length, i -> ((long) plots[i]) * levels.names().size() + levelOf[i])
            .members()
            .stream()
            .filter(plot -> levelOf[plot[0]] >= 0)
            .toList();
    double[] offsets = offsets(found);
    double[] across = found.stream().mapToDouble(plot -> mean(offsets, plot)).toArray();
    String id = levels.id();
    Table table = new Table(found.size());
    if (id != null) {
      table.with("input", Collections.nCopies(found.size(), id).toArray(String[]::new));
    }
    return table
        .with("plot", found.stream().mapToDouble(plot -> plots[plot[0]]).toArray())
        // Two inputs may differ in their units, so each has a column.
        .with(
            id == null ? "treatment" : "treatment." + id,
            found.stream().map(plot -> levels.names().get(levelOf[plot[0]])).toArray(String[]::new))
        .with("across", across)
        .with("readings", found.stream().mapToInt(plot -> plot.length).toArray())
        .with("mean", found.stream().mapToDouble(plot -> mean(yields, plot)).toArray())
        .select(
            IntStream.range(0, across.length)
                .boxed()
                .sorted(Comparator.comparingDouble(plot -> across[plot]))
                .mapToInt(plot -> plot)
                .toArray());
  }

  /** Each reading's metres from the trial's western side, or its southern; NaN in a table. */
  private double[] offsets(List<int[]> found) {
    if (!trial.layout().hasPositions()) {
      return Stats.tabulate(yields.length, i -> Double.NaN);
    }
    Points points = trial.points();
    Double strips = trial.layout().direction();
    double angle = strips != null ? -Math.toRadians(strips) : widestSpread(points, found);
    double east = Math.cos(angle);
    double north = Math.sin(angle);
    double sign = Math.signum(Math.abs(east) > Math.abs(north) ? east : north);
    double[] offsets =
        Stats.tabulate(yields.length, i -> sign * (east * points.x()[i] + north * points.y()[i]));
    double side = Stats.min(offsets);
    return Arrays.stream(offsets).map(offset -> offset - side).toArray();
  }

  /** The principal axis of the plots' centres, in radians from east. */
  private static double widestSpread(Points points, List<int[]> plots) {
    double[] x = Stats.centred(plots.stream().mapToDouble(own -> mean(points.x(), own)).toArray());
    double[] y = Stats.centred(plots.stream().mapToDouble(own -> mean(points.y(), own)).toArray());
    return Math.atan2(2 * Stats.dot(x, y), Stats.dot(x, x) - Stats.dot(y, y)) / 2;
  }

  private static double mean(double[] values, int[] readings) {
    return Stats.mean(Stats.select(values, readings));
  }
}
