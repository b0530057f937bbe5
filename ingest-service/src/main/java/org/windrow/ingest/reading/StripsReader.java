package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
import org.windrow.text.Decimals;
import org.windrow.wording.Interim;

/** Reads a pool's table, in which each row is a treated strip and the control strip beside it. */
public final class StripsReader {
  /**
   * A strip that yields so many times its neighbour is more likely a slip of a decimal mark or a
   * unit.
   */
  private static final double DOUBTFUL_RATIO = 5;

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
    try {
      return Formats.read(
          upload,
          new Request(
              task.where(),
              task.encoding(),
              task.separator(),
              null,
              header -> header.called(names).length > 1),
          source -> new StripsReader(task, source).read());
    } catch (InputException e) {
      throw new InputException(
          InputException.describe(e).replace("the layer's '", "the pool's '"), e);
    }
  }

  private static List<String> names(Task.ReadStrips task) {
    return List.of(
        requireNonNullElse(task.columns().trial(), "trial"),
        requireNonNullElse(task.columns().treated(), "treated"),
        requireNonNullElse(task.columns().control(), "control"));
  }

  private Document read() {
    List<String> keys = List.of("columns.trial", "columns.treated", "columns.control");
    int[] columns =
        IntStream.range(0, keys.size())
            .map(k -> source.header().require(keys.get(k), names(task).get(k)))
            .toArray();
    if (Arrays.stream(columns).distinct().count() < columns.length) {
      throw new InputException(
          "the pool's columns trial, treated and control must be three different ones");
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
          : new InputException("no row has both yields; check the pool's 'columns'");
    }
    warn(blank, "lacks a yield, and is left out");
    warn(doubtful, "has one yield over five times the other; check it");
    Optional<Double> treatedFactor = toTonnes(columns[1]);
    Optional<Double> controlFactor = toTonnes(columns[2]);
    double factor = treatedFactor.or(() -> controlFactor).orElse(1.0);
    return Document.of(
            new StripsSummary(
                source.format(),
                trials.size(),
                (int) trials.stream().distinct().count(),
                treatedFactor.isPresent() || controlFactor.isPresent(),
                Interim.facts(source.warnings())))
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
        throw new InputException(
            cells.place(row, columns[k + 1])
                + "a yield of "
                + Decimals.brief(yields[k])
                + " has no ratio; correct it, or leave the cell empty");
      }
    }
    // A name stays as it is written, since trials 1.1 and 1.10 are two.
    String trial =
        cells.label(row, columns[0]).isEmpty()
            ? ""
            : java.text.Normalizer.normalize(row.cell(columns[0]), java.text.Normalizer.Form.NFC);
    if (trial.isEmpty()) {
      throw new InputException(
          cells.place(row, columns[0]) + "it names no trial; write the trial on each of its rows");
    }
    if (trials.size() == Limits.POOLED_STRIPS) {
      throw new InputException(
          "it has more than the limit of "
              + Limits.POOLED_STRIPS
              + " pairs of strips; choose some with 'where'");
    }
    if (Stats.max(yields) > DOUBTFUL_RATIO * Stats.min(yields)) {
      doubtful.add(row.number());
    }
    trials.add(trial);
    treated.add(yields[0]);
    controls.add(yields[1]);
  }

  private void warn(List<Integer> rows, String what) {
    if (!rows.isEmpty()) {
      source
          .warnings()
          .add(
              "row "
                  + rows.get(0)
                  + " "
                  + what
                  + (rows.size() == 1 ? "" : "; so it is with " + (rows.size() - 1) + " more"));
    }
  }

  /** By the unit that is given, or else the one in the column's name. */
  private Optional<Double> toTonnes(int column) {
    String given = task.unit();
    if (given != null) {
      return Optional.of(Units.factor(ColumnRole.VALUE, given, task.crop(), "unit"));
    }
    return source
        .header()
        .brackets(column)
        .filter(
            unit ->
                Units.isKnown(ColumnRole.VALUE, unit)
                    && (!Units.read(unit).isInBushels() || Crop.named(task.crop()).isPresent()))
        .map(unit -> Units.factor(ColumnRole.VALUE, unit, task.crop()));
  }
}
