package org.windrow.model.field;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.wording.Wording;

class LayerUsersTest {
  private static final String PLAN =
      "harvesterWidth: 9, inputs: [{id: n, rateUnit: kg/ha, usualRate: 100, width: 9}]";

  /** Each asks about the layer 'x'. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          [{id: x}]                          | trials: [{id: t}]                          | the trial 't'
          [{id: x}, {id: y}]                 | trials: [{id: t, layer: x}]                | the trial 't'
          [{id: x}, {id: y}]                 | trials: [{id: t, layer: y, history: [x]}]  | the trial 't'
          [{id: x}, {id: y}]                 | trials: [{id: t, layer: y}]                | ""
          [{id: x, kind: applied}, {id: y}]  | trials: [{id: t, rateLayer: x}]            | the trial 't'
          [{id: x, kind: soil}, {id: y}]     | trials: [{id: t, covariates: [x]}]         | the trial 't'
          [{id: x, kind: soil}, {id: y}]     | trials: [{id: t}]                          | ""
          [{id: x}]                          | plans: [{id: p, PLAN}]                     | the plan 'p'
          [{id: x}]                          | boundary: b; plans: [{id: p, PLAN}]        | ""
          [{id: x, kind: soil}, {id: y}]     | plans: [{id: p, soil: [x], PLAN}]          | the plan 'p'
          [{id: x}]       | boundary: b; plans: [{id: p, PLAN}]; trials: [{id: t, design: p}] | the trial 't'
          [{id: x}]                          | zoning: {classes: [3]}                     | the zoning
          [{id: x}, {id: y}]                 | zoning: {classes: [3]}                     | ""
          [{id: x}, {id: y}]                 | zoning: {validation: {layers: [x]}}        | the zoning
          [{id: x}, {id: y}]                 | stability: {}                 | the stability over seasons
          [{id: x}, {id: y}, {id: z}]        | stability: {}                              | ""
          [{id: y}]                          | trials: [{id: t, covariates: [x]}]         | ""
          """)
  void findsWhatRestsOnALayer(String layers, String rest, String users) {
    String text = "layers: " + layers + "\n" + rest.replace("PLAN", PLAN).replace("; ", "\n");
    FieldDescription field = DescriptionReader.read(text.getBytes(UTF_8), "f");

    assertThat(
            String.join(",", LayerUsers.of(field, "x").stream().map(Wording.DEFAULT::say).toList()))
        .isEqualTo(users);
  }
}
