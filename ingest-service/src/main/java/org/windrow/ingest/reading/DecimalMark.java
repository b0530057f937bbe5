package org.windrow.ingest.reading;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.windrow.text.Decimals;

/** The two ways to write a number. Each allows the other's mark, or a space, between thousands. */
enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  private static final Pattern MISSING = Pattern.compile("(?i)|na|n/a|#n/a|nan|null|none|-|\\.");

  private final char mark;
  private final String grouping;
  private final Pattern grouped;

  DecimalMark(char mark, char other) {
    this.mark = mark;
    grouping = "[" + other + " '\u2019\u00A0\u202F]";
    grouped =
        Pattern.compile("[+-]?[1-9]\\d{0,2}(?:" + grouping + "\\d{3}){1,6}(?:[" + mark + "]\\d*)?");
  }

  static boolean isMissing(String cell) {
    return cell.length() <= 4
        && (cell.isEmpty() || !Character.isDigit(cell.charAt(0)))
        && MISSING.matcher(cell).matches();
  }

  /** The mark under which alone the cell is a number. */
  static Optional<DecimalMark> shownBy(String cell) {
    boolean point = POINT.parse(cell).isPresent();
    return point == COMMA.parse(cell).isPresent()
        ? Optional.empty()
        : Optional.of(point ? POINT : COMMA);
  }

  /** Whether the cell is a different number under each mark, as 1,234 is. */
  static boolean isAmbiguous(String cell) {
    return shownBy(cell).isEmpty() && !POINT.parse(cell).equals(COMMA.parse(cell));
  }

  String symbol() {
    return String.valueOf(mark);
  }

  OptionalDouble parse(String cell) {
    String text = cell.replace('\u2212', '-');
    OptionalDouble plain =
        this == POINT
            ? Decimals.parse(text)
            : text.indexOf('.') >= 0
                ? OptionalDouble.empty()
                : Decimals.parse(text.replace(mark, '.'));
    return plain.isEmpty() && grouped.matcher(text).matches()
        ? Decimals.parse(text.replaceAll(grouping, "").replace(mark, '.'))
        : plain;
  }
}
