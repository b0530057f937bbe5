package org.windrow.ingest.format;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.LazyList;
import org.windrow.text.Decimals;

/** An xlsx workbook, of which one sheet holds the table. */
final class Workbook {
  private static final Pattern DATE_FORMAT = Pattern.compile("(?i)[dyh]|m+:s");
  private static final Pattern LITERAL_IN_FORMAT =
      Pattern.compile("\"[^\"]*\"|\\[[^\\]]{2,}\\]|\\\\.");

  private record Candidate(String sheet, TableTop.Found header) {}

  private Workbook() {}

  static Source open(Upload upload, Map<String, Path> members, Request request) throws IOException {
    for (Map.Entry<String, Path> member : members.entrySet()) {
      if (member.getKey().endsWith(".xml") || member.getKey().endsWith(".rels")) {
        Xml.refuseDoctype(new Upload(member.getKey(), member.getValue()));
      }
    }
    List<Candidate> sheets = new ArrayList<>();
    try (ReadableWorkbook book = book(upload)) {
      for (Sheet sheet : book.getSheets().toList()) {
        TableTop top = new TableTop();
        lines(sheet, top::add);
        top.header(request.isHeader())
            .ifPresent(header -> sheets.add(new Candidate(sheet.getName(), header)));
      }
    }
    if (sheets.isEmpty()) {
      throw InputException.of("format.empty-workbook");
    }
    if (sheets.stream().anyMatch(sheet -> sheet.header().certain())) {
      sheets.removeIf(sheet -> !sheet.header().certain());
    }
    Candidate chosen = request.choose(Request.TABLE, sheets, sheet -> List.of(sheet.sheet()));
    List<String> names = chosen.header().names();
    return new Source(
        "xlsx",
        names,
        action -> {
          int[] number = {0};
          try (ReadableWorkbook book = book(upload)) {
            lines(
                book.findSheet(chosen.sheet()).orElseThrow(),
                (line, cells) ->
                    line <= chosen.header().lastLine()
                        || action.test(
                            new Row(
                                ++number[0],
                                line,
                                new LazyList<>(
                                    names.size(), i -> i < cells.size() ? cells.get(i) : ""),
                                null)));
          }
        });
  }

  private static ReadableWorkbook book(Upload upload) throws IOException {
    return new ReadableWorkbook(upload.file().toFile(), new ReadingOptions(true, true));
  }

  private static void lines(Sheet sheet, TextFile.Lines action) throws IOException {
    try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
      for (Iterator<org.dhatim.fastexcel.reader.Row> each = rows.iterator(); each.hasNext(); ) {
        org.dhatim.fastexcel.reader.Row row = each.next();
        List<String> cells = new LazyList<>(row.getCellCount(), i -> text(row.getCell(i)));
        if (!TextFile.isBlank(cells) && !action.accept(row.getRowNum(), cells)) {
          return;
        }
      }
    }
  }

  /** A date is a number that only its format tells apart. Below 1, it is a time of day. */
  private static String text(@Nullable Cell cell) {
    if (cell == null || cell.getRawValue() == null) {
      return "";
    }
    OptionalDouble number =
        cell.getType() == CellType.STRING
            ? OptionalDouble.empty()
            : Decimals.parse(cell.getRawValue());
    if (number.isEmpty()) {
      return cell.getType() == CellType.STRING ? cell.getText() : cell.getRawValue();
    }
    String format = requireNonNullElse(cell.getDataFormatString(), "");
    if (!DATE_FORMAT.matcher(LITERAL_IN_FORMAT.matcher(format).replaceAll("")).find()) {
      return Decimals.exact(number.getAsDouble());
    }
    LocalDateTime time =
        LocalDateTime.of(1899, 12, 30, 0, 0)
            .plus(Duration.ofMillis(Math.round(number.getAsDouble() * 86_400_000)));
    return (number.getAsDouble() < 1
            ? DateTimeFormatter.ISO_LOCAL_TIME
            : format.matches("(?i).*[hs].*")
                ? DateTimeFormatter.ISO_LOCAL_DATE_TIME
                : DateTimeFormatter.ISO_LOCAL_DATE)
        .format(time);
  }
}
