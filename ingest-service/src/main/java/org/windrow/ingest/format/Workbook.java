package org.windrow.ingest.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.Cancellation;

/** An xlsx workbook, of which one sheet holds the table. */
final class Workbook {
  private record Candidate(Sheet sheet, TableTop.Found header, List<String> names) {}

  /** Takes a row, and says whether to go on. */
  private interface Rows {
    boolean accept(int line, List<@Nullable Cell> cells);
  }

  private final Upload upload;
  private final WorkbookParts parts;

  private Workbook(Upload upload, WorkbookParts parts) {
    this.upload = upload;
    this.parts = parts;
  }

  static Source open(Upload upload, Map<String, Path> members, Request request) throws IOException {
    Workbook workbook = new Workbook(upload, new WorkbookParts(members));
    Candidate chosen =
        request.choose(
            Request.TABLE, workbook.tables(request), table -> List.of(table.sheet().getName()));
    return new Source("xlsx", chosen.names(), action -> workbook.rows(chosen, action));
  }

  /** The sheets that are surest to hold a table. */
  private List<Candidate> tables(Request request) throws IOException {
    List<Candidate> tables = new ArrayList<>();
    boolean empty = true;
    try (ReadableWorkbook book = book()) {
      SheetRow.Styles styles = new SheetRow.Styles(book.isDate1904());
      for (Sheet sheet : book.getSheets().toList()) {
        MergedCells merged = new MergedCells(parts.sheet(sheet.getId()));
        TableTop top = new TableTop();
        lines(
            sheet,
            (line, cells) -> {
              boolean blank = TableBody.firstFilled(new SheetRow(cells, cells.size(), styles)) < 0;
              merged.fill(line - 1, cells, false);
              return blank || top.add(line, new SheetRow(cells, cells.size(), styles));
            });
        empty &= top.isEmpty();
        top.header(request.isHeader())
            .ifPresent(header -> tables.add(new Candidate(sheet, header, names(header, top))));
      }
    }
    if (tables.isEmpty()) {
      throw InputException.of(empty ? "format.empty-workbook" : "format.no-header");
    }
    if (tables.stream().anyMatch(table -> table.header().how() == TableTop.Names.KNOWN)) {
      tables.removeIf(table -> table.header().how() != TableTop.Names.KNOWN);
    }
    return tables;
  }

  /** Cells that only have a style make a row longer, and a column may have no name. */
  private static List<String> names(TableTop.Found header, TableTop top) {
    return IntStream.range(0, top.width())
        .mapToObj(column -> column < header.names().size() ? header.names().get(column) : "")
        .toList();
  }

  private void rows(Candidate table, Predicate<Row> action) throws IOException {
    MergedCells merged = new MergedCells(parts.sheet(table.sheet().getId()));
    TableBody body = new TableBody(table.names(), table.header().lastLine());
    try (ReadableWorkbook book = book()) {
      SheetRow.Styles styles = new SheetRow.Styles(book.isDate1904());
      lines(
          book.getSheet(table.sheet().getIndex()).orElseThrow(),
          (line, cells) -> {
            SheetRow row = new SheetRow(cells, table.names().size(), styles);
            int first = TableBody.firstFilled(row);
            boolean alone =
                first >= 0 && TableBody.firstFilled(row.subList(first + 1, row.size())) < 0;
            merged.fill(line - 1, cells, true);
            // A heading or a note may be merged across the table.
            return first < 0
                || (alone && merged.spans(first))
                || row.sumsUp()
                || !body.takes(line, row)
                || action.test(new Row(body.rows(), line, row, null));
          });
    }
  }

  private ReadableWorkbook book() throws IOException {
    return new ReadableWorkbook(
        upload.file().toFile(), new ReadingOptions(parts.hasStyles(), true));
  }

  private static void lines(Sheet sheet, Rows action) throws IOException {
    try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
      for (Iterator<org.dhatim.fastexcel.reader.Row> each = rows.iterator(); each.hasNext(); ) {
        Cancellation.check();
        org.dhatim.fastexcel.reader.Row row = each.next();
        int count = row.getCellCount();
        if (count == 0) {
          continue;
        }
        // Either the row or its cells may lack an address, and the library then counts from 0.
        int line = Math.max(row.getRowNum(), row.getCell(count - 1).getAddress().getRow() + 1);
        if (!action.accept(line, new ArrayList<>(row.getCells(0, count)))) {
          return;
        }
      }
    }
  }
}
