package org.windrow.ingest.farm;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.ingest.format.Header;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
import org.windrow.model.result.ImportReport;
import org.windrow.model.result.ReadingsSummary;

/** What a layer is of, and its id: harvest-2024, planting-2024, urea-2024 or ph-2023. */
final class LayerNames {
  private static final Pattern OF_SEED =
      Pattern.compile("(?i).*(seed|plant|sow|siembra|semea|saat|semis|apd_?ct).*");

  private LayerNames() {}

  static @Nullable String subject(Selection selection, LayerKind kind, ReadingsSummary summary) {
    String column = requireNonNullElse(summary.columns().get(ColumnRole.VALUE), "");
    return switch (kind) {
      case YIELD -> summary.crop();
      case APPLIED ->
          selection
              .settings()
              .path("where")
              .propertyStream()
              .filter(each -> summary.header().contains(each.getKey()))
              .map(each -> each.getValue().asText())
              .filter(product -> product.matches(".*\\p{L}.*"))
              .findFirst()
              .orElse(
                  Stream.of(summary.unit(), column, selection.file().stem())
                          .anyMatch(OF_SEED.asMatchPredicate())
                      ? "planting"
                      : "applied");
      case SOIL, INDEX ->
          summary.format().equals("GeoTIFF")
              ? selection.file().stem().replaceAll("\\d{4,}.*", "")
              : new Header(List.of(column)).stem(0);
    };
  }

  /**
   * An operation keeps the id that it had, since a trial may name it. {@code taken} are the ids of
   * the user's own layers.
   */
  static List<String> ids(
      List<Operation> operations, List<ImportReport.Layer> before, Set<String> taken) {
    Map<Integer, String> kept = new HashMap<>();
    for (ImportReport.Layer layer : before) {
      IntStream.range(0, operations.size())
          .filter(k -> !kept.containsKey(k))
          .filter(k -> layer.id().matches(stem(operations.get(k), operations) + "(-\\d+)?"))
          .filter(k -> !Collections.disjoint(layer.files(), operations.get(k).files()))
          .boxed()
          .min(
              Comparator.comparingInt(
                  k -> Math.abs(operations.get(k).readings() - layer.readings())))
          .ifPresent(k -> kept.put(k, layer.id()));
    }
    taken.addAll(kept.values());
    List<String> ids = new ArrayList<>();
    for (int k = 0; k < operations.size(); k++) {
      String id = kept.get(k);
      ids.add(id != null ? id : Slugs.unused(stem(operations.get(k), operations), taken));
    }
    return ids;
  }

  private static String stem(Operation operation, List<Operation> ofField) {
    LayerKind kind = operation.first().kind();
    String season = operation.season(ofField);
    String subject =
        kind == LayerKind.YIELD ? "harvest" : requireNonNullElse(operation.subject(), "");
    return Slugs.of(subject, kind.label()) + (season == null ? "" : "-" + Slugs.of(season, "0"));
  }
}
