package org.windrow.ingest.reading;

import static org.windrow.model.InputException.quote;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;

/** Applies {@code where}, and notices when the rows that it keeps span several years. */
final class RowSelection {
  private static final int VALUES_SHOWN = 12;

  private final Header header;
  private final Map<Integer, List<String>> wanted = new TreeMap<>();
  private final Map<Integer, Set<String>> seen = new TreeMap<>();
  private final OptionalInt yearColumn;
  private final Set<String> years = new TreeSet<>();

  RowSelection(Header header, Map<String, List<String>> where) {
    this.header = header;
    where.forEach(
        (name, values) ->
            wanted.put(
                header.require("where", name),
                values.stream().map(RowSelection::comparable).toList()));
    yearColumn =
        Arrays.stream(header.called(List.of("year", "season")))
            .filter(column -> !wanted.containsKey(column))
            .findFirst();
  }

  private static String comparable(String value) {
    OptionalDouble number = Decimals.parse(value.strip());
    return number.isPresent()
        ? Decimals.exact(number.getAsDouble())
        : java.text.Normalizer.normalize(value.strip(), java.text.Normalizer.Form.NFC);
  }

  Set<Integer> columns() {
    return wanted.keySet();
  }

  boolean keeps(DelimitedText.Row row, NumberCells cells) {
    boolean kept = true;
    for (Map.Entry<Integer, List<String>> condition : wanted.entrySet()) {
      String value = cells.label(row, condition.getKey());
      remember(seen.computeIfAbsent(condition.getKey(), column -> new TreeSet<>()), value);
      kept &=
          condition.getValue().contains(value)
              || condition.getValue().contains(row.cell(condition.getKey()));
    }
    if (kept && yearColumn.isPresent() && yearColumn.getAsInt() < row.cells().size()) {
      remember(years, row.cell(yearColumn.getAsInt()));
    }
    return kept;
  }

  private static void remember(Set<String> values, String value) {
    if (values.size() < VALUES_SHOWN && !value.isEmpty()) {
      values.add(value);
    }
  }

  InputException nothingKept() {
    return new InputException(
        seen.isEmpty()
            ? "the file has a header but no rows"
            : "no row matches 'where'; "
                + seen.entrySet().stream()
                    .map(
                        column ->
                            quote(header.names().get(column.getKey()))
                                + " has "
                                + quote(column.getValue()))
                    .collect(Collectors.joining(", and ")));
  }

  Optional<String> severalYears() {
    return years.size() < 2
        ? Optional.empty()
        : Optional.of(
            "the column "
                + quote(header.names().get(yearColumn.orElseThrow()))
                + " holds several seasons ("
                + quote(years)
                + "); choose one with 'where'");
  }
}
