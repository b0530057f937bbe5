package org.windrow.ingest.format;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Tells the rows of a table that people laid out from what else stands below its header: blank
 * lines, rules, comments, the header again, and totals. It is given each line once, in order.
 */
final class TableBody {
  private static final Set<String> TOTALS =
      words(
          "total totals totales totaux totais sum suma soma somme summe gesamt subtotal grandtotal"
              + " totalgeneral totalgeral gesamtergebnis");

  /** Each may also be a level of a treatment or a class of zone. */
  private static final Set<String> AVERAGES =
      words(
          "mean means average averages avg grandmean promedio promedios media mediageral mittel"
              + " mittelwert durchschnitt moyenne");

  private static final int SHORTEST_WORD = 3;
  private static final int LONGEST_WORD = 16;

  private final List<String> names;
  private final long headerLine;
  private List<String> first = List.of();
  private List<String> last = List.of();
  private int rows;

  TableBody(List<String> names, long headerLine) {
    this.names = names;
    this.headerLine = headerLine;
  }

  private static Set<String> words(String list) {
    return Set.of(list.split(" ", -1));
  }

  /** How many rows it has taken. */
  int rows() {
    return rows;
  }

  boolean takes(long line, List<String> cells) {
    int start = firstFilled(cells);
    if (line <= headerLine || start < 0 || isRemark(cells, start)) {
      return false;
    }
    first = rows++ == 0 ? cells : first;
    last = cells;
    return true;
  }

  /** The column of the first cell that is not blank; −1 if there is none. */
  static int firstFilled(List<String> cells) {
    for (int column = 0; column < cells.size(); column++) {
      if (!Row.trim(cells.get(column)).isEmpty()) {
        return column;
      }
    }
    return -1;
  }

  private boolean isRemark(List<String> cells, int start) {
    String lead = Row.trim(cells.get(start));
    if ((start == 0 && (lead.startsWith("# ") || lead.equals("```"))) || isHeader(cells, start)) {
      return true;
    }
    // Nearly every row ends here, at little cost.
    if ((lead.length() < SHORTEST_WORD && Character.isLetter(lead.charAt(0)))
        || Character.isDigit(lead.charAt(lead.length() - 1))) {
      return false;
    }
    if (TableTop.isDash(lead)) {
      return cells.stream().map(Row::trim).allMatch(TableTop::isDash);
    }
    if (lead.length() > LONGEST_WORD || lead.equals(cell(last, start))) {
      return false;
    }
    String word = Header.plain(lead);
    return TOTALS.contains(word) || (AVERAGES.contains(word) && isUnlikeTheRows(cells, start));
  }

  private boolean isHeader(List<String> cells, int start) {
    return cell(cells, start).equals(cell(names, start))
        && IntStream.range(0, names.size())
            .allMatch(column -> cell(cells, column).equals(names.get(column)));
  }

  /** Whether its word stands among numbers, or it lacks a label such as the plot's or block's. */
  private boolean isUnlikeTheRows(List<String> cells, int start) {
    return TableTop.isNumber(cell(last, start))
        || IntStream.range(0, names.size())
            .anyMatch(
                column ->
                    cell(cells, column).isEmpty()
                        && !cell(first, column).isEmpty()
                        && !cell(last, column).isEmpty()
                        && IntStream.range(column + 1, names.size())
                            .anyMatch(later -> TableTop.isNumber(cell(cells, later))));
  }

  private static String cell(List<String> cells, int column) {
    return column < cells.size() ? Row.trim(cells.get(column)) : "";
  }
}
