package org.windrow.ingest.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.windrow.model.input.Limits;

/** The first lines of a table that people laid out, among which is its header if it has one. */
final class TableTop {
  static final int LINES = 100;

  /** No name is so long, and the lines are kept. */
  private static final int KEPT_CHARACTERS = 300;

  private static final Pattern NUMBER =
      Pattern.compile("[-+\u2212]?(?:\\d[\\d.,]*+|[.,]\\d++)(?:[eE][-+]?\\d++)?");
  private static final Pattern DATA =
      Pattern.compile("(?i)[-+\u2212.,]?\\d.*|na|nan|null|.*\\([-\\d. ]+ [-\\d.]+[,)].*");
  private static final Pattern UNIT = Pattern.compile("(?i).*[/%°(\\[].*|m|s|ft|deg|ppm|kg|cm");
  private static final Pattern UNIT_ALONE = Pattern.compile("[(\\[].*|[^(\\[]*");

  private record Line(long number, List<String> cells) {
    int count(Predicate<String> kind) {
      return (int) cells.stream().filter(kind).count();
    }

    int filled() {
      return count(cell -> !cell.isEmpty());
    }

    int numbers() {
      return count(TableTop::isNumber);
    }

    /** Up to its last cell that is not blank. */
    int width() {
      int width = cells.size();
      while (cells.get(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  /** How a table's names were come by, from the surest way down. */
  enum Names {
    /** They name a position, or a column that the user named. */
    KNOWN,
    ON_TOP,
    BY_PLACE
  }

  /** Column names, and the last line before the rows. */
  record Found(List<String> names, long lastLine, Names how) {}

  private final List<Line> lines = new ArrayList<>();
  private long characters;

  static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  /** As in a rule below the header, or for a column with no unit. */
  static boolean isDash(String cell) {
    return cell.chars().allMatch(mark -> "-\u2013=".indexOf(mark) >= 0);
  }

  /** The name of a column that has none. */
  static String nameByPlace(int column) {
    return "column " + (column + 1);
  }

  /** Adds a line, and says whether more are wanted. */
  boolean add(long number, List<String> cells) {
    List<String> kept = new ArrayList<>();
    for (String cell : cells) {
      characters += cell.length() + 1;
      String text = Row.trim(cell);
      if (kept.size() < Limits.COLUMNS || (kept.size() == Limits.COLUMNS && !text.isEmpty())) {
        kept.add(text.substring(0, Math.min(text.length(), KEPT_CHARACTERS)));
      }
    }
    if (TableBody.firstFilled(kept) >= 0) {
      lines.add(new Line(number, kept));
    }
    return lines.size() < LINES && characters < 2L * TextLimits.LINE;
  }

  boolean isEmpty() {
    return lines.isEmpty();
  }

  /** The most columns that any line reaches. */
  int width() {
    return lines.stream().mapToInt(Line::width).max().orElse(0);
  }

  /** How many cells of a usual row are numbers. */
  int numbers() {
    return usual(Line::numbers);
  }

  /** The median over the lower half of the lines, which titles do not reach. */
  private int usual(ToIntFunction<Line> measure) {
    int[] sorted = lines.stream().skip(lines.size() / 2).mapToInt(measure).sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
  }

  Optional<Found> header(Predicate<Header> isHeader) {
    int filled = usual(Line::filled);
    int width = usual(Line::width);
    boolean cut = usual(line -> line.cells().size()) > 1;
    Predicate<Line> isNoTitle =
        line -> 2 * line.filled() > filled && line.count(cell -> cell.endsWith(":")) == 0;
    List<Line> known =
        lines.stream()
            .filter(line -> line.cells().size() > 1 && isHeader.test(new Header(line.cells())))
            .toList();
    if (!known.isEmpty()) {
      return Optional.of(
          withNext(known.stream().filter(isNoTitle).findFirst().orElse(known.get(0))));
    }
    return lines.stream()
        .filter(line -> cut && line.filled() > 1)
        .filter(line -> (line.width() >= width && isNoTitle.test(line)) || isRow(line))
        .findFirst()
        .map(
            line ->
                isRow(line)
                    ? new Found(
                        IntStream.range(0, width()).mapToObj(TableTop::nameByPlace).toList(),
                        line.number() - 1,
                        Names.BY_PLACE)
                    : new Found(line.cells(), line.number(), Names.ON_TOP));
  }

  /** A header may name years or depths, but it has few of the numbers that a row has. */
  private boolean isRow(Line line) {
    return line.numbers() >= 2 && 2 * line.numbers() > numbers();
  }

  /** The line below the names may hold their units, or the lower half of a header of two rows. */
  private Found withNext(Line names) {
    int next = lines.indexOf(names) + 1;
    Line below = next < lines.size() ? lines.get(next) : names;
    List<String> added =
        IntStream.range(0, below.cells().size())
            .mapToObj(i -> below.cell(i).equals(names.cell(i)) ? "" : below.cell(i))
            .toList();
    // A cell that is merged over both rows stands in each.
    boolean twoRows =
        !added.equals(below.cells())
            && added.stream().noneMatch(cell -> isData(cell) && !cell.matches("(19|20)\\d\\d"));
    boolean units =
        added.stream().noneMatch(TableTop::isData) && added.stream().anyMatch(TableTop::isUnit);
    if (!twoRows && !units) {
      return new Found(names.cells(), names.number(), Names.KNOWN);
    }
    Header header = new Header(names.cells());
    List<String> joined = new ArrayList<>();
    String group = "";
    for (int i = 0; i < Math.max(names.cells().size(), twoRows ? below.width() : 0); i++) {
      String upper = names.cell(i);
      String lower = i < added.size() && !isDash(added.get(i)) ? added.get(i) : "";
      group = upper.isEmpty() ? group : upper;
      if (lower.isEmpty()) {
        joined.add(upper);
      } else if (twoRows && !(isUnit(lower) && UNIT_ALONE.matcher(lower).matches())) {
        joined.add(isData(lower) ? group + " " + lower : lower);
      } else if (!upper.isEmpty() && header.brackets(i).isPresent()) {
        joined.add(upper);
      } else {
        joined.add(upper + " (" + lower.replaceAll("[()\\[\\]]", "") + ")");
      }
    }
    return new Found(joined, below.number(), Names.KNOWN);
  }

  private static boolean isData(String cell) {
    return DATA.matcher(cell).matches();
  }

  private static boolean isUnit(String cell) {
    return UNIT.matcher(cell).matches();
  }
}
