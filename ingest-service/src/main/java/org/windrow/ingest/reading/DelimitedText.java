package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Cancellation;
import org.windrow.model.InputException;
import org.windrow.model.Limits;

/** A table in text: its separator, its header below any title, and its rows. */
final class DelimitedText {
  private static final String SEPARATORS = "\t;,| ";
  private static final int HEADER_WITHIN_ROWS = 100;

  /**
   * A row of data. {@code number} counts from 1 below the header, and {@code line} from the top.
   */
  record Row(int number, long line, List<String> cells) {
    String cell(int column) {
      if (column >= cells.size()) {
        throw new InputException(
            place() + " ends after " + cells.size() + " cells; complete or remove it");
      }
      return trim(cells.get(column));
    }

    String place() {
      return "row " + number + " (line " + line + ")";
    }
  }

  private record Line(long number, List<String> cells) {}

  private final String text;
  private final char separator;
  private final Line header;

  private DelimitedText(String text, char separator, Line header) {
    this.text = text;
    this.separator = separator;
    this.header = header;
  }

  /**
   * Finds the separator and row under which {@code isHeader} holds, or else the likeliest header.
   */
  static DelimitedText open(
      String text, @Nullable String givenSeparator, Predicate<Header> isHeader) {
    if (text.isBlank()) {
      throw new InputException("the file is empty; it needs a header and at least one row");
    }
    if (text.startsWith("PK\3\4")
        || text.substring(0, Math.min(text.length(), 2000)).indexOf(0) >= 0) {
      throw new InputException("this is not a text file; export the data as CSV");
    }
    DelimitedText likeliest = null;
    for (char separator : requireNonNullElse(givenSeparator, SEPARATORS).toCharArray()) {
      if (separator == ' ' && likeliest != null && likeliest.header.cells().size() > 2) {
        break;
      }
      String source =
          separator == ' ' ? text.replaceAll(" +", " ").replaceAll("(?m)^ | $", "") : text;
      List<Line> lines = firstLines(source, separator);
      for (Line line : lines) {
        if (line.cells().size() > 1 && isHeader.test(new Header(line.cells()))) {
          return new DelimitedText(source, separator, line);
        }
      }
      Optional<Line> widest =
          lines.stream()
              .filter(line -> line.cells().size() == lines.get(lines.size() / 2).cells().size())
              .findFirst();
      if (widest.isPresent()
          && (likeliest == null || names(widest.get()) > names(likeliest.header))) {
        likeliest = new DelimitedText(source, separator, widest.get());
      }
    }
    if (likeliest == null || likeliest.header.cells().size() < 2) {
      throw new InputException(
          "found no header with several columns; the file must be a table with names on top,"
              + " separated by commas, semicolons or tabs");
    }
    return likeliest;
  }

  private static long names(Line line) {
    return line.cells().stream()
        .filter(cell -> !cell.isEmpty() && !Character.isDigit(cell.charAt(0)))
        .count();
  }

  private static List<Line> firstLines(String text, char separator) {
    List<Line> lines = new ArrayList<>();
    try {
      for (Iterator<CsvRecord> records = records(text, separator);
          lines.size() < HEADER_WITHIN_ROWS && records.hasNext(); ) {
        CsvRecord record = records.next();
        if (!isBlank(record)) {
          lines.add(
              new Line(
                  record.getStartingLineNumber(),
                  record.getFields().stream().map(DelimitedText::trim).toList()));
        }
      }
    } catch (CsvParseException wrongSeparator) {
      return lines;
    }
    return lines;
  }

  private static Iterator<CsvRecord> records(String text, char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .trimWhitespacesAroundQuotes(separator > ' ')
        .ofCsvRecord(text)
        .iterator();
  }

  private static boolean isBlank(CsvRecord record) {
    return record.getFields().stream().allMatch(cell -> trim(cell).isEmpty());
  }

  /** Also drops no-break spaces, and the end-of-file mark of DOS. */
  private static String trim(String cell) {
    return cell.replace('\u00A0', ' ').trim();
  }

  Header header() {
    return new Header(header.cells());
  }

  char separator() {
    return separator;
  }

  /** Passes on each row for as long as {@code action} returns true. */
  void rows(Predicate<Row> action) {
    int number = 0;
    long line = header.number();
    try {
      for (Iterator<CsvRecord> records = records(text, separator); records.hasNext(); ) {
        CsvRecord record = records.next();
        line = record.getStartingLineNumber();
        List<String> cells = record.getFields();
        if (line <= header.number()
            || isBlank(record)
            || cells.equals(header.cells())
            || cells.get(0).startsWith("# ")) {
          continue;
        }
        Row row = new Row(++number, line, cells);
        check(row);
        if (!action.test(row)) {
          return;
        }
      }
    } catch (CsvParseException e) {
      throw new InputException(
          "cannot read the row after line "
              + line
              + "; look there for a quotation mark that is not closed",
          e);
    }
  }

  private void check(Row row) {
    Cancellation.check();
    int width = header.cells().size();
    if (row.number() > Limits.RECORDS_PER_LAYER) {
      throw new InputException(
          "the file has more than the limit of "
              + Limits.RECORDS_PER_LAYER
              + " rows; split it by field");
    }
    for (int column = 0; column < row.cells().size(); column++) {
      String cell = row.cells().get(column);
      if (column >= width && !trim(cell).isEmpty()) {
        throw new InputException(
            row.place()
                + " has "
                + row.cells().size()
                + " cells, but the header has "
                + width
                + "; put quotation marks around a value that holds the separator");
      }
      // An open quotation mark takes in every row below it, which would otherwise vanish.
      if (cell.indexOf('\n') >= 0
          && cell.lines()
              .anyMatch(
                  part ->
                      part.chars().filter(c -> c == separator).count() >= Math.max(2, width - 1))) {
        throw new InputException(
            row.place() + " has a quotation mark that is not closed; close or remove it");
      }
    }
  }
}
