package org.windrow.model.story;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.json.Json;
import org.windrow.quantity.UnitSystem;
import org.windrow.wording.Wording;

class ConclusionTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {'verdict': 'kg', 'verdictUs': 'lb'}                                       | 0
          {'verdict': 'all', 'advice': 'kg', 'gain': 't', 'us': {'advice': 'lb', 'gain': 'bu'}} | 1
          {'sentences': ['kg', 't', 'ha'], 'sentencesUs': ['lb', 'bu', 'ac']}        | 2
          """)
  void aResultStoredWithoutFactsHasItsSentencesInBothUnits(String stored, int grounds)
      throws IOException {
    JsonNode summary = Json.MAPPER.readTree(stored.replace('\'', '"'));
    assertThat(Conclusion.of(summary, Wording.DEFAULT))
        .contains(new Conclusion("kg", List.of("t", "ha").subList(0, grounds), List.of()));
    assertThat(Conclusion.of(summary, Wording.DEFAULT.in(UnitSystem.US)))
        .contains(new Conclusion("lb", List.of("bu", "ac").subList(0, grounds), List.of()));
  }
}
