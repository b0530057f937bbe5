package org.windrow.cleaning.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.cleaning.method.readings.Sieve;
import org.windrow.cleaning.method.readings.ValueLimits;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.harvest.DryYield;
import org.windrow.spatial.harvest.YieldCheck;

/**
 * Cleans a table of plots or weighed strips, which has no positions. Each record is costly and has
 * no neighbour to be judged by, so only the user's own limits remove one.
 */
final class PlotTable {
  private PlotTable() {}

  static Document clean(Task.CleanLayer task, Document uploaded, @Nullable String season) {
    ReadingsSummary source = uploaded.summary(ReadingsSummary.class);
    Table readings = uploaded.table(Names.READINGS);
    String crop = source.crop() != null ? source.crop() : task.crop();
    DryYield yields = new DryYield(task, crop, readings);
    List<Fact> warnings = new ArrayList<>(source.warnings());
    warnings.addAll(yields.check());
    Sieve sieve =
        new Sieve(
            new Points(new double[readings.rows()], new double[readings.rows()]), yields.values());
    CleaningSettings given = task.cleaning();
    ValueLimits limits = ValueLimits.given(given, source.unit(), crop);
    limits.apply(sieve);
    YieldCheck.of(task.kind(), crop, sieve.keptValues()).ifPresent(warnings::add);
    Table points = new Table(readings.rows());
    Stream.of("row", "lon", "lat", "x", "y")
        .forEach(name -> points.with(name, readings.numbersOrNaN(name)));
    Document cleaned =
        Document.of(
                new CleaningSummary(
                    readings.rows(),
                    sieve.kept().length,
                    null,
                    null,
                    null,
                    null,
                    sieve.counts(),
                    Map.of(),
                    Map.of(),
                    null,
                    null,
                    LayerCleaner.summarised(sieve.keptValues()),
                    source.unit(),
                    LayerDescription.NO_POSITIONS,
                    limits.echoed(given, given.sdLimit(), given.radius(), null),
                    crop,
                    season != null ? season : source.season(),
                    yields.standardMoisture(),
                    source,
                    warnings))
            .with(
                Names.POINTS,
                points.with("value", sieve.values()).with("removedBy", sieve.removedBy()))
            .with(
                Names.ATTRIBUTES,
                JoinedTreatments.combine(
                    uploaded.table(Names.ATTRIBUTES).copy(), task.treatments()));
    return LoggedGrain.addTo(cleaned, readings, Stats.indices(readings.rows()));
  }
}
