package org.windrow.ingest.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.windrow.model.runtime.LazyList;
import org.windrow.spatial.geometry.Crs;
import org.windrow.text.Decimals;

/** An ADAPT operation's records, with its variables under the column names that Windrow knows. */
final class AdaptRecords {
  private static final double MOST_OF_ITS_OWN_WIDTH = 1.2;

  private final Source records;
  private final Map<String, Function<Row, String>> columns = new LinkedHashMap<>();
  private final Optional<HeaderSections> sections;

  AdaptRecords(
      AdaptOperation operation, AdaptCatalog catalog, String machine, Request.Purpose purpose) {
    records = operation.records();
    List<JsonNode> variables =
        operation
            .json
            .path("variables")
            .valueStream()
            .filter(variable -> operation.column(variable) >= 0)
            .toList();
    Set<AdaptVariable> read = AdaptVariable.read(variables);
    boolean mixed =
        variables.stream()
                .filter(
                    variable ->
                        AdaptVariable.of(variable).filter(AdaptVariable::isRate).isPresent())
                .map(variable -> variable.path("productId").asText())
                .distinct()
                .count()
            > 1;
    int time = operation.timeColumn();
    if (time >= 0) {
      columns.put(AdaptVariable.TIME.stem, row -> row.cell(time));
    } else if (!operation.ordered) {
      operation
          .span()
          .ifPresent(span -> columns.put(AdaptVariable.TIME.stem, row -> span.firstDay()));
    }
    for (JsonNode variable :
        variables.stream().filter(each -> operation.column(each) != time).toList()) {
      int column = operation.column(variable);
      Optional<AdaptVariable> known = AdaptVariable.of(variable).filter(read::contains);
      // With its product in the name, no rate is taken unasked.
      String name =
          known
              .map(
                  kind ->
                      kind.column(
                          kind.isRate() && operation.ordered && purpose == Request.Purpose.DESIGN
                              ? AdaptVariable.TARGET_MASS.stem
                              : kind.stem,
                          mixed && kind.isRate()
                              ? catalog.name("products", variable.path("productId"))
                              : ""))
              .orElse(variable.path("definitionCode").asText());
      columns.put(
          columns.containsKey(name) ? variable.path("name").asText() + " " + name : name,
          row ->
              known.isPresent()
                  ? known.get().converted(row.cell(column), row.shape())
                  : row.cell(column));
    }
    columns.put("machine", row -> machine);
    sections =
        operation.isHarvest() && time >= 0 ? HeaderSections.of(records, time) : Optional.empty();
    if (sections.isPresent()) {
      describeSections(
          variables.stream().anyMatch(variable -> variable.path("name").asText().startsWith("vr")));
    }
  }

  /**
   * AgGateway's exporter, whose variables start with "vr", repeats the whole header's width and
   * flow for each section. Another's flow is the whole header's if its width is.
   */
  private void describeSections(boolean ofAgGateway) {
    int first = records.header().names().size();
    String widthName = AdaptVariable.WIDTH.column(AdaptVariable.WIDTH.stem, "");
    Function<Row, String> logged = columns.getOrDefault(widthName, row -> "");
    columns.put("section", row -> row.cell(first));
    columns.put(widthName, row -> row.cell(first + 1));
    columns.computeIfPresent(
        AdaptVariable.FLOW.column(AdaptVariable.FLOW.stem, ""),
        (name, flow) ->
            row -> {
              boolean own =
                  !ofAgGateway
                      && number(logged.apply(row))
                          < MOST_OF_ITS_OWN_WIDTH * number(row.cell(first + 1));
              return Decimals.exact(
                  number(flow.apply(row)) * (own ? 1 : number(row.cell(first + 2))));
            });
  }

  private static double number(String cell) {
    return Decimals.parse(cell).orElse(Double.NaN);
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
      Predicate<Row> each =
          row -> {
            List<String> cells = new LazyList<>(names.size(), i -> readers.get(i).apply(row));
            wanted[0] = action.test(new Row(++number[0], 0, cells, row.shape()));
            return wanted[0];
          };
      part.sections.ifPresentOrElse(
          header -> header.rows(each), () -> part.records.rowsAsWritten(each));
    }
  }
}
