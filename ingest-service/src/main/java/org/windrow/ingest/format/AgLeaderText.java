package org.windrow.ingest.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.windrow.model.input.Limits;
import org.windrow.text.Decimals;

/** Ag Leader's Advanced export: a table with no header, in pounds and inches. */
final class AgLeaderText implements Format {
  private static final Pattern RECORD =
      Pattern.compile(
          "-?\\d{1,3}[.,]\\d+([,;\\x09])-?\\d{1,2}[.,]\\d+\\1"
              + "(?:[-+\\d.eE]+(?:(?!\\1),\\d+)?\\1){9}.*");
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

  private record Start(int titleLines, char separator) {}

  @Override
  public boolean recognises(String head) {
    return start(head).isPresent();
  }

  /** The first line that is wide enough to be a record must be one, and not a header. */
  private static Optional<Start> start(String head) {
    List<String> lines = head.replaceAll("[\\x00\" \\x80-\\xFF]", "").lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).chars().filter(c -> ",;\t".indexOf(c) >= 0).count() >= NAMES.size() - 1) {
        Matcher match = RECORD.matcher(lines.get(i));
        return match.matches() && hasLabels(lines.get(i), match.group(1))
            ? Optional.of(new Start(i, match.group(1).charAt(0)))
            : Optional.empty();
      }
    }
    return Optional.empty();
  }

  /** Other loggers write as many numbers, but no field, load and crop after them. */
  private static boolean hasLabels(String record, String separator) {
    return Arrays.stream(record.split(separator, -1))
        .limit(NAMES.size())
        .skip(NAMES.indexOf("field"))
        .anyMatch(cell -> cell.chars().anyMatch(Character::isLetter) && !TableTop.isNumber(cell));
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    TextFile text = TextFile.decoded(upload, request.encoding()).withinLimits();
    Start start = start(upload.head()).orElseThrow();
    List<String> names = new ArrayList<>(NAMES);
    String[] firstSerial = {"0"};
    text.lines(
        start.separator(),
        (line, cells) -> {
          if (line <= start.titleLines() || TableBody.firstFilled(cells) < 0) {
            return true;
          }
          while (names.size() < Math.min(cells.size(), Limits.COLUMNS)) {
            names.add(TableTop.nameByPlace(names.size()));
          }
          firstSerial[0] = new Row(1, line, cells, null).cell(SERIAL);
          return firstSerial[0].equals("0");
        });
    Source table = text.table("", names, start.separator(), start.titleLines());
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
        .asText(text.charset(), start.separator());
  }
}
