package org.windrow.dashboard.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.Chunks;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.wording.Wording;

class PlanSectionTest {
  private static final String PLOTS =
      """
      {"crs": "EPSG:32615", "directionFrom": "ab-line", "layouts": [], "warnings": [],
       "inputs": {"n": {"rates": [80, 120], "usualRate": 100, "width": 12, "total": 500,
                        "rateUnit": "kg/ha", "unitAssumed": true}}}
      """;
  private static final String FIELD =
      """
      {"id": "f", "boundary": "b.shp",
       "plans": [{"id": "p", "inputs": [{"id": "n", "usualRate": %s}]}]}
      """;

  private static StoredResult plots() {
    Geometry ground = new GeometryFactory().toGeometry(new Envelope(-93.6, -93.599, 42, 42.001));
    GeoJson.Feature plot = new GeoJson.Feature(ground, Map.of("role", "plot", "n", 80));
    Document document =
        new Document(Json.read(PLOTS.getBytes(UTF_8), JsonNode.class), Map.of())
            .with(Names.PLOTS, GeoJson.features(List.of(plot)));
    Chunks.Encoded stored = Chunks.encode("f", Names.plots("p"), Map.of(), document);
    return new StoredResult(stored.manifest(), part -> Optional.of(stored.chunks()));
  }

  @ParameterizedTest
  @CsvSource({"100, 100, 500", "'\"100 l/ha\"', 100 l/ha, 500 l"})
  void plotsWhoseUnitWasAssumedShowThatOfTheDescription(String given, String usual, String total) {
    Sources sources =
        new Sources(
            Json.read(FIELD.formatted(given).getBytes(UTF_8), FieldDescription.class),
            FieldStatus.of("f", "", Map.of(), Map.of()),
            name -> Optional.of(plots()).filter(result -> name.equals(Names.plots("p"))),
            Wording.DEFAULT);

    List<String> row = PlanSection.of(sources, "p").listings.get(0).rows().get(0);

    assertThat(row).contains(usual, total).noneMatch(cell -> cell.contains("kg"));
  }
}
