package org.windrow.trial.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.input.InputException.Question;
import org.windrow.model.job.Job;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.simulator.Documents;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.Trials;

/** From typed rates and prices to what the farmer is told, or asked. */
class AdviceTest {
  private static final String PRICED = "rateUnit: kg/ha, prices: {grain: 200, input: 1.6}";
  private static final String NAMED = "treatment: treatment, prices: {grain: 180, input: 80}";
  private static final int PLOTS = 100;

  private final Map<String, InputException> faults = new HashMap<>();
  private final Map<String, Document> results = new HashMap<>();

  /** The rate gains 0.028 r − 0.0001 r², whose slope is 0.008 at 100. The first name gains 0.2. */
  private void analyse(String field, String trial, String... names) {
    Points points =
        new Points(
            Stats.tabulate(PLOTS, i -> 450_000 + 20 * (i % 10)),
            Stats.tabulate(PLOTS, i -> 4_650_000 + 20 * Math.floorDiv(i, 10)));
    double[] rates = Stats.tabulate(PLOTS, i -> 50 * ((i + 2 * (i / 10)) % 5));
    double[] yields =
        Stats.tabulate(
            PLOTS,
            i ->
                8
                    + 0.2 * Math.sin(i * i)
                    + (names.length > 0
                        ? 0.2 * (1 - (i + i / 10) % 2)
                        : 0.028 * rates[i] - 1e-4 * rates[i] * rates[i]));
    String[] second = Trials.labels(PLOTS, i -> 30 * ((i + i / 10) % 5));
    Map<String, String[]> columns =
        names.length > 0
            ? Map.of("treatment", Trials.labels(PLOTS, i -> names[(i + i / 10) % 2]))
            : Map.of("rate", Documents.texts(rates), "b", second, "b_kg_ha", second);
    faults.clear();
    FieldDescription described =
        DescriptionReader.read(
            (field
                    + "\nlayers: [{id: yield}]\ntrials: [{id: t, "
                    + trial
                    + (names.length > 0
                        ? ", lmm: {covariance: {partialSill: 0}}}]"
                        : ", response: {models: [quadratic], errors: independent}}]"))
                .getBytes(UTF_8),
            "f");
    results.clear();
    results.put(Names.cleaning("yield"), Documents.cleaned(points, yields, columns));
    for (Job job : new JobGraph(described).jobs()) {
      try {
        if (job.topic() == Topic.TRIALS
            && job.inputs().stream()
                .allMatch(
                    input ->
                        input.need() != Job.Need.ALWAYS || results.containsKey(input.name()))) {
          results.put(
              job.name(),
              Documents.worded(Analyses.compute(job.task(), results, share -> {}), described));
        }
      } catch (InputException fault) {
        if (job.required()) {
          faults.put(Names.kind(job.name()), fault);
        }
      }
    }
  }

  private JsonNode at(String result, String pointer) {
    return results.get("trials/t/" + result).summary().at(pointer);
  }

  private List<String> sentences() {
    return at("prescription", "/sentences").valueStream().map(JsonNode::asText).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "kg/ha, 200, 1.6, 1.6",
    "kg/ha, 0.2/kg, 1600/t, 1.6",
    "lb/ac, 200, 0.6475, 0.6475",
    "gal/ac, 200, 0.17105/l, 0.6475"
  })
  void aRateIsCostedOnAHectareWhateverItsUnit(
      String unit, String grain, String input, double ofOne) {
    analyse("", PRICED);
    double best = at("verdict", "/bestRate/rate").asDouble();
    double profit = at("decision", "/uniform/profit/estimate").asDouble();
    analyse("", "rateUnit: %s, prices: {grain: %s, input: %s}".formatted(unit, grain, input));

    assertThat(at("verdict", "/bestRate/rate").asDouble())
        .isCloseTo(best, within(0.1))
        .isCloseTo(100, within(4.0));
    assertThat(at("decision", "/uniform/profit/estimate").asDouble())
        .isCloseTo(profit, within(0.1));
    assertThat(at("decision", "/prices/grain").asDouble()).isEqualTo(200);
    assertThat(at("decision", "/prices/input").asDouble()).isCloseTo(ofOne, within(1e-4));
    assertThat(at("decision", "/breakEvenRatio").asDouble()).isCloseTo(5 * ofOne, within(1e-3));
  }

  @Test
  void aRateWithNoUnitIsAskedAboutByTheDecisionAlone() {
    analyse("", "prices: {grain: 200, input: 1.6}");

    assertThat(faults).containsOnlyKeys("decision");
    assertThat(faults.get("decision").questions())
        .extracting(Question::setting)
        .containsExactly(List.of("rateUnit"));
    assertThat(at("verdict", "/advice").asText())
        .startsWith("Nothing is advised until")
        .containsIgnoringCase(faults.get("decision").getMessage());
    assertThat(at("verdict", "/gain").asText())
        .startsWith("The treatment had an effect: a rate of 200 gave 1.");
    assertThat(at("response", "/models/quadratic/weight").asDouble()).isEqualTo(1);
    assertThat(at("response", "/bestRate").isMissingNode()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "rate: b, price: 2 | rateUnit",
        "rate: b_kg_ha, price: 2/l | price",
        "rate: b_kg_ha, price: 2, usualRate: 5 l/ha | usualRate"
      })
  void aQuestionSaysWhichOfTwoInputsItIsAbout(String second, String setting) {
    analyse(
        "",
        "prices: {grain: 200}, inputs: [{id: rate, rateUnit: kg/ha, price: 1}, {id: b, "
            + second
            + "}]");

    assertThat(faults.get("decision").questions())
        .extracting(Question::setting)
        .containsExactly(List.of("inputs", "b", setting));
    assertThat(at("verdict", "/advice").asText())
        .startsWith("Nothing is advised until this is answered. For b, ");
  }

  @Test
  void aCostNeedsAControl() {
    analyse("", NAMED, "Alto", "Brisa");
    assertThat(faults.get("decision").questions())
        .containsExactly(new Question(List.of("control"), List.of("Alto", "Brisa")));

    analyse("", NAMED.replace("input: 80", "input: 0"), "Alto", "Brisa");
    assertThat(faults).isEmpty();
    assertThat(at("verdict", "/verdict").asText()).contains("gains are counted from 'Alto'");

    analyse("", NAMED + ", control: Brisa", "Alto", "Brisa");
    assertThat(at("verdict", "/advice").asText()).isEqualTo("Stay with 'Brisa'.");
  }

  @Test
  void aSprayThatLosesMoneyIsNeitherAdvisedNorPrescribed() {
    analyse(
        "units: us",
        NAMED + ", prescription: {product: Azoxy, rates: {Fungicide: 1 l/ha, No fungicide: 0}}",
        "Fungicide",
        "No fungicide");

    assertThat(at("verdict", "/verdict").asText())
        .startsWith("Stay with 'No fungicide'.")
        .contains("The control is 'No fungicide'.");
    assertThat(sentences().get(0))
        .isEqualTo("Stay with 'No fungicide', which is 0 gal/ac of Azoxy.");
  }

  @Test
  void theRatesOfNamedTreatmentsNeedAUnit() {
    analyse(
        "",
        NAMED + ", prescription: {rates: {Fungicide: 1, No fungicide: 0}}",
        "Fungicide",
        "No fungicide");

    assertThat(faults).containsOnlyKeys("prescription");
    assertThat(faults.get("prescription").questions())
        .extracting(Question::setting)
        .containsExactly(List.of("prescription", "unit"));
  }

  @Test
  void onAUsFieldThePrescriptionHasTheVerdictsFigure() {
    analyse("units: us", PRICED + ", usualRate: 200 lb/ac");

    assertThat(at("verdict", "/advice").asText())
        .isEqualTo("Apply 89.2 lb/ac in place of your usual 200 lb/ac.");
    assertThat(at("prescription", "/defaultRate").asDouble()).isEqualTo(89.2);
    assertThat(at("prescription", "/unit").asText()).isEqualTo("lb/ac");
    assertThat(sentences()).hasSize(2).startsWith("Apply 89.2 lb/ac.");
    assertThat(sentences().get(1)).matches("It takes [\\d,]+ lb in all, on [\\d.]+ ac.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nutrientPercent: 46, step: 5  | 215 kg/ha of urea gives the advised 100 kg/ha of nutrient.
          nutrientPercent: 46, max: 150 | 150 kg/ha of urea gives 69 kg/ha of nutrient. Your limits
          unit: l/ha, density: 1.25     | 80 l/ha of urea gives the advised 100 kg/ha.
          step: 30                      | Rounding to your step moved the advised 100 kg/ha to 90 kg/ha.
          """)
  void thePrescriptionSaysWhyItsRateIsNotTheVerdicts(String settings, String reason) {
    analyse("", PRICED + ", prescription: {product: urea, " + settings + "}");

    assertThat(sentences().get(1)).startsWith(reason);
  }

  @Test
  void aUsualRateThatIsKeptHeadsThePrescription() {
    analyse("", PRICED + ", usualRate: 101");

    assertThat(at("verdict", "/advice").asText()).isEqualTo("Keep your usual rate of 101 kg/ha.");
    assertThat(sentences().get(0)).startsWith("Keep your usual rate").contains("101 kg/ha");
  }

  @Test
  void theRangeThatIsQuotedIsTheBestRatesOwn() {
    analyse("", PRICED);
    JsonNode quoted =
        at("verdict", "/facts")
            .valueStream()
            .filter(fact -> fact.get("kind").asText().equals("verdict.best-range"))
            .findFirst()
            .orElseThrow();

    assertThat(at("verdict", "/bestRate")).isEqualTo(at("response", "/bestRate"));
    for (String end : List.of("lower", "upper")) {
      assertThat(quoted.at("/values/" + end + "/value").asDouble())
          .isEqualTo(at("response", "/bestRate/" + end).asDouble());
    }
  }

  @Test
  void theLayoutReadsAnAppliedLayersUnitEvenIfTheTrialHasItsOwn() {
    String field =
        "layers: [{id: yield}, {id: n, kind: applied}]\n"
            + "trials: [{id: t, rateLayer: n, rateUnit: lb/ac}]";
    JobGraph graph = new JobGraph(DescriptionReader.read(field.getBytes(UTF_8), "f"));

    assertThat(graph.job(Names.layout("t")).orElseThrow().inputs())
        .extracting(Job.Input::name)
        .contains(Names.cleaning("n"));
  }

  @Test
  void unitsAndLanguageChangeNoTaskButThePrescription() {
    String metric = "layers: [{id: yield}]\ntrials: [{id: t, " + PRICED + "}]";

    for (String result : List.of("layout", "effects", "response", "decision")) {
      assertThat(
              Documents.task(
                  "units: us\nlanguage: es\n" + metric, "trials/t/" + result, Task.class))
          .isEqualTo(Documents.task(metric, "trials/t/" + result, Task.class));
    }
  }
}
