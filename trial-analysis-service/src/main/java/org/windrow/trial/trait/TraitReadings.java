package org.windrow.trial.trait;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.model.job.TraitSettings;
import org.windrow.model.result.CleanedPoints;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/**
 * A trait at each reading of a harvest, line for line with its points.
 *
 * @param values NaN where it was not measured
 */
record TraitReadings(double[] values, boolean percent) {
  /** Nearer than the next pass, and further than any ground lies from its own. */
  private static final double REACH_IN_SPACINGS = 0.75;

  /** A zero or less that lies so many SDs below all else is a sensor's word for no reading. */
  private static final double SDS_TO_A_BLANK = 4;

  /** Takes the gap between the harvest's passes, and the job's inputs by name. */
  static TraitReadings of(TraitSettings settings, double spacing, Map<String, Document> inputs) {
    Document harvest = requireNonNull(inputs.get(Names.cleaning(settings.effects().layer())));
    Table grain =
        harvest.parts().get(Names.GRAIN) instanceof Table logged
            ? logged
            : new Table(harvest.table(Names.POINTS).rows());
    if (settings.sensor() != null) {
      return ofSensor(
          requireNonNull(inputs.get(Names.cleaning(settings.sensor()))), harvest, spacing);
    }
    if (settings.column() != null) {
      return ofColumn(settings.column(), harvest, grain.numbersOrNaN(Names.GRAIN_LAG));
    }
    return new TraitReadings(
        Arrays.stream(grain.numbersOrNaN(ColumnRole.MOISTURE.key()))
            .map(moisture -> moisture > 0 && moisture < 100 ? moisture : Double.NaN)
            .toArray(),
        true);
  }

  /** The grain that a line logs was cut as much earlier as its yield was. */
  private static TraitReadings ofColumn(String column, Document harvest, double[] lags) {
    if (!(harvest.parts().get(Names.ATTRIBUTES) instanceof Table table)
        || !table.hasTexts(column)) {
      ReadingsSummary source = harvest.summary(CleaningSummary.class).source();
      throw InputException.of(
          "money.no-column",
          "column",
          column,
          "suggestion",
          source == null ? null : Spelling.suggestion(column, source.header()));
    }
    double[] logged =
        withoutBlanks(
            Arrays.stream(table.textColumn(column))
                .mapToDouble(text -> Decimals.parse(text).orElse(Double.NaN))
                .toArray());
    return new TraitReadings(
        Stats.tabulate(logged.length, i -> logged[Double.isNaN(lags[i]) ? i : i + (int) lags[i]]),
        column.contains("%"));
  }

  /** Each of a sensor's readings joins the nearest of the harvest, and so has its treatment. */
  private static TraitReadings ofSensor(Document sensor, Document harvest, double spacing) {
    CleanedPoints own = CleanedPoints.valuesOf(sensor);
    CleanedPoints kept = CleanedPoints.valuesOf(harvest);
    Crs.shared(Stream.of(own.summary().crs(), kept.summary().crs()));
    KdTree.Nearest nearest = new KdTree(Points.of(kept.table())).nearest(1);
    Points places = Points.of(own.table());
    double[] values = withoutBlanks(own.values());
    double[] sums = new double[harvest.table(Names.POINTS).rows()];
    int[] counts = new int[sums.length];
    for (int i = 0; i < values.length; i++) {
      nearest.find(places.x()[i], places.y()[i]);
      if (!Double.isNaN(values[i]) && nearest.distance(0) <= REACH_IN_SPACINGS * spacing) {
        int line = kept.indices()[nearest.index(0)];
        sums[line] += values[i];
        counts[line]++;
      }
    }
    return new TraitReadings(
        Stats.tabulate(sums.length, line -> sums[line] / counts[line]),
        own.summary().unit().equals("%"));
  }

  /** No wheat has a protein of 0, but it may well have no sprouted grain. */
  private static double[] withoutBlanks(double[] values) {
    double[] positive = Arrays.stream(values).filter(value -> value > 0).toArray();
    boolean apart =
        positive.length > 1 && Stats.median(positive) > SDS_TO_A_BLANK * Stats.robustSd(positive);
    return Arrays.stream(values).map(value -> apart && value <= 0 ? Double.NaN : value).toArray();
  }
}
