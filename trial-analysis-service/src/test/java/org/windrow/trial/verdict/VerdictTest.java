package org.windrow.trial.verdict;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.windrow.fact.Fact;
import org.windrow.model.json.Json;
import org.windrow.model.result.VerdictSummary;
import org.windrow.spatial.Stats;
import org.windrow.trial.Trials;
import org.windrow.wording.Wording;

class VerdictTest {
  private static final String RATES =
      "rateUnit: kg/ha, prices: {grain: 200, input: 1.6, currency: $}";

  /** Four plots of each treatment, which lie so far on either side of its mean. */
  private static VerdictSummary of(
      String settings, List<String> treatments, double scatter, double... means) {
    return Trials.ofTable(
            settings,
            Stats.tabulate(4 * means.length, i -> means[i / 4] + (i % 2 == 0 ? scatter : -scatter)),
            Map.of("rate", Trials.labels(4 * means.length, i -> treatments.get(i / 4))))
        .findings();
  }

  private static String say(Fact fact) {
    return Wording.DEFAULT.say(fact);
  }

  private static List<String> caveats(VerdictSummary verdict) {
    return verdict.caveats().stream().map(VerdictTest::say).toList();
  }

  private static VerdictSummary ofRates(String settings, double scatter, double... means) {
    return of(RATES + settings, List.of("0", "50", "100", "150", "200"), scatter, means);
  }

  /** 0.028 r − 0.0001 r², whose slope meets the price ratio at 100. */
  private static VerdictSummary ofAParabola(String settings) {
    return ofRates(", response: {models: [quadratic]}" + settings, 0.1, 8, 9.15, 9.8, 9.95, 9.6);
  }

  @Test
  void saysWhatToApplyThenTheGainThenTheMoney() {
    VerdictSummary verdict = ofAParabola("");

    assertThat(say(verdict.advice())).isEqualTo("Apply 100 kg/ha.");
    assertThat(say(verdict.gain()))
        .startsWith(
            "The treatment had an effect: 100 kg/ha gave 1.8 t/ha more than 0 kg/ha (95% interval"
                + " 1.6");
    assertThat(say(verdict.money()))
        .startsWith(
            "After costs, 100 kg/ha earned $200 a hectare more than 0 kg/ha (95% interval $170 to"
                + " $230)");
    assertThat(verdict.verdict())
        .startsWith(say(verdict.advice()) + " " + say(verdict.gain()) + " " + say(verdict.money()))
        .endsWith(String.join(" ", caveats(verdict)));
    assertThat(verdict.bestRate().rate()).isCloseTo(100, within(0.5));
  }

  @Test
  void inUsUnitsNoSentenceIsMetricAndTheCropIsAskedFor() {
    VerdictSummary verdict = ofAParabola(", usualRate: 180");

    assertThat(verdict.us().advice())
        .isEqualTo("Apply 89.2 lb/ac in place of your usual 161 lb/ac.");
    assertThat(verdict.verdictUs())
        .contains("an acre", "Name the crop")
        .doesNotContain("/ha", "hectare");
    assertThat(verdict.verdict()).doesNotContain("Name the crop");
  }

  @Test
  void theUsualRateStandsUnlessTheEvidenceIsAgainstIt() {
    assertThat(say(ofAParabola(", usualRate: 103").advice()))
        .isEqualTo("Keep your usual rate of 103 kg/ha.");
    assertThat(say(ofAParabola(", usualRate: 40").advice()))
        .isEqualTo("Apply 100 kg/ha in place of your usual 40 kg/ha.");
    assertThat(say(ofRates(", usualRate: 150", 3, 8, 8.1, 8, 8.2, 8.1).advice()))
        .isEqualTo("Keep your usual rate of 150 kg/ha.");
    // A precise trial that shows no gain is evidence that the input does not pay.
    assertThat(say(ofRates(", usualRate: 150", 0.1, 8, 8, 8, 8, 8).advice()))
        .isEqualTo("Apply 0 kg/ha in place of your usual 150 kg/ha.");
    VerdictSummary beyond = ofRates(", usualRate: 250", 0.1, 8, 9, 10, 11, 12);
    assertThat(say(beyond.advice())).isEqualTo("Keep your usual rate of 250 kg/ha.");
    assertThat(caveats(beyond))
        .contains("Your usual rate lies outside those tried, 0 to 200 kg/ha.");
  }

  @Test
  void notShownIsNotNoEffectAndQuotesNoLuckyRate() {
    VerdictSummary verdict = ofRates("", 1.5, 8, 8.1, 8, 9.2, 8.3);

    assertThat(say(verdict.advice())).startsWith("Keep your usual rate if it is from 0 to ");
    assertThat(say(verdict.gain()))
        .startsWith("No effect was shown: 200 kg/ha gave")
        .contains("less to");
    // Each mean has the variance 3/4, and t on 17 degrees of freedom is 2.110 and 0.863.
    assertThat(verdict.detectable()).isCloseTo((2.110 + 0.863) * Math.sqrt(1.5), within(0.01));
    assertThat(caveats(verdict).get(0)).contains("There may still be an effect", "3.6 t/ha");
  }

  @Test
  void amongNamedTreatmentsTheBestIsQuotedOnlyOnceADifferenceIsShownAndThenWithCare() {
    String named = "treatment: rate, prices: {grain: 200, input: 30, currency: EUR}";
    List<String> names = List.of("control", "A", "B", "C");
    VerdictSummary chance = of(named, names, 0.5, 8, 8.1, 8.7, 8);
    VerdictSummary clear = of(named, names, 0.2, 8, 8.1, 9, 8);

    assertThat(say(chance.advice())).isEqualTo("Stay with 'control'.");
    assertThat(chance.verdict()).contains("on average the other treatments").doesNotContain("'B'");
    assertThat(say(clear.advice())).isEqualTo("Apply 'B'.");
    // 2.779 is t's quantile at 1 − 0.025/3 on 12 degrees of freedom, and the standard error is
    // 0.163.
    assertThat(say(clear.gain()))
        .endsWith("'B' gave 1 t/ha more than 'control' (95% interval 0.5 to 1.5).");
    assertThat(clear.effects().get("B").lower()).isCloseTo(1 - 2.179 * 0.1633, within(0.001));
    assertThat(say(clear.money())).contains("170 EUR a hectare more");
  }

  @Test
  void withoutPricesItAsksForThem() {
    VerdictSummary verdict = of("rateUnit: kg/ha", List.of("0", "100"), 0.1, 8, 7);

    assertThat(say(verdict.advice())).contains("prices");
    assertThat(say(verdict.gain()))
        .endsWith("100 kg/ha gave 1 t/ha less than 0 kg/ha (95% interval 0.8 to 1.2).");
    assertThat(verdict.money()).isNull();
  }

  @Test
  void aVerdictOfTheFirstFormatIsStillRead() {
    VerdictSummary stored =
        Json.read(
            "{\"verdict\": \"In t/ha.\", \"verdictUs\": \"In bu/ac.\"}".getBytes(UTF_8),
            VerdictSummary.class);

    assertThat(stored.verdictUs()).isEqualTo("In bu/ac.");
    assertThat(stored.advice()).isNull();
  }
}
