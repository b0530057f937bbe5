package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;

/** What a boundary file's cells, or its KML folders, call a shape. */
enum ShapeRole {
  /** It comes first, since a field may have any name. */
  FIELD(Header.plain(Source.FIELD_OUTLINE)),
  OBSTACLE("(obstacle|obstaculo|hindernis|exclusion|exclusao|ausschluss)(s|se|zone|area)?"),
  HEADLAND("(headland|vorgewende|cabecera|cabeceira|fourriere)s?"),

  /** The ground that a guidance program painted as the machine went. */
  WORKED(
      "worked(areas?)?|(covered|applied|sprayed|treated)areas?|(as)?applied(map|coverage)|coverage(s|areas?|map)?|sections"
          + "|bearbeitet(eflachen?|eflaechen?)?|(area|superficie)s?(trabajad|trabalhad|aplicad|cubiert)as?|coberturas?|(zone|surface)s?travaillees?"),

  /** Ground of the field, which is no hole if it lies in one. */
  PART(
      "(trial|plot|strip|zone|treatment|ensayo|ensaio|versuch|essai|franja|faixa|zona|ambiente|parcela|parzelle)(s|e|area|plot)?"),
  UNNAMED("");

  private static final int LONGEST_NAME = 30;
  private static final Pattern OF_HOLES = Pattern.compile(".*(inner|interior|innen|hole|island).*");

  private final Pattern words;

  ShapeRole(String words) {
    this.words = Pattern.compile("(" + words + ")\\d*");
  }

  /** Gives a row's label: its role and then its folder. */
  static Function<Row, String> labeller(Header header) {
    int folder = header.names().indexOf(Source.FOLDER);
    Map<String, String> shared = new HashMap<>();
    return row -> {
      String name = folder < 0 ? "" : row.cell(folder);
      // A folder of holes goes with whichever holds their fields.
      return shared.computeIfAbsent(
          of(row) + " " + (OF_HOLES.matcher(Header.plain(name)).matches() ? "" : name),
          label -> label);
    };
  }

  static ShapeRole of(String label) {
    return valueOf(label.substring(0, label.indexOf(' ')));
  }

  static String folder(String label) {
    return label.substring(label.indexOf(' ') + 1);
  }

  private static ShapeRole of(Row row) {
    List<String> words =
        row.cells().stream()
            .filter(cell -> cell.length() <= LONGEST_NAME)
            .map(Header::plain)
            .toList();
    return Arrays.stream(values())
        .filter(role -> words.stream().anyMatch(role.words.asMatchPredicate()))
        .findFirst()
        .orElse(UNNAMED);
  }
}
