package org.windrow.ingest.format;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellAddress;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;
import org.windrow.text.Decimals;

/** A row of a sheet, with each cell as its user sees it but with every digit. */
final class SheetRow extends TypedCells {
  private static final Pattern OVER_A_COLUMN =
      Pattern.compile(
          "(?:SUM|AVERAGE|SUBTOTAL|MEDIAN|MIN|MAX|STDEV[.A-Z]*)"
              + "\\((?:\\d+,)?\\$?([A-Z]+)\\$?\\d+:\\$?\\1\\$?\\d+\\)");

  /** What a number is, which only its format tells. */
  private enum Shown {
    NUMBER,
    PERCENT,
    DATE,
    DATE_AND_TIME
  }

  /** A workbook's number formats, and the day from which it counts. */
  static final class Styles {
    private static final Pattern LITERAL =
        Pattern.compile("\"[^\"]*+\"|\\[[^\\]]{2,}+\\]|[\\\\_*].");

    /** Built-in formats of East Asian dates, which a workbook gives only by number. */
    private static final Pattern ASIAN_DATE = Pattern.compile("2[7-9]|3[0-6]|5[0-8]");

    private final LocalDateTime dayZero;
    private final Map<Integer, Shown> known = new HashMap<>();

    Styles(boolean from1904) {
      dayZero =
          from1904 ? LocalDateTime.of(1904, 1, 1, 0, 0) : LocalDateTime.of(1899, 12, 30, 0, 0);
    }

    private Shown of(Cell cell) {
      Integer id = cell.getDataFormatId();
      return id == null
          ? Shown.NUMBER
          : known.computeIfAbsent(id, first -> shown(id, cell.getDataFormatString()));
    }

    private static Shown shown(int id, @Nullable String format) {
      if (format == null) {
        return ASIAN_DATE.matcher(String.valueOf(id)).matches() ? Shown.DATE : Shown.NUMBER;
      }
      // No spreadsheet allows a longer format.
      String codes =
          LITERAL.matcher(format.substring(0, Math.min(255, format.length()))).replaceAll("");
      if (codes.matches("(?is).*(h|m+:?s).*")) {
        return Shown.DATE_AND_TIME;
      }
      return codes.matches("(?is).*[dy].*")
          ? Shown.DATE
          : codes.contains("%") ? Shown.PERCENT : Shown.NUMBER;
    }
  }

  private final List<@Nullable Cell> cells;
  private final int size;
  private final Styles styles;

  SheetRow(List<@Nullable Cell> cells, int size, Styles styles) {
    this.cells = cells;
    this.size = size;
    this.styles = styles;
  }

  @Override
  public int size() {
    return size;
  }

  private @Nullable Cell cell(int column) {
    return Objects.checkIndex(column, size) < cells.size() ? cells.get(column) : null;
  }

  @Override
  public boolean isNumber(int column) {
    Cell cell = cell(column);
    return cell != null && cell.getValue() instanceof BigDecimal;
  }

  @Override
  public String get(int column) {
    Cell cell = cell(column);
    if (cell == null) {
      return "";
    }
    String raw = requireNonNullElse(cell.getRawValue(), "");
    OptionalDouble stored = isNumber(column) ? Decimals.parse(raw) : OptionalDouble.empty();
    if (stored.isEmpty()) {
      return raw;
    }
    double number = stored.getAsDouble();
    return switch (styles.of(cell)) {
      case NUMBER -> Decimals.exact(number);
      case PERCENT -> Decimals.exact(Decimals.significant(100 * number, 15));
      case DATE -> time(number, DateTimeFormatter.ISO_LOCAL_DATE);
      case DATE_AND_TIME -> time(number, DateTimeFormatter.ISO_LOCAL_DATE_TIME);
    };
  }

  /** Below 1, it is a time of day. */
  private String time(double days, DateTimeFormatter form) {
    return (days < 1 ? DateTimeFormatter.ISO_LOCAL_TIME : form)
        .format(styles.dayZero.plus(Duration.ofMillis(Math.round(days * 86_400_000))));
  }

  /**
   * Whether a formula in it sums up its own column, as a row of totals does with or without a
   * label.
   */
  boolean sumsUp() {
    for (Cell cell : cells) {
      if (cell != null && cell.getType() == CellType.FORMULA && cell.getFormula() != null) {
        Matcher sum = OVER_A_COLUMN.matcher(cell.getFormula());
        if (sum.matches()
            && new CellAddress(sum.group(1) + "1").getColumn() == cell.getColumnIndex()) {
          return true;
        }
      }
    }
    return false;
  }
}
