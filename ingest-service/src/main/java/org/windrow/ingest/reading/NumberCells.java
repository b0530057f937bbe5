package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Request;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.ingest.format.TypedCells;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.text.Decimals;

/**
 * Reads numbers by the decimal mark that each column shows. A column that shows none follows the
 * rest of the file, and where that leaves doubt the user is asked. A number that a format stores as
 * one needs no mark.
 */
final class NumberCells {
  private static final int ROWS_TO_SETTLE = 5000;

  /** In a column of such a name, 9.097 has no thousands mark. */
  private static final Pattern BELOW_A_THOUSAND =
      Pattern.compile(
          "(?i:(?<!\\p{L})(?:(?:t|tn|dt|qq?)[/_ ]ha|bu[/_ ]ac|pH(?!\\p{L})))|Mg[/_ ]ha|%");

  /** What spreadsheets write after a division by zero or a look-up that found nothing. */
  private static final Pattern UNDEFINED = Pattern.compile("(?i)#¡?DIV/0!|#N/D|#NV");

  /**
   * @param ofColumn null where there is doubt
   */
  private record Marks(Optional<DecimalMark> ofFile, @Nullable DecimalMark[] ofColumn) {}

  private final Source source;
  private final Set<Integer> columns;
  private final @Nullable String given;
  private final boolean allText;

  /** Looked for when first needed, which in most formats is never. */
  private @Nullable Marks marks;

  NumberCells(Source source, Set<Integer> columns, @Nullable String given) {
    this.source = source;
    this.columns = columns;
    this.given = given;
    allText = source.separator().isPresent();
  }

  private Marks marks() {
    if (marks == null) {
      Map<Integer, DecimalMark> shown = given == null ? shown() : Map.of();
      Set<DecimalMark> seen =
          given == null
              ? new HashSet<>(shown.values())
              : Set.of(given.equals(",") ? DecimalMark.COMMA : DecimalMark.POINT);
      if (seen.isEmpty() && source.separator().equals(Optional.of(','))) {
        seen = Set.of(DecimalMark.POINT);
      }
      // Outside text files, a point may only be how a stored number is spelled.
      Optional<DecimalMark> ofFile =
          (seen.size() == 1 ? seen.stream().findFirst() : Optional.<DecimalMark>empty())
              .filter(mark -> allText || given != null || mark == DecimalMark.COMMA);
      DecimalMark[] ofColumn = new DecimalMark[source.header().names().size()];
      Arrays.fill(ofColumn, ofFile.orElse(null));
      shown.forEach((column, mark) -> ofColumn[column] = mark);
      marks = new Marks(ofFile, ofColumn);
    }
    return marks;
  }

  private Map<Integer, DecimalMark> shown() {
    Map<Integer, DecimalMark> shown = new HashMap<>();
    source.rows(
        row -> {
          for (int column : columns) {
            if (!shown.containsKey(column)
                && column < row.cells().size()
                && !(row.cells() instanceof TypedCells typed && typed.isNumber(column))) {
              DecimalMark.shownBy(CellUnits.without(row.cell(column)).replace("<", "").strip())
                  .ifPresent(mark -> shown.put(column, mark));
            }
          }
          // A column of whole numbers never shows a mark, so the search ends once the file has
          // shown one.
          return shown.size() < columns.size()
              && (shown.isEmpty() || row.number() < ROWS_TO_SETTLE);
        });
    return shown;
  }

  String symbol() {
    return marks().ofFile().orElse(DecimalMark.POINT).symbol();
  }

  /** The cell's number, or NaN if it is marked as missing. */
  double number(Row row, int column) {
    String cell = row.cell(column);
    if (DecimalMark.isMissing(cell)) {
      return Double.NaN;
    }
    OptionalDouble number = parse(row, column, cell);
    if (number.isEmpty() && !UNDEFINED.matcher(cell).matches()) {
      throw InputException.of("reading.not-a-number", "cell", cell).at(place(row, column));
    }
    return number.orElse(Double.NaN);
  }

  OptionalDouble parse(Row row, int column) {
    return parse(row, column, row.cell(column));
  }

  /** Reads some text as a number of that column. */
  OptionalDouble parse(Row row, int column, String cell) {
    if (!allText) {
      boolean stored = !(row.cells() instanceof TypedCells typed) || typed.isNumber(column);
      OptionalDouble plain = stored ? Decimals.parse(cell) : OptionalDouble.empty();
      if (plain.isPresent()) {
        return plain;
      }
      if (!DecimalMark.isAmbiguous(cell)) {
        return DecimalMark.shownBy(cell).orElse(DecimalMark.POINT).parse(cell);
      }
    }
    DecimalMark mark = marks().ofColumn()[column];
    if (mark == null && isInDoubt(cell)) {
      if (BELOW_A_THOUSAND.matcher(source.header().names().get(column)).find()) {
        return (cell.contains(",") ? DecimalMark.COMMA : DecimalMark.POINT).parse(cell);
      }
      throw InputException.of("reading.decimal-mark", "cell", cell)
          .at(place(row, column))
          .asking(List.of(".", ","), "decimal");
    }
    return requireNonNullElse(mark, DecimalMark.POINT).parse(cell);
  }

  /** Programs store 1.234 as text too. A design's 32,000 is a rate, and it has no 'decimal'. */
  private boolean isInDoubt(String cell) {
    return DecimalMark.isAmbiguous(cell)
        && (allText || (cell.contains(",") && source.purpose() != Request.Purpose.DESIGN));
  }

  /** What a column of labels is known to hold. */
  enum Holds {
    NAMES,
    NUMBERS,
    EITHER
  }

  /** A label or a rate: its text, but with a number written the one way. */
  String label(Row row, int column) {
    return text(row, column, Holds.NUMBERS);
  }

  /** What may be a name is rewritten only if it would else be misread as a number, as 1,5 would. */
  String text(Row row, int column, Holds holds) {
    String name = name(row, column);
    OptionalDouble number =
        holds == Holds.NAMES ? OptionalDouble.empty() : parse(row, column, name);
    return number.isEmpty() || (holds == Holds.EITHER && number.equals(Decimals.parse(name)))
        ? name
        : Decimals.exact(number.getAsDouble());
  }

  /** The cell as it was written; empty if it is marked as missing. */
  private String name(Row row, int column) {
    String cell = row.cell(column);
    if (cell.length() > Limits.TEXT_LENGTH) {
      throw InputException.of("reading.long-text", "most", Limits.TEXT_LENGTH)
          .at(place(row, column));
    }
    // "None" is a common name for a control.
    if (DecimalMark.isMissing(cell) && !cell.equalsIgnoreCase("none")) {
      return "";
    }
    DecimalMark mark =
        allText ? marks().ofColumn()[column] : DecimalMark.shownBy(cell).orElse(null);
    double number = requireNonNullElse(mark, DecimalMark.POINT).parse(cell).orElse(0);
    return number < 0 && NoDataMarkers.isMarker(number)
        ? ""
        : java.text.Normalizer.normalize(cell, java.text.Normalizer.Form.NFC);
  }

  Fact place(Row row, int column) {
    return Fact.of(
        "reading.cell", "row", row.place(), "column", source.header().names().get(column));
  }
}
