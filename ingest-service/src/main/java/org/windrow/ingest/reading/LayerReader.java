package org.windrow.ingest.reading;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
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
import org.windrow.quantity.Crop;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.text.Decimals;

/** Reads a file of any format into canonical readings: selected, timed, converted and projected. */
public final class LayerReader {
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
    choice = new ColumnChoice(source, task.columns(), task.crs()).withReadings(task);
    raw = new RawColumns(source, choice, task);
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
    int[] kept = raw.selection.keptByDate(allTimes);
    Table table = kept.length == allTimes.length ? raw.table : raw.table.select(kept);
    double[] times = Stats.select(allTimes, kept);
    // Who maps the value's column has looked at the file, and may mean to pool the seasons.
    // In a table of plots, each season is a site of the trial.
    boolean sites =
        raw.attributes.names().stream()
            .anyMatch(
                name ->
                    Vocabulary.SEASONS.contains(Header.plain(name))
                        && (task.names().contains(name)
                            || (!placed && PlotColumn.SITE.isCalled(name))));
    raw.selection
        .severalSeasons(times)
        .filter(seasons -> !sites)
        .ifPresent(
            task.columns().containsKey(ColumnRole.VALUE)
                ? seasons -> source.warnings().add(seasons.fact())
                : questions::add);

    Georeference position =
        !placed
            ? Georeference.none(table.rows())
            : Georeference.of(
                Points.of(table),
                raw.positions.crs(task.crs()),
                task.workingCrs(),
                source.purpose());
    if (position.source().name().equals(Crs.LOCAL.name()) && task.crs() == null) {
      source.warnings().add(Fact.of("reading.local-positions"));
    }
    position.doubt().ifPresent(source.warnings()::add);
    raw.mixture
        .question(kept, table.column("row"), position.metres(), times)
        .filter(mixed -> questions.isEmpty())
        .ifPresent(questions::add);
    Timeline timeline =
        new Timeline(
            table.textsOrEmpty(ColumnRole.MACHINE.key()),
            table.textsOrEmpty(ColumnRole.SECTION.key()),
            rows -> raw.times.hasClock() ? LoggingOrder.of(rows, times, position.metres()) : rows);
    Map<ColumnRole, double[]> numbers = new EnumMap<>(ColumnRole.class);
    ColumnRole.MEASURED.stream()
        .filter(choice.columns()::containsKey)
        .forEach(role -> numbers.put(role, table.numbersOrNaN(role.key())));
    String crop = task.kind() == LayerKind.YIELD ? crop() : null;
    Points metres = position.metres();
    double[] steps =
        raw.times.hasClock()
            ? timeline.stepSeconds(times)
            : table.numbersOrNaN(ColumnRole.INTERVAL.key());
    UnitEvidence evidence = new UnitEvidence(numbers, metres, timeline.stepMetres(metres), steps);
    UnitChoice units = new UnitChoice(source, choice, task, crop, evidence);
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
    PossibleValues.of(task.kind(), stem, task.layer(), units.units().getOrDefault(measure, ""))
        .flatMap(possible -> possible.enforce(values, readings.column("row"), column))
        .ifPresent(source.warnings()::add);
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

  /** The crop that is given, or that a column, the file's metadata or its name mentions. */
  private @Nullable String crop() {
    if (task.crop() != null) {
      return task.crop();
    }
    List<Crop> listed =
        raw.crops.entrySet().stream()
            .sorted(
                Map.Entry.<String, Integer>comparingByValue()
                    .reversed()
                    .thenComparing(Map.Entry.comparingByKey()))
            .flatMap(entry -> Crop.mentionedIn(entry.getKey()).stream())
            .distinct()
            .toList();
    if (listed.size() > 1) {
      throw InputException.of("reading.several-crops", "crops", new TreeSet<>(raw.crops.keySet()))
          .asking(listed.stream().map(Crop::label).toList(), "crop");
    }
    Optional<Crop> named =
        source.crop().flatMap(Crop::mentionedIn).or(() -> Crop.mentionedIn(fileName));
    if (listed.isEmpty()) {
      named.ifPresent(found -> source.notes().add(Fact.of("reading.crop-inferred", "crop", found)));
    }
    return listed.stream().findFirst().or(() -> named).map(Crop::label).orElse(null);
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
