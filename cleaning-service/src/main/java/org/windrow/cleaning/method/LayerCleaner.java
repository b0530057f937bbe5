package org.windrow.cleaning.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.Limits;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;

/** Cleans a layer: its uploaded readings, followed by its live ones. */
public final class LayerCleaner {
  private LayerCleaner() {}

  /** Cleans in the given CRS, or in the UTM zone of the readings if it is null. */
  public static Document clean(
      Task.CleanLayer task,
      Optional<Document> uploaded,
      List<LiveReading> live,
      @Nullable String workingCrs) {
    Optional<ReadingsSummary> source =
        uploaded.map(document -> document.summary(ReadingsSummary.class));
    Table readings = uploaded.map(document -> document.table(Names.READINGS)).orElse(new Table(0));
    Table attributes =
        uploaded.map(document -> document.table(Names.ATTRIBUTES)).orElse(new Table(0));
    if (!live.isEmpty()) {
      LiveTable more =
          LiveTable.of(
              live,
              task.attributes(),
              (int) Arrays.stream(readings.numbers("row")).max().orElse(0));
      readings = Table.concat(List.of(readings, more.readings()));
      attributes = Table.concat(List.of(attributes, more.attributes()));
    }
    if (readings.rows() > Limits.RECORDS_PER_LAYER) {
      throw new InputException(
          "the layer has "
              + readings.rows()
              + " readings, and the limit is "
              + Limits.RECORDS_PER_LAYER
              + "; give each field and season its own layer");
    }

    Points reported = new Points(readings.numbers("lon"), readings.numbers("lat"));
    Points lonLat = Positions.plausible(reported, Crs.WGS84.name());
    Crs crs = Positions.workingCrs(lonLat, workingCrs);
    Points points =
        live.isEmpty() && source.orElseThrow().crs().equals(crs.name())
            ? Points.of(readings)
            : crs.fromLonLat(lonLat);

    DryYield dryYield = new DryYield(task);
    List<String> warnings =
        new ArrayList<>(source.map(ReadingsSummary::warnings).orElse(List.of()));
    warnings.addAll(dryYield.check(readings));
    double[] values = dryYield.values(readings);
    Sieve sieve = new Sieve(points, values);
    CleaningProtocol.Report report = CleaningProtocol.clean(sieve, task, attributes);
    warnings.addAll(report.warnings());

    double[] kept = sieve.keptValues();
    CleaningSummary summary =
        new CleaningSummary(
            values.length,
            kept.length,
            sieve.counts(),
            report.autocorrelation().orElse(null),
            new CleaningSummary.Values(
                Decimals.ifFinite(Stats.mean(kept)),
                Decimals.ifFinite(Stats.sd(kept)),
                Decimals.ifFinite(Stats.min(kept)),
                Decimals.ifFinite(Stats.max(kept))),
            source.map(ReadingsSummary::unit).orElse(task.kind().unit()),
            crs.name(),
            report.settings(),
            dryYield.standardMoisture(readings),
            source.orElse(null),
            warnings);
    Document cleaned =
        Document.of(summary)
            .with(
                Names.POINTS,
                new Table(values.length)
                    .with("row", readings.numbers("row"))
                    .with("lon", reported.x())
                    .with("lat", reported.y())
                    .with("x", points.x())
                    .with("y", points.y())
                    .with("value", values)
                    .with("removedBy", sieve.removedBy()));
    return attributes.names().isEmpty() ? cleaned : cleaned.with(Names.ATTRIBUTES, attributes);
  }

  /** What can be said of live readings without the rest of the layer. */
  public static Table screen(Task.CleanLayer task, List<LiveReading> live) {
    Table readings = LiveTable.of(live, List.of(), 0).readings();
    Points lonLat = new Points(readings.numbers("lon"), readings.numbers("lat"));
    double[] values = new DryYield(task).values(readings);
    Sieve sieve = new Sieve(Positions.blankUnusable(lonLat), values);
    CleaningProtocol.limits(task).ifPresent(filter -> filter.apply(sieve));
    return new Table(values.length)
        .with("machine", readings.texts("machine"))
        .with("time", readings.texts("time"))
        .with("section", readings.texts("section"))
        .with("lon", lonLat.x())
        .with("lat", lonLat.y())
        .with("value", values)
        .with("removedBy", sieve.removedBy());
  }
}
