package org.windrow.ingest.reading;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Formats;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Request;
import org.windrow.ingest.format.Source;
import org.windrow.ingest.format.Upload;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.PlotColumn;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.DrivingOrder;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.text.Decimals;

/** Reads a file of any format into canonical readings: selected, timed, converted and projected. */
public final class LayerReader {
  private static final Pattern VERIS_FILE =
      Pattern.compile("(?i)(.*[/\\\\])?VS[A-Z]{2}\\w*\\.(dat|txt)");
  private static final int SAMPLED_ROWS = 20_000;

  private final String fileName;
  private final Source source;
  private final Task.ReadLayer task;
  private final ColumnChoice choice;
  private final RawColumns raw;
  private final boolean placed;
  private final List<InputException> questions = new ArrayList<>();

  private LayerReader(String fileName, Source source, Task.ReadLayer task) {
    this.fileName = fileName;
    this.source = source;
    this.task = task;
    placed = !LayerDescription.NO_POSITIONS.equals(task.crs());
    choice = new ColumnChoice(source, namedColumns(), task.crs()).withReadings(task);
    raw = new RawColumns(source, choice, task);
  }

  /** A Veris logger writes no header, and starts each line with the longitude and the latitude. */
  private Map<ColumnRole, String> namedColumns() {
    Map<ColumnRole, String> named = new EnumMap<>(ColumnRole.class);
    List<String> header = source.header().names();
    if (VERIS_FILE.matcher(fileName).matches() && header.indexOf("column 2") == 1) {
      named.putAll(Map.of(ColumnRole.X, header.get(0), ColumnRole.Y, header.get(1)));
    }
    named.putAll(task.columns());
    return named;
  }

  /** Reads a file. Every error names it. */
  public static Document read(Upload upload, Task.ReadLayer task) {
    return Formats.read(upload, request(task), source -> read(upload.name(), source, task));
  }

  static Request request(Task.ReadLayer task) {
    return new Request(
        task.where(),
        task.encoding(),
        task.separator(),
        task.resolution(),
        task.noData(),
        ColumnChoice.isHeader(task),
        Request.column(task.columns().getOrDefault(ColumnRole.VALUE, task.layer())),
        switch (task.kind()) {
          case YIELD -> Request.Purpose.HARVEST;
          case APPLIED -> Request.Purpose.APPLIED;
          default -> Request.Purpose.LAYER;
        });
  }

  static Document read(String fileName, Source source, Task.ReadLayer task) {
    return new LayerReader(fileName, source, task).read();
  }

  private Document read() {
    double[] allTimes = raw.times.seconds();
    Crs declared = placed ? raw.positions.crs(task.crs()) : null;
    double[] localTimes = raw.times.local(allTimes, () -> longitude(declared));
    int[] kept = raw.selection.keptByDate(localTimes);
    Table table = kept.length == allTimes.length ? raw.table : raw.table.select(kept);
    double[] times = Stats.select(allTimes, kept);
    double[] local = Stats.select(localTimes, kept);
    // In a table of plots, each season is a site of the trial.
    boolean sites =
        raw.attributes.names().stream()
            .anyMatch(
                name ->
                    Vocabulary.SEASONS.contains(Header.plain(name))
                        && (task.names().contains(name)
                            || (!placed && PlotColumn.SITE.isCalled(name))));
    raw.selection.severalSeasons(local).filter(seasons -> !sites).ifPresent(questions::add);

    Georeference position =
        !placed
            ? Georeference.none(table.rows())
            : Georeference.of(Points.of(table), declared, task.workingCrs(), source.purpose());
    if (placed) {
      PositionDoubts.of(position, task.crs(), choice, source).ifPresent(questions::add);
    }
    raw.mixture
        .question(kept, table.column("row"), position.metres(), local)
        .filter(mixed -> questions.isEmpty())
        .ifPresent(questions::add);
    raw.headerStates.flatMap(HeaderStates::question).ifPresent(questions::add);
    double[] measured = table.numbersOrNaN(choice.valueSource().orElseThrow().key());
    Timeline timeline =
        new Timeline(
            table.textsOrEmpty(ColumnRole.MACHINE.key()),
            table.textsOrEmpty(ColumnRole.SECTION.key()),
            rows ->
                raw.times.hasClock()
                    ? DrivingOrder.of(rows, times, position.metres(), measured)
                    : rows);
    Map<ColumnRole, double[]> numbers = new EnumMap<>(ColumnRole.class);
    ColumnRole.MEASURED.stream()
        .filter(choice.columns()::containsKey)
        .forEach(role -> numbers.put(role, table.numbersOrNaN(role.key())));
    Points metres = position.metres();
    double[] steps =
        raw.times.hasClock()
            ? timeline.stepSeconds(times)
            : table.numbersOrNaN(ColumnRole.INTERVAL.key());
    UnitEvidence evidence = new UnitEvidence(numbers, position, timeline.stepMetres(metres), steps);
    String crop =
        task.kind() == LayerKind.YIELD
            ? CropChoice.of(source, fileName, task, choice, raw.crops, evidence)
            : null;
    Map<ColumnRole, String> ofRows = unitsOfRows(numbers, kept, crop);
    UnitChoice units = new UnitChoice(source, choice, task, crop, evidence, ofRows);
    questions.addAll(0, units.questions());
    if (!questions.isEmpty()) {
      throw InputException.all(questions);
    }
    Table readings =
        new Table(table.rows())
            .with("row", table.column("row"))
            .with("lon", position.lonLat().x())
            .with("lat", position.lonLat().y())
            .with("x", position.metres().x())
            .with("y", position.metres().y());
    for (Map.Entry<ColumnRole, String> unit : units.units().entrySet()) {
      double factor = Units.convert(unit.getKey(), unit.getValue(), task.kind(), crop).factor();
      double[] values = table.numbersOrNaN(unit.getKey().key());
      readings.with(unit.getKey().key(), Stats.tabulate(values.length, i -> values[i] * factor));
    }
    ColumnRole measure = choice.valueSource().orElseThrow();
    double[] values = readings.numbersOrNaN(measure.key());
    String column = choice.name(measure);
    if (task.kind() == LayerKind.YIELD
        && Arrays.stream(values).noneMatch(value -> Math.abs(value) > 0)) {
      throw InputException.of("reading.nothing-harvested", "column", column, "count", table.rows())
          .asking(source.header().names(), "columns", ColumnRole.VALUE.key());
    }
    String stem = source.header().stem(choice.column(measure));
    String unit = units.units().getOrDefault(measure, "");
    boolean scaled = Decimals.parse(unit).isPresent();
    PossibleValues.of(task.kind(), stem, task.layer(), unit)
        .ifPresent(
            possible -> possible.enforce(values, readings.column("row"), column, scaled, source));
    addMachineData(readings, table, timeline, times);
    Document document =
        Document.of(summary(times, position, units.units(), crop))
            .with(Names.READINGS, readings)
            .with(Names.ATTRIBUTES, raw.attributes.select(kept));
    int[] areas =
        Stats.where(
            kept.length,
            i ->
                placed
                    && !raw.polygons.isEmpty()
                    && raw.polygons.get(kept[i]) != null
                    && !Double.isNaN(position.lonLat().x()[i]));
    if (areas.length == 0) {
      return document;
    }
    double[] shown = readings.numbersOrNaN(ColumnRole.VALUE.key());
    Shapes shapes =
        new Shapes(
            Arrays.stream(areas)
                .mapToObj(i -> position.source().toLonLat(raw.polygons.get(kept[i])))
                .toList(),
            Arrays.stream(areas).mapToObj(i -> Decimals.exact(shown[i])).toList());
    return document.with(Names.SHAPES, shapes.blob());
  }

  private void addMachineData(Table readings, Table table, Timeline timeline, double[] times) {
    if (raw.times.hasClock()) {
      readings.with(ColumnRole.TIME.key(), timeline.distinct(times));
    } else if (readings.hasNumbers(ColumnRole.INTERVAL.key())) {
      readings.with(
          ColumnRole.TIME.key(),
          timeline.counted(times, readings.numbersOrNaN(ColumnRole.INTERVAL.key())));
      source.notes().add(Fact.of("reading.times-counted"));
    }
    if (readings.hasNumbers(ColumnRole.TIME.key())
        && (!raw.times.hasClock() || Timeline.inWholeMinutes(times))) {
      readings.with(Names.INFERRED_TIME, Stats.tabulate(times.length, i -> 1));
    }
    Stream.of(ColumnRole.HEADER_DOWN.key(), Names.REFERENCE_MOISTURE)
        .filter(table::hasNumbers)
        .forEach(name -> readings.with(name, table.numbersOrNaN(name)));
    Stream.of(ColumnRole.MACHINE, ColumnRole.SECTION)
        .map(ColumnRole::key)
        .filter(table::hasTexts)
        .forEach(name -> readings.with(name, table.textsOrEmpty(name)));
  }

  /** Roughly that of the file's positions, or 0 if it is not known. */
  private double longitude(@Nullable Crs declared) {
    Points given = Points.of(raw.table).select(Stats.spread(raw.table.rows(), SAMPLED_ROWS));
    Points present = given.select(Positions.usable(given));
    Points lonLat = declared == null || present.size() == 0 ? present : declared.toLonLat(present);
    double longitude = Stats.median(Stats.finite(lonLat.x()));
    return Math.abs(longitude) <= 180 ? longitude : 0;
  }

  /** Brings each column whose rows state units to one of them. */
  private Map<ColumnRole, String> unitsOfRows(
      Map<ColumnRole, double[]> numbers, int[] kept, @Nullable String crop) {
    Map<ColumnRole, String> units = new EnumMap<>(ColumnRole.class);
    try {
      numbers.forEach(
          (role, values) ->
              Optional.ofNullable(raw.units.get(role))
                  .flatMap(own -> own.unify(values, kept, UnitChoice.given(task, role), crop))
                  .ifPresent(unit -> units.put(role, unit)));
    } catch (InputException mixed) {
      // Several products or analytes have several units, and choosing one settles both.
      throw questions.isEmpty() ? mixed : InputException.all(questions);
    }
    return units;
  }

  private ReadingsSummary summary(
      double[] times, Georeference position, Map<ColumnRole, String> units, @Nullable String crop) {
    Map<ColumnRole, String> columns = new EnumMap<>(ColumnRole.class);
    choice.columns().keySet().stream()
        .filter(role -> units.containsKey(role) || !ColumnRole.MEASURED.contains(role))
        .forEach(role -> columns.put(role, choice.name(role)));
    String given = units.getOrDefault(ColumnRole.VALUE, task.kind().unit());
    String unit = Units.convert(ColumnRole.VALUE, given, task.kind(), crop).unit();
    return new ReadingsSummary(
        source.format(),
        times.length,
        source.encoding().map(Charset::name).orElse(null),
        source.separator().map(String::valueOf).orElse(null),
        source.separator().map(text -> raw.cells.symbol()).orElse(null),
        source.header().names(),
        columns,
        units,
        crop,
        raw.selection.season(times).orElse(null),
        placed ? position.source().name() : LayerDescription.NO_POSITIONS,
        placed ? position.projected().name() : LayerDescription.NO_POSITIONS,
        unit,
        source.notes(),
        source.warnings());
  }
}
