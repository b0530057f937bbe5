package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.cleaning.method.auto.AutoCleaning;
import org.windrow.cleaning.method.auto.Harvest;
import org.windrow.cleaning.method.auto.HeaderTrack;
import org.windrow.cleaning.method.readings.ReadingSearch;
import org.windrow.cleaning.method.readings.Sieve;
import org.windrow.cleaning.method.readings.ValueLimits;
import org.windrow.fact.Fact;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Seasons;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.LiveUnits;
import org.windrow.model.input.Conversions;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.model.result.ShapesSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;
import org.windrow.spatial.harvest.DryYield;
import org.windrow.spatial.harvest.YieldCheck;
import org.windrow.text.Decimals;

/** Cleans a layer by its preset. */
public final class LayerCleaner {
  private static final double DEFAULT_RADIUS_METRES = 25;
  private static final int NEIGHBOURS_WITHIN_RADIUS = 8;

  private final Task.CleanLayer task;
  private final Map<String, Document> inputs;
  private final Optional<ReadingsSummary> source;
  private final String unit;
  private final LayerReadings layer;
  private final List<Fact> badLines;
  private final @Nullable String season;
  private final Crs crs;
  private final DryYield yields;
  private final Sieve sieve;
  private final List<Fact> warnings = new ArrayList<>();

  private LayerCleaner(
      Task.CleanLayer task,
      Map<String, Document> inputs,
      List<LiveReading> live,
      List<Fact> badLines,
      @Nullable String workingCrs,
      @Nullable String describedSeason) {
    this.badLines = badLines;
    this.task = task;
    this.inputs = inputs;
    Optional<Document> uploaded = Optional.ofNullable(inputs.get(Names.readings(task.layer())));
    source = uploaded.map(document -> document.summary(ReadingsSummary.class));
    unit = LayerReadings.unit(task, uploaded);
    layer = LayerReadings.of(task, uploaded, live);
    season =
        Optional.ofNullable(describedSeason)
            .or(() -> source.map(ReadingsSummary::season))
            .or(
                () ->
                    Seasons.of(
                        live.stream()
                            .mapToDouble(reading -> reading.time().getEpochSecond())
                            .toArray()))
            .orElse(null);
    Points lonLat = Positions.plausible(Points.lonLatOf(layer.readings()), Crs.WGS84.name());
    crs = Positions.workingCrs(lonLat, workingCrs);
    yields = new DryYield(task, layer.crop(), layer.readings());
    source.ifPresent(read -> warnings.addAll(read.warnings()));
    Stream.concat(Stream.of(Names.BOUNDARY), task.joins().values().stream())
        .map(inputs::get)
        .filter(input -> input != null && input.summary().has("shapes"))
        .map(shapes -> shapes.summary(ShapesSummary.class).warnings())
        .filter(Objects::nonNull)
        .forEach(warnings::addAll);
    warnings.addAll(yields.check());
    if (!badLines.isEmpty()) {
      warnings.add(Fact.of("live.bad-lines", "count", badLines.size(), "cause", badLines.get(0)));
    }
    sieve =
        new Sieve(
            !layer.hasLive() && source.orElseThrow().crs().equals(crs.name())
                ? Points.of(layer.readings())
                : crs.fromLonLat(lonLat),
            yields.values());
  }

  /**
   * Cleans in the given CRS, or in the UTM zone of the readings if it is null. Inputs are by name.
   */
  public static Document clean(
      Task.CleanLayer task,
      Map<String, Document> inputs,
      List<LiveReading> live,
      @Nullable String workingCrs) {
    return clean(task, inputs, live, List.of(), workingCrs, null);
  }

  /**
   * The same for a layer whose description may give its season, and whose records had bad lines.
   */
  public static Document clean(
      Task.CleanLayer task,
      Map<String, Document> inputs,
      List<LiveReading> live,
      List<Fact> badLines,
      @Nullable String workingCrs,
      @Nullable String season) {
    Document uploaded = inputs.get(Names.readings(task.layer()));
    if (uploaded != null
        && uploaded.summary().path("crs").asText().equals(LayerDescription.NO_POSITIONS)) {
      if (!live.isEmpty()) {
        throw InputException.of("cleaning.live-without-positions").about("crs");
      }
      return PlotTable.clean(task, uploaded, season);
    }
    if (uploaded == null) {
      askAboutFileSettings(task);
    }
    return new LayerCleaner(task, inputs, live, badLines, workingCrs, season).clean();
  }

  /** With no file to apply to, they were probably meant for the live readings. */
  private static void askAboutFileSettings(Task.CleanLayer task) {
    Task.CleanLayer.FileSettings given = task.withoutFile();
    if (given == null) {
      return;
    }
    List<InputException> questions = new ArrayList<>();
    given
        .units()
        .forEach(
            (role, unit) -> {
              if (task.liveUnits() == null || !task.liveUnits().containsKey(role)) {
                String usual = role == ColumnRole.VALUE ? task.kind().unit() : role.unit();
                questions.add(
                    InputException.of("live.units-without-file", "key", role.key(), "unit", unit)
                        .asking(
                            Stream.of(unit, usual)
                                .filter(choice -> !choice.isEmpty())
                                .distinct()
                                .toList(),
                            LiveUnits.SETTING,
                            role.key()));
              }
            });
    if (given.where()) {
      questions.add(InputException.of("live.where-without-file").about("where"));
    }
    if (!questions.isEmpty()) {
      throw InputException.all(questions);
    }
  }

  /** {@code track} is where the header went, for trials. */
  private Document document(CleaningSummary summary, Table track, int[] grainOf) {
    Document cleaned = Document.of(summary).with(Names.POINTS, points());
    // Trials do not read uploads, and nor do maps, so a layer's polygons travel on with its points.
    Document read = inputs.get(Names.readings(task.layer()));
    if (read != null && read.parts().containsKey(Names.SHAPES)) {
      cleaned = cleaned.with(Names.SHAPES, read.blob(Names.SHAPES));
    }
    if (task.kind() == LayerKind.APPLIED) {
      cleaned = cleaned.with(Names.TRACK, track);
    }
    return layer.attributes().names().isEmpty()
        ? cleaned
        : LoggedGrain.addTo(cleaned, layer.readings(), grainOf)
            .with(Names.ATTRIBUTES, layer.attributes())
            .with(Names.TRACK, track);
  }

  private Document clean() {
    Table judgedApart = JoinedTreatments.addTo(layer, task, inputs, sieve.points(), crs);
    CleaningSettings given = task.cleaning();
    Table treatments = layer.attributes();
    ValueLimits limits = ValueLimits.of(task, unit, layer.crop());
    Quantity weighed = given.weighedTonnes();
    if (weighed != null) {
      double tonnes =
          Conversions.in(Unit.TONNE, weighed, layer.crop(), "cleaning", "weighedTonnes");
      weighed = Quantity.of(tonnes, Unit.TONNE).ofCrop(layer.crop());
    }
    ReadingSearch neighbourhood = new ReadingSearch(sieve.points());
    double radius =
        given.radius() != null
            ? given.radius().in(Unit.METRE)
            : Math.max(
                DEFAULT_RADIUS_METRES,
                Math.ceil(neighbourhood.medianDistanceTo(NEIGHBOURS_WITHIN_RADIUS)));
    Double sdLimit = given.sdLimit();
    AutoCleaning.Report report = AutoCleaning.Report.NONE;
    SpatialLag lag = null;
    Table track = new Table(treatments.rows()).with(ColumnRole.SWATH_WIDTH.key(), yields.swaths());
    int[] grainOf = Stats.indices(layer.readings().rows());
    switch (given.preset()) {
      case AUTO -> {
        Harvest harvest =
            new Harvest(
                task,
                layer.readings(),
                yields,
                sieve,
                neighbourhood,
                Treatments.groups(judgedApart),
                radius,
                Optional.ofNullable(inputs.get(Names.BOUNDARY))
                    .map(boundary -> FieldArea.outline(boundary, sieve.keptPoints(), crs)));
        warnings.removeIf(
            warning -> warning.kind().equals("cleaning.rounded-speeds") && harvest.knowsSpeeds());
        report = AutoCleaning.clean(harvest, limits, weighed, warnings);
        grainOf = harvest.grainOf;
        if (!treatments.names().isEmpty()) {
          track = HeaderTrack.of(harvest);
        }
      }
      case PROTOCOL -> {
        sdLimit = requireNonNullElse(sdLimit, CleaningProtocol.DEFAULT_SD_LIMIT);
        lag = CleaningProtocol.clean(sieve, limits, sdLimit, radius);
      }
      case NONE -> {
        if (given.min() != null || given.max() != null || sdLimit != null) {
          warnings.add(Fact.of("cleaning.limits-ignored"));
        }
        sdLimit = null;
      }
    }
    lag = lag != null ? lag : new SpatialLag(sieve.keptPoints(), sieve.keptValues(), radius);
    CleaningSettings used = limits.echoed(given, sdLimit, Quantity.metres(radius), weighed);
    return document(summary(used, report, lag), track, grainOf);
  }

  private Table points() {
    Table readings = layer.readings();
    return new Table(readings.rows())
        .with("row", readings.column("row"))
        .with("lon", readings.column("lon"))
        .with("lat", readings.column("lat"))
        .with("x", sieve.points().x())
        .with("y", sieve.points().y())
        .with("value", sieve.values())
        .with("removedBy", sieve.removedBy());
  }

  private CleaningSummary summary(
      CleaningSettings used, AutoCleaning.Report report, SpatialLag lag) {
    double[] kept = sieve.keptValues();
    Optional<CleaningSummary.Autocorrelation> autocorrelation = lag.autocorrelation();
    if (autocorrelation.isEmpty()) {
      warnings.add(
          Fact.of(
              kept.length == 0
                  ? "cleaning.all-removed"
                  : Stats.isConstant(kept) ? "cleaning.constant" : "cleaning.lonely-points"));
    }
    int dead = requireNonNullElse(report.deadCrop(), 0);
    if (dead > 0) {
      warnings.add(
          Fact.of("cleaning.dead-crop", "count", dead, "share", (double) dead / kept.length));
    }
    YieldCheck.of(task.kind(), layer.crop(), kept).ifPresent(warnings::add);
    return new CleaningSummary(
        sieve.values().length,
        kept.length,
        layer.corrected(),
        layer.alreadyInFile() == 0 ? null : layer.alreadyInFile(),
        badLines.isEmpty() ? null : badLines.size(),
        report.deadCrop(),
        sieve.counts(),
        report.filters(),
        report.machines(),
        report.weighedFactor(),
        autocorrelation.orElse(null),
        summarised(kept),
        unit,
        crs.name(),
        used,
        layer.crop(),
        season,
        yields.standardMoisture(),
        source.orElse(null),
        warnings);
  }

  static CleaningSummary.Values summarised(double[] kept) {
    return new CleaningSummary.Values(
        Decimals.ifFinite(Stats.mean(kept)),
        Decimals.ifFinite(Stats.sd(kept)),
        Decimals.ifFinite(Stats.min(kept)),
        Decimals.ifFinite(Stats.max(kept)));
  }
}
