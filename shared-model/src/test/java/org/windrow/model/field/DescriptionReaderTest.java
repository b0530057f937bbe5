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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          layers: [{id: y, swathWidth: 30 lb}]                   | layers/y/swathWidth | such as m or ft
          layers: [{id: y, swathWidth: 400 ft}]                  | layers/y/swathWidth | is 400 ft; it must be from 0.0328 to 328 ft
          layers: [{id: y, swathWidth: '9,1 m'}]                 | layers/y/swathWidth | with a decimal point
          layers: [{id: y, cleaning: {min: 3 gal/ac}}]           | layers/y/cleaning/min | cannot be converted to t/ha
          layers: [{id: y, cleaning: {filters: {too-fast: 3 ft}}}] | layers/y/cleaning/filters/too-fast | cannot be converted to m/s
          trials: [{id: t, stripWidth: 3 ac}]                    | trials/t/stripWidth | such as m or ft
          trials: [{id: t, stripwidth: 3}]                       | trials/t/stripwidth | did you mean 'stripWidth'
          trials: [{id: t, gwr: {kernel: flat}}]                 | trials/t/gwr/kernel | 'boxcar'
          trials: [{id: t, rateUnit: bu/ac}]                     | trials/t/rateUnit | 'gal/ac'
          trials: [{id: t, usualRate: 30 ft}]                    | trials/t/usualRate | is not a rate
          trials: [{id: t, rateUnit: lb/ac, usualRate: 30 gal/ac}] | trials/t/usualRate | cannot be converted to lb/ac
          trials: [{id: t, prices: {grain: 4.5, input: 1}}]      | trials/t/prices/grain | 4.5/bu
          trials: [{id: t, prices: {grain: 4/gal, input: 1}}]    | trials/t/prices/grain | cannot be converted
          trials: [{id: t, prices: {grain: 180, input: 500/ton}}] | trials/t/prices/input | short-ton
          trials: [{id: t, prices: {grain: $4/bu, input: €1/kg}}] | trials/t/prices/input | different currencies
          trials: [{id: t, inputs: [{id: a, rateUnit: l/ha, price: 1/lb}, {id: b, price: 1}], prices: {grain: 99}}] | trials/t/inputs/a/price | cannot be converted
          plans: [{id: p, inputs: [{id: n, usualRate: 150}]}]    | plans/p/inputs/n/rateUnit | nothing states the unit
          trials: [{id: t, design: p, rateUnit: lb/ac}]; boundary: b; plans: [{id: p, inputs: [{id: n, usualRate: 9, rateUnit: kg/ha}]}] | trials/t/rateUnit | whose rates are in kg/ha
          plans: [{id: p, plotLength: 60 ft, inputs: [{id: n, usualRate: 1 t/ha}]}] | plans/p/plotLength | 99 ft or more
          pool: {trials: [x/b], prices: {grain: 4, input: 1}}    | pool/prices/grain | 4/bu
          """)
  void aFaultNamesItsSettingInTheUnitsThatWereTyped(String text, String path, String message) {
    assertThatThrownBy(
            () ->
                read(
                    "id: a\n"
                        + (text.startsWith("layers") ? "" : "layers: [{id: y}]\n")
                        + text.replace("; ", "\n")))
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(
            InputException.class,
            fault ->
                assertThat(fault.questions())
                    .map(question -> String.join("/", question.setting()))
                    .containsExactly(path));
  }

  @Test
  void quantitiesAreGivenBackAsTypedAndComputedAsBareNumbers() {
    String description =
        """
        id: a
        cellSize: %s
        layers: [{id: y, swathWidth: %s, standardMoisture: %s, mapping: {variogram: {range: %s}}}]
        trials: [{id: t, stripWidth: %s, gwr: {bandwidth: %s}}]
        """;
    FieldDescription typed =
        read(description.formatted("10 yd", "30 ft", "15.5%", "0.1 km", "60 feet", "100 ft"));
    FieldDescription bare = read(description.formatted(9.144, 9.144, 15.5, 100, 18.288, 30.48));
    assertThat(new String(Json.write(typed), UTF_8))
        .contains("\"10 yd\"", "\"30 ft\"", "\"15.5%\"", "\"0.1 km\"", "\"60 feet\"", "\"100 ft\"");
    assertThat(new JobGraph(typed).jobs()).containsExactlyElementsOf(new JobGraph(bare).jobs());
  }

  /** Ingest and the dashboard must agree on it while they run different releases. */
  @Test
  void aDescriptionKeepsTheRevisionThatFormat2GaveIt() {
    assertThat(
            read("""
            id: a
            layers: [{id: y, swathWidth: 9}]
            trials:
              - {id: t, usualRate: 90, response: {}, replanting: {}, curves: {}, sda: {}, zoneModel: {}, lmm: {}, gwr: {gainAt: [50]},
                 prices: {grain: 180, input: 1}, prescription: {step: 5}, stripWidth: 18, block: b, control: 0, rateUnit: lb/ac, rate: N}
            """)
                .revision())
        .isEqualTo("02872131216475141439ed3a");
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
            "moisture",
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
