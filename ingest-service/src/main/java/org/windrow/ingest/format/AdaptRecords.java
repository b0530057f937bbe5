package org.windrow.ingest.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.windrow.model.runtime.LazyList;
import org.windrow.spatial.geometry.Crs;

/** An ADAPT operation's records, with its variables under the column names that Windrow knows. */
final class AdaptRecords {
  private static final String MACHINE = "machine";

  private final Source records;
  private final Map<String, Function<Row, String>> columns = new LinkedHashMap<>();

  /** {@code products} gives the name for an id. */
  AdaptRecords(Source records, JsonNode operation, Function<JsonNode, String> products) {
    this.records = records;
    List<JsonNode> variables =
        operation
            .path("variables")
            .valueStream()
            .filter(variable -> column(variable) >= 0)
            .toList();
    boolean mixed =
        variables.stream()
                .filter(
                    variable ->
                        AdaptVariable.of(variable).filter(AdaptVariable::isRate).isPresent())
                .map(variable -> variable.path("productId").asText())
                .distinct()
                .count()
            > 1;
    for (JsonNode variable : variables) {
      int column = column(variable);
      Optional<AdaptVariable> known = AdaptVariable.of(variable);
      // With its product in the name, no rate is taken unasked.
      String name = variable.path("definitionCode").asText();
      if (known.isPresent()) {
        AdaptVariable kind = known.get();
        String product =
            mixed && kind.isRate() ? ": " + products.apply(variable.path("productId")) : "";
        name = kind.stem + product + (kind.unit.isEmpty() ? "" : " (" + kind.unit + ")");
      }
      columns.put(
          columns.containsKey(name) ? variable.path("name").asText() + " " + name : name,
          row -> known.isPresent() ? known.get().converted(row.cell(column)) : row.cell(column));
    }
    String machine = operation.at("/deviceConfiguration/deviceId").asText();
    columns.put(MACHINE, row -> machine);
  }

  private int column(JsonNode variable) {
    List<String> names = records.header().names();
    if (variable.has("geoTIFFBandIndex")) {
      return variable.get("geoTIFFBandIndex").asInt() - 1;
    }
    // Version 1 counts the columns, where version 2 names them.
    return variable.has("geoParquetColumnName")
        ? names.indexOf(variable.get("geoParquetColumnName").asText())
        : variable.path("geoParquetColumnIndex").asInt(-1);
  }

  static Source joined(List<AdaptRecords> parts) {
    List<String> names =
        parts.stream().flatMap(part -> part.columns.keySet().stream()).distinct().toList();
    Source source = new Source(Adapt.FORMAT, names, action -> rows(parts, names, action));
    source.notes().addAll(parts.get(0).records.notes());
    return source.withShapes(parts.get(0).records.crs().orElse(Crs.WGS84.name()));
  }

  private static void rows(List<AdaptRecords> parts, List<String> names, Predicate<Row> action) {
    int[] number = {0};
    boolean[] wanted = {true};
    for (int k = 0; k < parts.size() && wanted[0]; k++) {
      AdaptRecords part = parts.get(k);
      List<Function<Row, String>> readers =
          names.stream().map(name -> part.columns.getOrDefault(name, absent -> "")).toList();
      part.records.rows(
          row -> {
            List<String> cells = new LazyList<>(names.size(), i -> readers.get(i).apply(row));
            wanted[0] = action.test(new Row(++number[0], 0, cells, row.shape()));
            return wanted[0];
          });
    }
  }
}
