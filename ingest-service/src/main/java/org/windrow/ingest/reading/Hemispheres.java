package org.windrow.ingest.reading;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.model.input.InputException;

/**
 * The side of the equator or of Greenwich, where a file gives it apart from the degrees: in a
 * column of compass letters, or in the coordinate's name.
 */
final class Hemispheres {
  private static final int ROWS_TO_SETTLE = 20;
  private static final int MOST_ROWS = 5000;

  /** West in Spanish, Portuguese and French, and east in German. */
  private static final String AMBIGUOUS = "o";

  private enum Axis {
    LONGITUDE(
        "e east este leste l ost est ne se",
        "w west oeste ouest nw sw",
        "ew|we|eastwest|ewindicator|(lon|long|longitude|x)(dir|direction|ref|hem|hemi|hemisphere|ew)"
            + "|(dir|hem|hemi|hemisphere)(lon|long|longitude|x)"),
    LATITUDE(
        "n north norte nord ne nw",
        "s south sur sul sud sued se sw",
        "ns|northsouth|nsindicator|(lat|latitude|y)(dir|direction|ref|hem|hemi|hemisphere|ns)"
            + "|(dir|hem|hemi|hemisphere)(lat|latitude|y)");

    private final String positive;
    private final String negative;
    private final String columns;

    Axis(String positive, String negative, String columns) {
      this.positive = positive;
      this.negative = negative;
      this.columns = columns + "|hem|hemi|hemisphere|hemisferio";
    }

    /** 1 or -1, and 0 for any other word. */
    int sign(String word) {
      return Vocabulary.words(negative).contains(word)
          ? -1
          : Vocabulary.words(positive).contains(word) ? 1 : 0;
    }
  }

  /** One coordinate's column of letters, or -1, and its sign where a row has no letter. */
  private static final class Side {
    final Map<String, Integer> signs = new HashMap<>();
    int column = -1;
    int usual;
  }

  private final Header header;
  private final Map<Axis, Side> sides = new EnumMap<>(Axis.class);

  Hemispheres(Source source, int x, int y) {
    header = source.header();
    List<Row> rows = new ArrayList<>();
    source.rows(
        row -> {
          if (row.cellOrEmpty(x).matches(".*[1-9].*")) {
            rows.add(row);
          }
          return rows.size() < ROWS_TO_SETTLE && row.number() < MOST_ROWS;
        });
    Map<Axis, Integer> coordinates = Map.of(Axis.LONGITUDE, x, Axis.LATITUDE, y);
    // Letters beside one coordinate alone may be a heading, but not if the other has them too.
    OptionalInt offset =
        IntStream.of(1, -1, 2, -2)
            .filter(
                step ->
                    holdsLetters(rows, x + step, Axis.LONGITUDE)
                        && holdsLetters(rows, y + step, Axis.LATITUDE))
            .findFirst();
    for (Axis axis : Axis.values()) {
      int own = coordinates.getOrDefault(axis, x);
      Side side = new Side();
      side.column =
          IntStream.concat(
                  IntStream.range(0, header.names().size())
                      .filter(i -> Header.plain(header.names().get(i)).matches(axis.columns)),
                  IntStream.concat(
                      offset.stream().map(step -> own + step),
                      IntStream.of(own + 1).filter(next -> belongsToLast(next))))
              .filter(column -> holdsLetters(rows, column, axis))
              .findFirst()
              .orElse(-1);
      side.usual =
          side.column >= 0
              ? words(rows, side.column).mapToInt(axis::sign).findFirst().orElse(0)
              : axis.sign(Header.plain(suffix(header.names().get(own))));
      sides.put(axis, side);
    }
  }

  /** As in "Longitude (°W)". */
  private static String suffix(String name) {
    Matcher last = Pattern.compile("(?i)l[ao].*\\P{L}(\\p{L}+)\\P{L}*").matcher(name);
    return last.matches() ? last.group(1) : "";
  }

  /** It has no name, or its own letter, or that of the coordinate before it and more. */
  private boolean belongsToLast(int column) {
    return column < header.names().size()
        && Header.plain(header.names().get(column))
            .matches("|[nsew]|column\\d+|" + Header.plain(header.stem(column - 1)) + ".+");
  }

  private boolean holdsLetters(List<Row> rows, int column, Axis axis) {
    return column >= 0
        && column < header.names().size()
        && words(rows, column).findAny().isPresent()
        && words(rows, column)
            .allMatch(
                word -> axis.sign(word) != 0 || (axis == Axis.LONGITUDE && word.equals(AMBIGUOUS)));
  }

  private static Stream<String> words(List<Row> rows, int column) {
    return rows.stream()
        .map(row -> row.cellOrEmpty(column))
        .filter(cell -> !DecimalMark.isMissing(cell))
        .map(Header::plain);
  }

  /** Whether the file gives the side of either coordinate. */
  boolean areStated() {
    return sides.values().stream().anyMatch(side -> side.column >= 0 || side.usual != 0);
  }

  /** A coordinate with its sign. One that has a minus keeps it. */
  double signed(double degrees, Row row, boolean longitude) {
    Axis axis = longitude ? Axis.LONGITUDE : Axis.LATITUDE;
    Side side = Objects.requireNonNull(sides.get(axis));
    int sign = 0;
    if (side.column >= 0 && degrees > 0) {
      String cell = row.cellOrEmpty(side.column);
      if (cell.equalsIgnoreCase(AMBIGUOUS)) {
        throw InputException.of("reading.letter-o", "column", header.names().get(side.column));
      }
      sign = side.signs.computeIfAbsent(cell, text -> axis.sign(Header.plain(text)));
    }
    return (sign == 0 ? side.usual : sign) < 0 ? -Math.abs(degrees) : degrees;
  }
}
