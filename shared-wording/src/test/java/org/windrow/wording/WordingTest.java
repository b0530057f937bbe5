package org.windrow.wording;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.fact.Fact;
import org.windrow.quantity.Estimate;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.quantity.UnitSystem;

class WordingTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Wording US = Wording.DEFAULT.in(UnitSystem.US);
  private static final Wording SPANISH = new Wording(UnitSystem.METRIC, Language.ES);

  private static Fact difference(Quantity gain, double lower, double upper) {
    return Fact.of("common.difference", "gain", new Estimate(gain, lower, upper), "over", "none");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "112.5|kg/ha||112.5 kg/ha|100 lb/ac|112,5 kg/ha",
        "12.3456|t/ha|corn|12.3 t/ha|197 bu/ac|12,3 t/ha",
        "2|t/ha||2 t/ha|1,784 lb/ac|2 t/ha",
        "80000|seeds/ha||80,000 seeds/ha|32,375 seeds/ac|80\u202f000 semillas/ha",
        "13.7|fl-oz/ac||13.7 fl oz/ac|13.7 fl oz/ac|13,7 oz líq./ac",
        "2|m/s||2 m/s|4.47 mph|2 m/s",
        "21.5|g/kg||21.5 g/kg|21.5 g/kg|21,5 g/kg",
        "31.26|mS/m||31.26 mS/m|31.26 mS/m|31,26 mS/m"
      })
  void aQuantityIsInTheReadersUnitsAndLanguage(
      double value, String unit, String crop, String metric, String us, String spanish) {
    Quantity quantity = Quantity.ofLayer(value, unit, crop);
    assertThat(
            List.of(Wording.DEFAULT, US, SPANISH).stream().map(words -> words.value(quantity, "")))
        .containsExactly(metric, us, spanish);
  }

  @Test
  void moneyKeepsItsCentsAndItsCurrency() {
    Quantity price = Quantity.money(177.157, Unit.TONNE, "$").ofCrop("corn");
    assertThat(US.value(price, "")).isEqualTo("$4.50 a bushel");
    assertThat(SPANISH.value(Quantity.money(80, Unit.HECTARE, "EUR"), ""))
        .isEqualTo("80 EUR por hectárea");
  }

  @Test
  void anEstimateHasOnlyTheDigitsThatItsIntervalBearsOut() {
    assertThat(Wording.DEFAULT.say(difference(Quantity.yieldOf(1.234, "corn"), 0.81, 1.66)))
        .isEqualTo("1.2 t/ha more than none (95% interval 0.8 to 1.7)");
    assertThat(US.say(difference(Quantity.money(-60, Unit.HECTARE, "$"), -160, 40)))
        .isEqualTo("$20 an acre less than none (95% interval $60 less to $20 more)");
  }

  @Test
  void aTinyShareIsNotWrittenOut() {
    assertThat(Wording.DEFAULT.value(5e-13, "percent")).isEqualTo("<0.1%");
    assertThat(Wording.DEFAULT.value(0.4567, "percent")).isEqualTo("46%");
  }

  @Test
  void aSentenceLeavesAKeyAsItIsSpelled() {
    assertThat(US.sentence(Fact.verbatim("prices.input is 3"))).isEqualTo("prices.input is 3.");
    assertThat(US.sentence(Fact.verbatim("the price is 3"))).isEqualTo("The price is 3.");
  }

  @Test
  void usersTextStaysText() {
    assertThat(Wording.DEFAULT.say("common.not-a-quantity", "text", "{name}'s\n" + "x".repeat(80)))
        .startsWith("'{name}'s " + "x".repeat(51) + "...'");
  }

  @Test
  void aPublishedSummaryHasSentencesAndGivesItsFactsBack() throws IOException {
    Fact gain = difference(Quantity.yieldOf(1.234, "corn"), 0.81, 1.66);
    JsonNode stated =
        JSON.valueToTree(Map.of("p", 0.5, "sentences", List.of(gain), "why", Map.of("a/b", gain)));
    JsonNode published = JSON.readTree(Summaries.worded(stated, SPANISH).toString());
    assertThat(published.at("/why/a~1b").asText()).startsWith("1,2 t/ha más");
    assertThat(published.at("/sentencesUs/0").asText()).startsWith("20 bu/ac más");
    assertThat(JSON.treeToValue(Summaries.stated(published).at("/why/a~1b"), Fact.class))
        .isEqualTo(gain);
    assertThat(Summaries.worded(published, US)).isEqualTo(Summaries.worded(stated, US));
  }

  @Test
  void aSentenceOfAnotherReleaseStaysAsItIs() throws IOException {
    JsonNode newer =
        JSON.readTree(
            """
            {"warnings": ["hail fell", "older"],
             "facts": {"/warnings/0": {"kind": "weather.hail", "values": {}}}}\
            """);
    assertThat(Summaries.worded(newer, US)).isEqualTo(newer);
    assertThat(US.say(JSON.treeToValue(newer.at("/warnings/1"), Fact.class))).isEqualTo("older");
  }
}
