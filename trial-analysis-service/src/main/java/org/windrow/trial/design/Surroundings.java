package org.windrow.trial.design;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * The harvest around a trial that is not replicated, which shows how much places differ. It gets a
 * mean of its own, so it need not have had one of the treatments.
 */
public final class Surroundings {
  /** The number of their plot. */
  static final int PLOT = 0;

  private static final double REACH_METRES = 150;

  private Surroundings() {}

  /** The trial's points and any such readings, in the order of the cleaned layer. */
  public static TrialPoints addTo(TrialPoints trial, Document layout, Document cleaned) {
    LayoutSummary summary = trial.layout();
    if (!summary.isUnreplicated()
        || summary.design() == LayoutSummary.Design.PLOTS
        || summary.dropped().getOrDefault("outside", 0) < trial.size() / 2
        || !trial.covariates().isEmpty()) {
      return trial;
    }
    Table all = cleaned.table(Names.POINTS);
    Points points = Points.of(all);
    String[] removedBy = all.textsOrEmpty("removedBy");
    double[] rows = all.column("row");
    double[] laidOut = Arrays.stream(layout.table(Names.LAYOUT).column("row")).sorted().toArray();
    KdTree.Nearest nearest = new KdTree(trial.points()).nearest(1);
    int[] around =
        Stats.where(
            rows.length,
            i ->
                removedBy[i].isEmpty()
                    && Arrays.binarySearch(laidOut, rows[i]) < 0
                    && nearest.within(points.x()[i], points.y()[i], REACH_METRES) >= 0);
    // A few passes at the margins show little, and would tie the trial's far ends together.
    if (around.length < trial.size() / 2) {
      return trial;
    }
    LayoutSummary.Treatment any = summary.treatments().get(trial.levels().indexOf(trial.control()));
    String term = TrialPoints.COVARIATE + "surroundings";
    Table outside =
        all.only(List.of("row", "x", "y", "value"))
            .select(around)
            .with(
                "treatment", Collections.nCopies(around.length, any.name()).toArray(String[]::new))
            .with(
                "rate",
                Stats.tabulate(around.length, i -> requireNonNullElse(any.rate(), Double.NaN)))
            .with("plot", Stats.tabulate(around.length, i -> PLOT))
            .with(term, Stats.tabulate(around.length, i -> 1));
    Table both =
        Table.concat(List.of(trial.table().copy().with(term, new double[trial.size()]), outside));
    double[] places =
        Stream.of(trial.among(all), around).flatMapToInt(Arrays::stream).asDoubleStream().toArray();
    return new TrialPoints(summary, both.select(Stats.order(places)), trial.givenControl());
  }
}
