package org.windrow.ingest.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Dimension;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;

/** The units that a column's rows state: in the cell, as in "9 m", or in a column of units. */
final class CellUnits {
  private static final int ROWS_TO_SETTLE = 200;
  private static final int MOST_UNITS = 20;
  private static final Pattern AFTER_NUMBER =
      Pattern.compile("^([<>≤≥= ]{0,3}[-+\u2212]?[\\d., ]{0,30}\\d) ?([\\p{L}%@'\"′″].{0,29})");
  private static final String UNITS = "(units?|uom|unidade?s?|einheit|unites?|unitofmeasure)\\d*";
  private static final Pattern CONDUCTIVITY = Pattern.compile("(soil)?(ec|ce|cond|leit).*");
  private static final Pattern NO_RESULT =
      Pattern.compile("temp.*|.*id|no|sample|date|time|notes?");
  private static final Set<String> RESULTS =
      Vocabulary.words("value result reading valor resultado wert ergebnis valeur resultat");

  private final Header header;
  private final ColumnRole role;
  private final LayerKind kind;
  private final int column;
  private final OptionalInt unitColumn;

  /** The first stands for a row that states none. */
  private final List<String> units = new ArrayList<>(List.of(""));

  /** Each row's place in {@link #units}, as far as the last row that states one. */
  private byte[] ofRow = new byte[0];

  private int rows;

  CellUnits(Source source, ColumnChoice choice, ColumnRole role, LayerKind kind) {
    header = source.header();
    this.role = role;
    this.kind = kind;
    column = choice.column(role);
    unitColumn = unitColumn(source, choice);
  }

  /** A column called "Unit" may also number plots or machines, so its cells must bear it out. */
  private OptionalInt unitColumn(Source source, ColumnChoice choice) {
    String stem = Header.plain(header.stem(column));
    Pattern own = Pattern.compile(stem + UNITS + "|" + UNITS + "(de|of)?" + stem);
    int[] called = Stats.where(header.names().size(), i -> own.matcher(plain(i)).matches());
    if (called.length > 0 && !stem.isEmpty()) {
      return OptionalInt.of(called[0]);
    }
    Pattern any = Pattern.compile("(rate|yield|value|result)?" + UNITS);
    int[] bare = Stats.where(header.names().size(), i -> any.matcher(plain(i)).matches());
    int next = column + 1;
    boolean isValue = choice.valueSource().equals(Optional.of(role));
    boolean stated = HeaderUnit.known(header.names().get(column), this::suits).isPresent();
    // Beside a header that has a unit, one of another kind is a total's or another column's.
    if (Arrays.stream(bare).anyMatch(i -> i == next)) {
      return holding(source, next, isValue && !stated ? this::isUnit : this::suits);
    }
    if (!isValue || stated) {
      return OptionalInt.empty();
    }
    if (bare.length == 1) {
      if (!isSoil()) {
        return holding(source, bare[0], text -> suits(text) || isOnAnArea(text));
      }
      if (CONDUCTIVITY.matcher(stem).matches()) {
        return holding(source, bare[0], SoilUnits::isConductivity);
      }
      // Further off, it may be that of another of a laboratory's results.
      boolean free =
          RESULTS.contains(stem)
              || bare[0] == 0
              || choice.columns().containsValue(bare[0] - 1)
              || NO_RESULT.matcher(plain(bare[0] - 1)).matches();
      return free && !stem.equals("ph")
          ? holding(source, bare[0], this::isUnit)
          : OptionalInt.empty();
    }
    // Under any other name, the next column must hold units that we know.
    return next < header.names().size() && !source.hasShapes()
        ? holding(source, next, text -> text.length() > 2 && suits(text))
        : OptionalInt.empty();
  }

  private static boolean isOnAnArea(String unit) {
    return unit.matches("(?i).+/ ?(ha|a|ac|acre)");
  }

  private String plain(int other) {
    return Header.plain(header.names().get(other));
  }

  private static OptionalInt holding(Source source, int other, Predicate<String> isUnit) {
    boolean[] found = {false};
    source.rows(
        row -> {
          found[0] = isUnit.test(row.cellOrEmpty(other));
          return !found[0] && row.number() < ROWS_TO_SETTLE;
        });
    return found[0] ? OptionalInt.of(other) : OptionalInt.empty();
  }

  private boolean isSoil() {
    return kind == LayerKind.SOIL || kind == LayerKind.INDEX;
  }

  /** A single letter after a soil test's result is a rating, as in "12 M". */
  private boolean isUnit(String text) {
    return text.matches("(?i)(?!n/a$).*[\\p{L}@] ?/ ?[\\p{L}\\d].*")
        || (isSoil()
            ? SoilUnits.isKnown(text)
                || (text.length() > 1 && Units.read(text).dimension() != Dimension.OTHER)
            : Units.isKnown(role, text) || Units.read(text).dimension() != Dimension.OTHER);
  }

  /** Notes the next row's unit, and gives the row with a bare number in the cell. */
  Row bare(Row row) {
    rows++;
    if (column >= row.cells().size()
        || (unitColumn.isEmpty() && !mayHaveUnit(row.cells().get(column)))) {
      return row;
    }
    String cell = row.cell(column);
    if (DecimalMark.isMissing(cell)) {
      return row;
    }
    if (mayHaveUnit(cell)) {
      Matcher parts = AFTER_NUMBER.matcher(cell);
      if (parts.matches() && (units.contains(parts.group(2)) || isUnit(parts.group(2)))) {
        note(parts.group(2));
        List<String> cells = new ArrayList<>(row.cells());
        cells.set(column, parts.group(1));
        return new Row(row.number(), row.line(), cells, row.shape());
      }
    }
    unitColumn.ifPresent(other -> note(row.cellOrEmpty(other)));
    return row;
  }

  /** A cell without whatever follows its number. */
  static String without(String cell) {
    return mayHaveUnit(cell) ? AFTER_NUMBER.matcher(cell).replaceFirst("$1") : cell;
  }

  private static boolean mayHaveUnit(String cell) {
    return !cell.isEmpty()
        && (!Character.isDigit(cell.charAt(cell.length() - 1)) || cell.indexOf('/') > 0);
  }

  private void note(String unit) {
    if (DecimalMark.isMissing(unit)) {
      return;
    }
    if (!units.contains(unit)) {
      if (units.size() > MOST_UNITS) {
        throw mixed(units.subList(1, units.size()));
      }
      units.add(unit);
    }
    if (ofRow.length < rows) {
      ofRow = Arrays.copyOf(ofRow, 2 * rows);
    }
    ofRow[rows - 1] = (byte) units.indexOf(unit);
  }

  /**
   * Brings the values of the kept rows to one unit, and gives it. Empty if no row states one.
   *
   * @param given the user's unit, which stands for bare numbers and for a unit that is not known
   */
  Optional<String> unify(
      double[] values, int[] kept, @Nullable String given, @Nullable String crop) {
    if (ofRow.length == 0) {
      return Optional.empty();
    }
    int[] unitOf = Arrays.stream(kept).map(i -> i < ofRow.length ? ofRow[i] : 0).toArray();
    // A zero is the same in every unit, so it needs none.
    List<String> found =
        IntStream.range(0, values.length)
            .filter(i -> Math.abs(values[i]) > 0)
            .map(i -> unitOf[i])
            .distinct()
            .mapToObj(units::get)
            .toList();
    List<String> stated = found.stream().filter(unit -> !unit.isEmpty()).toList();
    if (stated.isEmpty()) {
      return Optional.empty();
    }
    String first = stated.get(0);
    boolean alike = stated.stream().allMatch(unit -> factor(unit, first, crop) == 1);
    Optional<String> ofColumn =
        Optional.ofNullable(given)
            .or(() -> HeaderUnit.known(header.names().get(column), this::suits));
    if (alike
        && (ofColumn.isEmpty()
            || (!found.contains("") && !isSoil())
            || (given != null && Double.isNaN(factor(first, given, crop))))) {
      return Optional.of(first);
    }
    String target = ofColumn.orElse(first);
    if (stated.stream().anyMatch(unit -> Double.isNaN(factor(unit, target, crop)))) {
      throw mixed(Stream.concat(ofColumn.stream(), stated.stream()).distinct().toList());
    }
    // Soil values stay in the file's unit, so where it has several the user picks one.
    if (ofColumn.isEmpty() && (isSoil() || found.contains(""))) {
      String name = header.names().get(column);
      throw InputException.of(
              "reading.several-units", "column", name, "units", stated, "key", role.key())
          .asking(stated, "units", role.key());
    }
    double[] factors =
        units.stream()
            .mapToDouble(unit -> stated.contains(unit) ? factor(unit, target, crop) : 1)
            .toArray();
    Arrays.setAll(values, i -> values[i] * factors[unitOf[i]]);
    return Optional.of(target);
  }

  private boolean suits(String unit) {
    return kind == LayerKind.YIELD
        ? Units.isKnown(role, unit)
        : Units.read(unit).isRate() || (isSoil() && SoilUnits.isKnown(unit));
  }

  /** NaN where one does not convert to the other. */
  private double factor(String from, String to, @Nullable String crop) {
    if (Units.label(from).equals(Units.label(to))) {
      return 1;
    }
    if (kind == LayerKind.YIELD && suits(from) && suits(to)) {
      return Units.factor(role, from, crop) / Units.factor(role, to, crop);
    }
    Unit own = Units.read(from);
    Unit other = Units.read(to);
    return own.convertsTo(other) && !own.isInBushels() && !other.isInBushels()
        ? own.factorTo(other, null) * Units.multiple(from) / Units.multiple(to)
        : SoilUnits.factor(from, to);
  }

  private InputException mixed(List<String> found) {
    String name = header.names().get(column);
    InputException fault =
        InputException.of("reading.unlike-units", "column", name, "units", found);
    unitColumn.ifPresent(other -> fault.asking(found, "where", header.names().get(other)));
    return fault;
  }
}
