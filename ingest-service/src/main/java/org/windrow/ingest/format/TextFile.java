package org.windrow.ingest.format;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.Encodings;
import org.windrow.model.input.InputException;

/** A text file in a known encoding, read as a stream of separated cells. */
record TextFile(Upload upload, Charset charset, boolean assumed) {
  private static final Set<String> TOTALS =
      Set.of("total", "totals", "totales", "totaux", "sum", "suma", "soma", "summe", "gesamt");

  /** Takes a line that is not blank, and says whether to go on. */
  interface Lines {
    boolean accept(long line, List<String> cells);
  }

  /** Finds the encoding of a table, and refuses one with too many lines before any is parsed. */
  static TextFile of(Upload upload, @Nullable String named) throws IOException {
    try (InputStream in = upload.open()) {
      long lines = 0;
      boolean blank = true;
      for (byte[] piece = in.readNBytes(1 << 16);
          piece.length > 0;
          piece = in.readNBytes(1 << 16)) {
        for (byte next : piece) {
          if (next > ' ') {
            blank = false;
          } else if (next == '\n' && !blank) {
            lines++;
            blank = true;
          }
        }
        Row.requireFewRows(lines - TableTop.LINES);
      }
    }
    return decoded(upload, named);
  }

  static TextFile decoded(Upload upload, @Nullable String named) throws IOException {
    Charset expected =
        Encodings.expected(upload.head().getBytes(StandardCharsets.ISO_8859_1), named);
    try (Reader in = new InputStreamReader(upload.open(), expected.newDecoder())) {
      in.transferTo(Writer.nullWriter());
      return new TextFile(upload, expected, false);
    } catch (CharacterCodingException e) {
      return new TextFile(upload, Encodings.fallback(expected, named), true);
    }
  }

  Reader reader() throws IOException {
    PushbackReader reader = new PushbackReader(new InputStreamReader(upload.open(), charset));
    int first = reader.read();
    if (first >= 0 && first != '\uFEFF') {
      reader.unread(first);
    }
    return reader;
  }

  void lines(char separator, Lines action) throws IOException {
    long line = 0;
    try (CsvReader<CsvRecord> records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .trimWhitespacesAroundQuotes(separator > ' ')
            .ofCsvRecord(reader())) {
      for (CsvRecord record : records) {
        line = record.getStartingLineNumber();
        List<String> cells =
            separator == ' '
                ? record.getFields().stream().filter(cell -> !cell.isEmpty()).toList()
                : record.getFields();
        if (!isBlank(cells) && !action.accept(line, cells)) {
          return;
        }
      }
    } catch (CsvParseException e) {
      throw new InputException(Fact.of("format.unreadable-row", "line", line), e);
    }
  }

  static boolean isBlank(List<String> cells) {
    for (String cell : cells) {
      if (!Row.trim(cell).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** The rows below a line, each checked against the table's width. */
  Source table(String format, List<String> names, char separator, long headerLine) {
    Source source =
        new Source(
                format,
                names,
                action -> {
                  Row[] lastTwo = new Row[2];
                  boolean[] finished = {true};
                  lines(
                      separator,
                      (line, cells) -> {
                        if (line <= headerLine || cells.equals(names) || isRemark(cells.get(0))) {
                          return true;
                        }
                        lastTwo[0] = lastTwo[1];
                        lastTwo[1] =
                            new Row(
                                lastTwo[0] == null ? 1 : lastTwo[0].number() + 1,
                                line,
                                cells,
                                null);
                        check(lastTwo[1], names.size(), separator);
                        finished[0] = action.test(lastTwo[1]);
                        return finished[0];
                      });
                  if (finished[0]
                      && lastTwo[0] != null
                      && lastTwo[1].cells().size()
                          < Math.min(names.size(), lastTwo[0].cells().size())
                      && !endsWithLineBreak()) {
                    throw InputException.of("format.truncated-row", "row", lastTwo[1].place());
                  }
                })
            .asText(charset, separator);
    if (assumed) {
      source.notes().add(Fact.of("format.encoding-assumed", "encoding", charset.name()));
    }
    return source;
  }

  /** A comment, or a line of totals that someone added below the table. */
  private static boolean isRemark(String firstCell) {
    return firstCell.startsWith("# ")
        || (firstCell.length() >= 3
            && firstCell.length() <= 8
            && TOTALS.contains(Row.trim(firstCell).toLowerCase(Locale.ROOT)));
  }

  private boolean endsWithLineBreak() throws IOException {
    try (InputStream in = upload.open()) {
      in.skipNBytes(Files.size(upload.file()) - 2);
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
          .chars()
          .anyMatch(last -> last == '\n' || last == '\r');
    }
  }

  private static void check(Row row, int width, char separator) {
    for (int column = 0; column < row.cells().size(); column++) {
      String cell = row.cells().get(column);
      if (column >= width && !Row.trim(cell).isEmpty()) {
        throw InputException.of(
            "format.long-row", "row", row.place(), "cells", row.cells().size(), "width", width);
      }
      // An open quotation mark takes in every row below it, which would otherwise vanish.
      if (cell.indexOf('\n') >= 0
          && cell.lines()
              .anyMatch(
                  part ->
                      part.chars().filter(c -> c == separator).count() >= Math.max(2, width - 1))) {
        throw InputException.of("format.open-quote", "row", row.place());
      }
    }
  }
}
