package org.windrow.ingest.farm;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.windrow.fact.Fact;
import org.windrow.ingest.reading.Contents;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;

/** Takes a file apart into the pieces and the boundaries that it holds, or says why it cannot. */
final class FileSorter {
  /** The questions that a reader asks of a file with several things, all of which are wanted. */
  private static final Set<String> SEVERAL =
      Set.of(
          "format.several-parts",
          "reading.several-seasons",
          "reading.dates-of-seasons",
          "reading.mixed",
          "reading.several-days");

  /** Formats that hold their fields' outlines beside the work. */
  private static final Pattern WITH_FIELDS = Pattern.compile("(?i)taskdata\\.xml|adapt\\.json");

  private final Ledger ledger;
  private final Function<Selection, Document> reader;
  private final List<Piece> pieces = new ArrayList<>();
  private final List<Boundary> boundaries = new ArrayList<>();

  FileSorter(Ledger ledger, Function<Selection, Document> reader) {
    this.ledger = ledger;
    this.reader = reader;
  }

  List<Piece> pieces() {
    return pieces;
  }

  List<Boundary> boundaries() {
    return boundaries;
  }

  void add(GivenFile file, ObjectNode answered) {
    Selection whole = new Selection(file, answered, List.of());
    if (Answers.takeSkip(answered)) {
      ledger.skip(file.names(), Fact.of("farm.answered-skip"));
    } else if (Answers.isBoundary(answered)) {
      attempt(whole, () -> boundaries.addAll(Boundary.of(whole, null)));
    } else {
      if (WITH_FIELDS.matcher(file.fileName()).matches()) {
        boundaries.addAll(Boundary.ofWork(whole));
      }
      attempt(whole, () -> identify(whole));
    }
  }

  private void identify(Selection selection) {
    Contents contents = Contents.of(selection.file().upload(), selection.task());
    if (selection.settings().has("kind")
        || (selection.settings().has("columns") && contents.kind() == Contents.Kind.UNKNOWN)) {
      read(selection, selection.task().kind(), contents);
      return;
    }
    switch (contents.kind()) {
      case HARVEST -> read(selection, LayerKind.YIELD, contents);
      case APPLICATION -> read(selection, LayerKind.APPLIED, contents);
      case SOIL -> read(selection, LayerKind.SOIL, contents);
      case INDEX -> read(selection, LayerKind.INDEX, contents);
      case BOUNDARY -> boundaries.addAll(Boundary.of(selection, contents.fieldColumn()));
      case PLAN -> throw InputException.of("farm.only-planned");
      case LINES -> throw InputException.of("farm.only-lines");
      case UNKNOWN -> throw unknown(selection, contents);
    }
  }

  /** A table with no positions is foreign. One that has them is worth a question. */
  private InputException unknown(Selection selection, Contents contents) {
    try {
      selection.read();
    } catch (InputException e) {
      if (!Ledger.bare(e.fact()).is("reading.no-yield-column")) {
        return e;
      }
    }
    return WITH_FIELDS.matcher(selection.file().fileName()).matches()
        ? InputException.of("farm.nothing-logged")
        : InputException.of("farm.which-kind", "columns", contents.columns())
            .asking(List.of("yield", "applied", "soil", "index", "boundary"), "kind")
            .asking(contents.columns(), "columns", ColumnRole.VALUE.key());
  }

  private void read(Selection selection, LayerKind kind, Contents contents) {
    Selection known = selection.as(kind, contents.labels());
    if (contents.measures().isEmpty() || known.task().columns().containsKey(ColumnRole.VALUE)) {
      readOrSplit(known, contents);
    } else {
      contents
          .measures()
          .forEach(
              column ->
                  readOrSplit(known.with("columns", ColumnRole.VALUE.key(), column), contents));
    }
  }

  private void readOrSplit(Selection selection, Contents contents) {
    try {
      pieces.add(piece(selection, contents));
    } catch (InputException e) {
      String crops = contents.cropColumn();
      Optional<List<Selection>> parts =
          Ledger.bare(e.fact()).is("reading.several-crops") && crops != null
              ? parts(selection, crops, List.of(), contents.columns())
              : parts(selection, e, contents.columns());
      parts.ifPresentOrElse(
          each -> each.forEach(part -> readOrSplit(part, contents)),
          () -> refuse(selection, e, contents.columns()));
    }
  }

  /** A file of several tasks or tables may hold something else in each. */
  private void attempt(Selection selection, Runnable reading) {
    try {
      reading.run();
    } catch (InputException e) {
      parts(selection, e, List.of())
          .ifPresentOrElse(
              each -> each.forEach(part -> attempt(part, () -> identify(part))),
              () ->
                  refuse(
                      selection,
                      e,
                      List.of(selection.file().fileName().replaceFirst(".*\\.", ""))));
    }
  }

  private static Optional<List<Selection>> parts(
      Selection selection, InputException fault, List<String> columns) {
    if (fault.fact().values().findValuesAsText("kind").stream().noneMatch(SEVERAL::contains)) {
      return Optional.empty();
    }
    return fault.questions().stream()
        .filter(question -> question.setting().size() == 2)
        .filter(question -> question.setting().get(0).equals("where"))
        .findFirst()
        .flatMap(
            question -> parts(selection, question.setting().get(1), question.choices(), columns));
  }

  private static Optional<List<Selection>> parts(
      Selection selection, String key, List<String> choices, List<String> columns) {
    if (selection.settings().path("where").has(key)) {
      return Optional.empty();
    }
    List<String> values =
        columns.contains(key)
            ? Contents.values(selection.file().upload(), selection.task(), key)
            : choices;
    return Optional.of(values.stream().map(value -> selection.with("where", key, value)).toList());
  }

  /** Files with the same columns are of one make, and failing that those with the same ending. */
  private void refuse(Selection selection, InputException fault, List<String> make) {
    Fact fact = Ledger.bare(fault.fact());
    List<String> names = selection.file().names();
    boolean isSplit = selection.chosen().size() > 1;
    boolean foreign =
        fact.is("reading.no-column")
            && fault.questions().stream().anyMatch(own -> own.setting().contains("x"));
    if (foreign) {
      ledger.skip(names, Fact.of("farm.no-positions"));
    } else if (fact.is("reading.no-match") && isSplit) {
      // The values of a column are listed for the whole file, and this part has only some.
      return;
    } else if (fault.questions().isEmpty() || fact.is("reading.nothing-harvested")) {
      List<String> chosen = selection.chosen();
      ledger.skip(
          names, chosen.isEmpty() ? fact : Fact.of("farm.in-part", "part", chosen, "fault", fact));
    } else {
      // A clock that is wrong by the same years is one clock. A missing one tells nothing.
      ledger.ask(
          names,
          fault,
          fact.is("farm.no-season") ? names : fact.kind().startsWith("farm.") ? fact : make);
    }
  }

  private Piece piece(Selection selection, Contents contents) {
    Document read = reader.apply(selection);
    ReadingsSummary summary = read.summary(ReadingsSummary.class);
    if (List.of(Crs.LOCAL.name(), LayerDescription.NO_POSITIONS).contains(summary.crs())) {
      throw InputException.of("farm.no-positions");
    }
    LayerKind kind = selection.task().kind();
    Table readings = read.table(Names.READINGS);
    int[] worked = Patch.worked(readings, kind == LayerKind.YIELD);
    if (worked.length == 0) {
      throw InputException.of("farm.nothing-logged");
    }
    String[] names =
        read.table(Names.ATTRIBUTES)
            .select(worked)
            .textsOrEmpty(requireNonNullElse(contents.fieldColumn(), ""));
    return new Piece(
        selection,
        kind,
        summary,
        LayerNames.subject(selection, kind, summary),
        FileSeason.of(selection, kind, summary.season()),
        Points.lonLatOf(readings).select(worked),
        Patch.of(Points.of(readings).select(worked), names, Crs.named(summary.crs())));
  }
}
