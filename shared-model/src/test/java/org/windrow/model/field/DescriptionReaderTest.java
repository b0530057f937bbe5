package org.windrow.model.field;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.job.JobGraph;
import org.windrow.model.json.Json;

class DescriptionReaderTest {
  private static FieldDescription read(String text) {
    return DescriptionReader.read(text.getBytes(UTF_8), null);
  }

  @Test
  void jsonAndYamlInAnyEncodingGiveTheSameDescription() {
    FieldDescription json =
        read(
            "{\"id\":\"North\",\"layers\":[{\"id\":\"CE30\",\"where\":{\"year\":2001,\"a\":\"é\"},\"standardMoisture\":15.5}],\"zoning\":{\"classes\":3}}");
    String yaml =
        "id: North\n"
            + "zoning: {classes: [3]}\n"
            + "layers:\n"
            + "  - id: CE30\n"
            + "    standardMoisture: 15.5\n"
            + "    where: {a: é, year: 2001}\n";
    for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16, StandardCharsets.ISO_8859_1)) {
      assertThat(DescriptionReader.read(yaml.getBytes(charset), null).revision())
          .isEqualTo(json.revision());
    }
    assertThat(json.layers().get(0).id()).isEqualTo("CE30");
    assertThat(Json.read(Json.write(json), FieldDescription.class)).isEqualTo(json);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                                        | must be a JSON or YAML object
          {"id": "a",                                               | not valid JSON at line 1
          {"id": "a", "id": "b"}                                    | Duplicate field 'id'
          layers: []                                                | id is missing
          id: ../a                                                  | not a valid id
          id: a; cellsize: 5                                        | did you mean 'cellSize'
          id: a; cellSize: 0                                        | cellSize is 0
          id: a; cellSize: big                                      | cellSize: 'big' must be a number
          id: a; layers: [{id: b}]; stability: {}                   | must name from 2 to 30 layers
          id: a; layers: [{id: b, mapping: {power: 1}}]             | belongs to the method 'idw'
          id: a; layers: [{id: b, autocorrelation: {graph: gabi}}]  | 'gabriel'
          id: a; layers: [null]                                     | layers[0].id is missing
          id: a; layers: [{id: b}, {id: B}]                         | twice
          id: a; layers: [{id: b, cleaning: {sdlimit: 3}}]          | layers[0].cleaning.sdlimit: unknown key 'sdlimit'; did you mean 'sdLimit'
          id: a; layers: [{id: b, kind: yeild}]                     | did you mean 'yield'
          id: a; layers: [{id: b, columns: {moist: m}}]             | did you mean 'moisture'
          id: a; layers: [{id: b, cleaning: {min: 5, max: 1}}]      | min must be below
          id: a; layers: [{id: b, mapping: {neighbours: 2.5}}]      | must be a whole number
          id: a; layers: [{id: b, standardMoisture: dry}]           | must be a number or 'as-harvested'
          id: a; layers: [{id: soil}]; zoning: {layers: [soyl]}     | did you mean 'soil'
          id: a; layers: [{id: b}]; zoning: {filterSize: 4}         | must be odd
          id: a; layers: [{id: b}, {id: c}]; trials: [{id: t}]      | needs a 'layer'
          """)
  void namesTheFault(String text, String message) {
    assertThatThrownBy(() -> read(text.replace("; ", "\n")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("org.windrow");
  }

  @Test
  void takesTheIdFromTheRouteButNeverAnotherOne() {
    assertThat(DescriptionReader.read("{}".getBytes(UTF_8), "a").id()).isEqualTo("a");
    assertThatThrownBy(() -> DescriptionReader.read("id: b".getBytes(UTF_8), "a"))
        .hasMessageContaining("differs from the route");
  }

  @Test
  void aTableWithNoPositionsRefusesWhatNeedsThem() {
    Function<String, FieldDescription> read =
        settings ->
            DescriptionReader.read(
                ("layers: [{id: plots, crs: None}]\ntrials: [{id: t, " + settings + "}]")
                    .getBytes(UTF_8),
                "f");

    assertThat(new JobGraph(read.apply("prices: {grain: 100, input: 1}")).jobs())
        .extracting(job -> Names.kind(job.name()))
        .containsExactly(
            "readings",
            "cleaning",
            "layout",
            "effects",
            "response",
            "decision",
            "verdict",
            "estimates");
    assertThatThrownBy(() -> read.apply("gwr: {}")).hasMessageContaining("no positions");
    assertThatThrownBy(() -> read.apply("response: {models: [cubic]}"))
        .hasMessageContaining("'mitscherlich'");
    assertThatThrownBy(() -> read.apply("prices: {grain: 100, input: 1, currency: '<b>'}"))
        .hasMessageContaining("such as $ or EUR");
  }
}
