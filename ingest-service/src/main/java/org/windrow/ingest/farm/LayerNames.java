package org.windrow.ingest.farm;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.ingest.format.Header;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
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

  static String id(Operation operation, @Nullable String season, Set<String> taken) {
    LayerKind kind = operation.first().kind();
    String subject =
        kind == LayerKind.YIELD ? "harvest" : requireNonNullElse(operation.subject(), "");
    return Slugs.unused(
        Slugs.of(subject, kind.label()) + (season == null ? "" : "-" + Slugs.of(season, "0")),
        taken);
  }
}
