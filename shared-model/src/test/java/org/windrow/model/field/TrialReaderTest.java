package org.windrow.model.field;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.json.Json;

class TrialReaderTest {
  private static byte[] trial(String more) {
    return ("{\"id\": \"f\", \"layers\": [{\"id\": \"y\"}], \"trials\": [{\"id\": \"t\""
            + more
            + "}]}")
        .getBytes(UTF_8);
  }

  @Test
  void aMethodsKeyIsReadAsItsSettingsAndWrittenBackInPlace() {
    String json = "{\"id\":\"t\",\"covariates\":[],\"zoneModel\":{\"criterion\":\"bic\"}}";
    TrialDescription read = Json.read(json.getBytes(UTF_8), TrialDescription.class);
    assertThat(read.methods())
        .containsEntry("zoneModel", new ZoneModelSettings(ZoneModelSettings.Criterion.BIC));
    assertThat(new String(Json.write(read), UTF_8)).isEqualTo(json);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"a\": [1]}", "3", "null"})
  void anUnknownKeyIsRefusedFromAUserAndNoticedInStoredData(String value) {
    byte[] newer = trial(", \"replantin\": " + value);
    assertThatThrownBy(() -> DescriptionReader.read(newer, null))
        .hasMessageStartingWith("trials[0].replantin: unknown key 'replantin'")
        .hasMessageContaining("'replanting'");
    assertThat(Json.hasOnlyKnownKeys(newer, FieldDescription.class)).isFalse();
    assertThat(Json.read(newer, FieldDescription.class))
        .isEqualTo(Json.read(trial(""), FieldDescription.class));
  }

  @Test
  void theMapItselfIsNeverWritten() {
    assertThat(new String(Json.write(DescriptionReader.read(trial(""), null)), UTF_8))
        .doesNotContain("methods");
  }
}
