package org.windrow.ingest.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.windrow.model.Decimals;
import org.windrow.model.Limits;

/** Ag Leader's Advanced export: comma-separated, with no header, in pounds and inches. */
final class AgLeaderText implements Format {
  private static final Pattern FIRST_LINE =
      Pattern.compile(
          "\\W{0,5}?(?: *-?\\d{1,3}\\.\\d+ *,){2}(?: *-?[\\d.]+ *,){9}[^,\\n]*,[^,\\n]*,");
  private static final List<String> NAMES =
      List.of(
          "longitude",
          "latitude",
          "massFlow (lb/s)",
          "time",
          "interval (s)",
          "distance (in)",
          "swathWidth (in)",
          "moisture (%)",
          "headerDown",
          "pass",
          "machine",
          "field",
          "load",
          "crop");
  private static final int STATUS = NAMES.indexOf("headerDown");
  private static final int SERIAL = NAMES.indexOf("machine");

  @Override
  public boolean recognises(String head) {
    return FIRST_LINE.matcher(head.replace("\0", "")).lookingAt();
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    TextFile text = TextFile.of(upload, request.encoding());
    List<String> names = new ArrayList<>(NAMES);
    String[] firstSerial = {"0"};
    text.lines(
        ',',
        (line, cells) -> {
          while (names.size() < Math.min(cells.size(), Limits.COLUMNS)) {
            names.add("column " + (names.size() + 1));
          }
          firstSerial[0] = new Row(1, line, cells, null).cell(SERIAL);
          return firstSerial[0].equals("0");
        });
    Source table = text.table("", names, ',', 0);
    return new Source(
            "Ag Leader Advanced",
            names,
            action -> {
              String[] serial = firstSerial.clone();
              table.rows(
                  row -> {
                    // Some monitors write serial 0 while the header is up. Of the status, only the
                    // lowest bit is the header.
                    serial[0] = row.cell(SERIAL).equals("0") ? serial[0] : row.cell(SERIAL);
                    List<String> cells = new ArrayList<>(row.cells());
                    cells.set(SERIAL, serial[0]);
                    cells.set(
                        STATUS,
                        Decimals.exact(Decimals.parse(row.cell(STATUS)).orElse(Double.NaN) % 2));
                    return action.test(new Row(row.number(), row.line(), cells, null));
                  });
            })
        .asText(text.charset(), ',');
  }
}
