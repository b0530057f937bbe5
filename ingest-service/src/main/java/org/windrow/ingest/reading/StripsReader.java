package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Formats;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Request;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.ingest.format.Upload;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.job.Task;
import org.windrow.model.result.StripsSummary;
import org.windrow.quantity.Crop;
import org.windrow.spatial.Stats;

/** Reads a pool's table, in which each row is a treated strip and the control strip beside it. */
public final class StripsReader {
  /** A strip that yields so many times its neighbour is remarked on. */
  private static final double DOUBTFUL_RATIO = 5;

  /** A ratio whose logarithm is this near a power of ten is a slip of a decimal mark or a unit. */
  private static final double SLIP = 0.1;

  private final Task.ReadStrips task;
  private final Source source;
  private final List<String> trials = new ArrayList<>();
  private final DoubleStream.Builder treated = DoubleStream.builder();
  private final DoubleStream.Builder controls = DoubleStream.builder();
  private final List<Integer> blank = new ArrayList<>();
  private final List<Integer> doubtful = new ArrayList<>();

  private StripsReader(Task.ReadStrips task, Source source) {
    this.task = task;
    this.source = source;
  }

  public static Document read(Upload upload, Task.ReadStrips task) {
    List<String> names = names(task).stream().map(Header::plain).toList();
    return Formats.read(
        upload,
        new Request(
            task.where(),
            task.encoding(),
            task.separator(),
            header -> header.called(names).length > 1,
            Request.Purpose.POOL),
        source -> new StripsReader(task, source).read());
  }

  private static List<String> names(Task.ReadStrips task) {
    return List.of(
        requireNonNullElse(task.columns().trial(), "trial"),
        requireNonNullElse(task.columns().treated(), "treated"),
        requireNonNullElse(task.columns().control(), "control"));
  }

  private Document read() {
    List<String> keys = List.of("trial", "treated", "control");
    int[] columns =
        IntStream.range(0, keys.size())
            .map(k -> source.header().require(names(task).get(k), "columns", keys.get(k)))
            .toArray();
    if (Arrays.stream(columns).distinct().count() < columns.length) {
      throw InputException.of("reading.same-strip-columns").about("columns");
    }
    RowSelection selection = new RowSelection(source.header(), task.where(), false);
    NumberCells cells = new NumberCells(source, Set.of(columns[1], columns[2]), task.decimal());
    source.rows(
        row -> {
          if (selection.keeps(row, cells)) {
            add(row, cells, columns);
          }
          return true;
        });
    if (trials.isEmpty()) {
      throw blank.isEmpty()
          ? selection.nothingKept()
          : InputException.of("reading.no-pairs").about("columns");
    }
    warn(blank, "reading.strips-blank");
    warn(doubtful, "reading.strips-doubtful");
    Optional<Double> treatedFactor = toTonnes(columns[1]);
    Optional<Double> controlFactor = toTonnes(columns[2]);
    double factor = treatedFactor.or(() -> controlFactor).orElse(1.0);
    return Document.of(
            new StripsSummary(
                source.format(),
                trials.size(),
                (int) trials.stream().distinct().count(),
                treatedFactor.isPresent() || controlFactor.isPresent(),
                source.warnings()))
        .with(
            Names.STRIPS,
            new Table(trials.size())
                .with("trial", trials.toArray(String[]::new))
                .with("treated", treated.build().map(value -> factor * value).toArray())
                .with(
                    "control",
                    controls.build().map(value -> controlFactor.orElse(factor) * value).toArray()));
  }

  private void add(Row row, NumberCells cells, int[] columns) {
    double[] yields = {cells.number(row, columns[1]), cells.number(row, columns[2])};
    if (Arrays.stream(yields)
        .anyMatch(value -> Double.isNaN(value) || (value < 0 && NoDataMarkers.isMarker(value)))) {
      blank.add(row.number());
      return;
    }
    for (int k = 0; k < yields.length; k++) {
      if (yields[k] <= 0) {
        throw InputException.of("reading.no-ratio", "value", yields[k])
            .at(cells.place(row, columns[k + 1]));
      }
    }
    // A name stays as it is written, since trials 1.1 and 1.10 are two.
    String trial =
        cells.label(row, columns[0]).isEmpty()
            ? ""
            : java.text.Normalizer.normalize(row.cell(columns[0]), java.text.Normalizer.Form.NFC);
    if (trial.isEmpty()) {
      throw InputException.of("reading.no-trial").at(cells.place(row, columns[0]));
    }
    if (trials.size() == Limits.POOLED_STRIPS) {
      throw InputException.of("reading.too-many-strips", "most", Limits.POOLED_STRIPS)
          .about("where");
    }
    double ratio = Stats.max(yields) / Stats.min(yields);
    if (ratio > DOUBTFUL_RATIO && Math.abs(Math.IEEEremainder(Math.log10(ratio), 1)) < SLIP) {
      throw InputException.of("reading.strips-slip", "treated", yields[0], "control", yields[1])
          .at(row.place());
    }
    if (ratio > DOUBTFUL_RATIO) {
      doubtful.add(row.number());
    }
    trials.add(trial);
    treated.add(yields[0]);
    controls.add(yields[1]);
  }

  private void warn(List<Integer> rows, String kind) {
    if (!rows.isEmpty()) {
      Integer more = rows.size() == 1 ? null : rows.size() - 1;
      source.warnings().add(Fact.of(kind, "row", rows.get(0), "more", more));
    }
  }

  /** By the unit that is given, or else the one in the column's name. */
  private Optional<Double> toTonnes(int column) {
    String given = task.unit();
    if (given != null) {
      return Optional.of(Units.factor(ColumnRole.VALUE, given, task.crop(), "unit"));
    }
    return HeaderUnit.known(
            source.header().names().get(column), unit -> Units.isKnown(ColumnRole.VALUE, unit))
        .filter(unit -> !Units.read(unit).isInBushels() || Crop.named(task.crop()).isPresent())
        .map(unit -> Units.factor(ColumnRole.VALUE, unit, task.crop()));
  }
}
