package org.windrow.ingest.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.UserText;
import org.windrow.model.runtime.Cancellation;

/**
 * A text file in a known encoding, read as a stream of separated cells.
 *
 * @param named whether the user gave the encoding
 */
record TextFile(Upload upload, Charset charset, boolean named) {
  static final int HEAD_CHARACTERS = 4096;

  /** The columns whose cells may be as long as a line. */
  private static final Pattern OF_SHAPES = Pattern.compile("(?i)wk[tb]|geo|shape|pol[iyí]|bound");

  /** Takes a line, and says whether to go on. */
  interface Lines {
    boolean accept(long line, List<String> cells);
  }

  static TextFile decoded(Upload upload, @Nullable String encoding) throws IOException {
    try (InputStream in = upload.open()) {
      return new TextFile(
          upload,
          encoding == null ? UserText.charset(in) : Charset.forName(encoding),
          encoding != null);
    }
  }

  /** Refuses a table with too many lines, or too long a one, before any is parsed. */
  TextFile withinLimits() throws IOException {
    try (InputStream in = upload.open()) {
      byte[] piece = new byte[1 << 16];
      long rows = 0;
      long feeds = 0;
      long returns = 0;
      long length = 0;
      boolean blank = true;
      for (int count = in.read(piece); count >= 0; count = in.read(piece)) {
        int start = 0;
        for (int at = 0; at < count; at++) {
          byte next = piece[at];
          if (next > ' ') {
            blank = false;
          } else if (next == '\n' || next == '\r') {
            requireShortLine(length + at - start, Math.max(feeds, returns) + 1);
            length = 0;
            start = at + 1;
            feeds += next == '\n' ? 1 : 0;
            returns += next == '\r' ? 1 : 0;
            rows += blank ? 0 : 1;
            blank = true;
          }
        }
        length += count - start;
        requireShortLine(length, Math.max(feeds, returns) + 1);
        Row.requireFewRows(rows - TableTop.LINES);
        if (Math.max(feeds, returns) > TextLimits.LINES) {
          throw InputException.of("tabular.too-many-lines", "most", TextLimits.LINES);
        }
      }
    }
    return this;
  }

  private static void requireShortLine(long bytes, long line) {
    if (bytes > TextLimits.LINE) {
      throw InputException.of("tabular.long-line", "line", line, "most", TextLimits.LINE);
    }
  }

  /** The text after any byte-order mark. It must be valid in an encoding that the user named. */
  Reader reader() throws IOException {
    CodingErrorAction onFault = named ? CodingErrorAction.REPORT : CodingErrorAction.REPLACE;
    PushbackReader reader =
        new PushbackReader(
            new InputStreamReader(
                upload.open(),
                charset.newDecoder().onMalformedInput(onFault).onUnmappableCharacter(onFault)));
    try {
      int first = reader.read();
      if (first >= 0 && first != '\uFEFF') {
        reader.unread(first);
      }
      return reader;
    } catch (IOException e) {
      reader.close();
      throw unlessMisnamed(e);
    }
  }

  String head() throws IOException {
    try (Reader text = reader()) {
      char[] head = new char[HEAD_CHARACTERS];
      return new String(head, 0, Math.max(0, text.read(head)));
    } catch (IOException e) {
      throw unlessMisnamed(e);
    }
  }

  private IOException unlessMisnamed(IOException fault) {
    if (fault instanceof CharacterCodingException) {
      throw InputException.of("common.not-in-encoding", "encoding", charset.name())
          .about("encoding");
    }
    return fault;
  }

  /** Passes on every line that is not empty, though its cells may be. */
  void lines(char separator, Lines action) throws IOException {
    long line = 0;
    try (CsvReader<CsvRecord> records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .trimWhitespacesAroundQuotes(separator > ' ')
            .build(
                CsvRecordHandler.of(
                    limits ->
                        limits
                            .maxFields(TextLimits.CELLS_IN_A_ROW)
                            .maxFieldSize(TextLimits.LINE)
                            .maxRecordSize(TextLimits.LINE)),
                reader())) {
      for (CsvRecord record : records) {
        Cancellation.check();
        line = record.getStartingLineNumber();
        List<String> cells =
            separator == ' '
                ? record.getFields().stream().filter(cell -> !cell.isEmpty()).toList()
                : record.getFields();
        if (!action.accept(line, cells)) {
          return;
        }
      }
    } catch (CsvParseException e) {
      throw new InputException(
          Fact.of(
              "tabular.unreadable-row",
              "line",
              line,
              "cells",
              TextLimits.CELLS_IN_A_ROW,
              "most",
              TextLimits.LINE),
          e);
    } catch (UncheckedIOException e) {
      throw unlessMisnamed(requireNonNull(e.getCause()));
    }
  }

  /** The rows below a line, each checked against the table's width. */
  Source table(String format, List<String> names, char separator, long headerLine) {
    Source source =
        new Source(format, names, action -> rows(names, separator, headerLine, action))
            .asText(charset, separator);
    if (!named && !Set.of(UTF_8, UTF_16LE, UTF_16BE).contains(charset)) {
      source.notes().add(Fact.of("format.encoding-assumed", "encoding", charset.name()));
    }
    return source;
  }

  private void rows(List<String> names, char separator, long headerLine, Predicate<Row> action)
      throws IOException {
    TableBody body = new TableBody(names, headerLine);
    Row[] lastTwo = new Row[2];
    boolean[] finished = {true};
    lines(
        separator,
        (line, cells) -> {
          if (!body.takes(line, cells)) {
            return true;
          }
          lastTwo[0] = lastTwo[1];
          lastTwo[1] = new Row(body.rows(), line, cells, null);
          check(lastTwo[1], names, separator);
          finished[0] = action.test(lastTwo[1]);
          return finished[0];
        });
    if (finished[0]
        && lastTwo[0] != null
        && lastTwo[1].cells().size() < Math.min(names.size(), lastTwo[0].cells().size())
        && !endsWithLineBreak()) {
      throw InputException.of("format.truncated-row", "row", lastTwo[1].place());
    }
  }

  private boolean endsWithLineBreak() throws IOException {
    try (InputStream in = upload.open()) {
      in.skipNBytes(Files.size(upload.file()) - 2);
      return new String(in.readAllBytes(), ISO_8859_1)
          .chars()
          .anyMatch(last -> last == '\n' || last == '\r');
    }
  }

  private static void check(Row row, List<String> names, char separator) {
    int width = names.size();
    List<String> cells = row.cells();
    for (int column = 0; column < cells.size(); column++) {
      String cell = cells.get(column);
      if (column >= width && !Row.trim(cell).isEmpty()) {
        throw InputException.of(
            "format.long-row", "row", row.place(), "cells", cells.size(), "width", width);
      }
      // An open quotation mark takes in every row below it, which would otherwise vanish.
      if (cell.length() >= width
          && cell.indexOf('\n') >= 0
          && cell.lines()
              .anyMatch(
                  part ->
                      part.chars().filter(c -> c == separator).count() >= Math.max(2, width - 1))) {
        throw InputException.of("format.open-quote", "row", row.place());
      }
      if (cell.length() > TextLimits.CELL_CHARACTERS
          && column < width
          && !OF_SHAPES.matcher(names.get(column)).find()) {
        throw InputException.of(
            "tabular.long-cell", "place", row.place(), "most", TextLimits.CELL_CHARACTERS);
      }
    }
  }
}
