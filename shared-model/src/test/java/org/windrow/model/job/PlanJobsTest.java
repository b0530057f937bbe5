package org.windrow.model.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.Names;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionChecks;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Digest;
import org.windrow.model.json.Json;
import org.windrow.quantity.Unit;

class PlanJobsTest {
  private static final String SPRING =
      """
      id: f
      boundary: edge.zip
      layers: [{id: past, file: past.csv}]
      plans: [{id: p, inputs: [{id: n, usualRate: 150, rateUnit: kg/ha}]}]
      """;
  private static final String HARVESTED =
      SPRING.replace(
          "past.csv}", "past.csv}, {id: new, file: new.csv}, {id: ec, kind: soil, file: ec.csv}");
  private static final String AUTUMN = HARVESTED + "trials: [{id: t, layer: new, design: p}]";
  private static final String PLOTS = Names.plots("p");

  private final Map<String, Status> statuses = new HashMap<>();

  private static JobGraph graph(String yaml) {
    return new JobGraph(DescriptionReader.read(yaml.getBytes(UTF_8), "f"));
  }

  private void store(
      String name, Topic topic, String settings, Map<String, String> inputs, String revision) {
    statuses.put(
        name,
        new Status(
            "f",
            name,
            topic,
            Status.State.DONE,
            Status.Outcome.of(
                new Status.Basis(settings, inputs, Map.of(), 1),
                new Status.Stored(revision, "s", 0, Map.of(Names.POINTS, revision)))));
  }

  /** Computes, in the plan's order, whatever is out of date, and returns the names. */
  private List<String> compute(String yaml, String boundary) {
    return compute(graph(yaml), boundary);
  }

  private List<String> compute(JobGraph graph, String boundary) {
    store(Names.BOUNDARY_FILE, Topic.FILES, "", Map.of(), boundary);
    List<String> computed = new ArrayList<>();
    for (Job job : graph.jobs()) {
      Progress progress = new Progress(graph, statuses);
      if (progress.current(job.name()).isEmpty()) {
        Map<String, String> inputs = progress.inputRevisions(job).orElseThrow();
        store(
            job.name(),
            job.topic(),
            job.settings(),
            inputs,
            Digest.ofJson(List.of(job.settings(), inputs)));
        computed.add(job.name());
      }
    }
    return computed;
  }

  @Test
  void plotsOutliveLaterLayersNewPricesAndTheirTrial() {
    assertThat(compute(SPRING, "1")).contains(PLOTS);
    assertThat(compute(HARVESTED, "1")).contains(Names.plan("p")).doesNotContain(PLOTS);
    assertThat(compute(HARVESTED.replace("id: p,", "id: p, prices: {grain: 200},"), "1"))
        .containsExactly(Names.plan("p"));
    assertThat(compute(AUTUMN, "1")).contains(Names.plannedDesign("t")).doesNotContain(PLOTS);
    assertThat(compute(AUTUMN, "2")).contains(Names.BOUNDARY).doesNotContain(PLOTS);
  }

  @Test
  void aForecastLearnsTheSeasonOfItsTrialsHarvestUnlessThatIsLive() {
    assertThat(graph(AUTUMN).job(Names.plan("p")).orElseThrow().inputs())
        .map(Job.Input::name)
        .contains(Names.cleaning("new"));
    assertThat(
            graph(AUTUMN.replace(", file: new.csv", ""))
                .job(Names.plan("p"))
                .orElseThrow()
                .inputs())
        .map(Job.Input::name)
        .containsExactly(PLOTS, Names.BOUNDARY, Names.cleaning("past"));
  }

  @Test
  void onlyItsOwnSettingsDrawAPlanAgain() {
    compute(SPRING, "1");
    assertThat(compute(SPRING, "2")).contains(Names.plan("p")).doesNotContain(PLOTS);
    assertThat(compute(SPRING.replace("id: p,", "id: p, redraw: 1,"), "2")).contains(PLOTS);
    assertThat(compute(SPRING.replace("id: p,", "id: p, seed: 2,"), "2")).contains(PLOTS);
  }

  @Test
  void plotsThatABoundaryOvertookAreNotPublished() {
    compute(SPRING, "1");
    JobGraph graph = graph(SPRING);
    Job plots = graph.job(PLOTS).orElseThrow();
    Progress began = new Progress(graph, Map.copyOf(statuses));
    Supplier<Progress> now = () -> new Progress(graph, statuses);
    assertThat(Drawings.areOnPresentShapes(plots, began, now)).isTrue();
    store(Names.BOUNDARY_FILE, Topic.FILES, "", Map.of(), "2");
    assertThat(Drawings.areOnPresentShapes(plots, began, now)).isFalse();
  }

  @Test
  void aPlansSettingsKeepTheirHashForGood() {
    // Another hash would draw every stored plan again, after its plots were sown.
    assertThat(graph(SPRING).job(PLOTS).orElseThrow().settings())
        .isEqualTo("d4dace0a4e165a9b1bd0587b");
  }

  @Test
  void plotsOutliveAnotherSpellingOfTheirSettings() {
    compute(SPRING.replace("150,", "150, width: 18.288,"), "1");
    assertThat(compute(SPRING.replace("150, rateUnit: kg/ha", "150 kg/ha, width: 60 ft"), "1"))
        .doesNotContain(PLOTS);
    assertThat(compute(SPRING.replace("150, rateUnit: kg/ha", "150 lb/ac, width: 60 ft"), "1"))
        .contains(PLOTS);
  }

  @Test
  void plotsThatWereStoredWithNoUnitOutliveTheAnswer() {
    String stored =
        new String(Json.write(graph(SPRING).field()), UTF_8).replace("\"rateUnit\":\"kg/ha\",", "");
    FieldDescription unanswered = Json.read(stored.getBytes(UTF_8), FieldDescription.class);
    DescriptionChecks.check(unanswered);
    compute(new JobGraph(unanswered), "1");
    assertThat(compute(SPRING.replace("kg/ha", "lb/ac"), "1"))
        .contains(Names.plan("p"))
        .doesNotContain(PLOTS);
    assertThat(compute(SPRING.replace("150", "160"), "1")).contains(PLOTS);
  }

  @Test
  void aPlanIsNotDrawnOnItsOwnHarvestOrALaterOne() {
    JobGraph graph =
        graph(
            """
            layers: [{id: y27}, {id: y26, season: "2026"}, {id: y25, season: "2025"}, {id: y28, season: "2028"}]
            plans: [{id: p, inputs: [{id: n, usualRate: 1, rateUnit: t/ha}]}, {id: q, inputs: [{id: n, usualRate: 1, rateUnit: t/ha}]}]
            trials: [{id: t, layer: y26, design: p}, {id: u, layer: y27, design: q}]
            """);
    assertThat(graph.job(PLOTS).orElseThrow().inputs())
        .map(Job.Input::name)
        .containsExactly(Names.cleaning("y25"));
    List<String> order = graph.jobs().stream().map(Job::name).toList();
    assertThat(graph.jobs())
        .allMatch(
            job ->
                job.inputs().stream()
                    .allMatch(
                        input ->
                            input.topic() == Topic.FILES
                                || order
                                    .subList(0, order.indexOf(job.name()))
                                    .contains(input.name())));
  }

  @Test
  void aTrialTakesItsInputsAndPricesFromItsPlan() {
    JobGraph graph =
        graph(
            AUTUMN.replace(
                "kg/ha}]",
                "kg/ha, price: 1}, {id: seed, usualRate: 8, rateUnit: seeds/m2, price: 30}],"
                    + " prices: {grain: 200}"));
    assertThat(graph.jobs())
        .map(Job::name)
        .contains(
            "trials/t/joint-effects",
            "trials/t/inputs/n/prescription",
            "trials/t/inputs/seed/prescription");
    assertThat(
            ((Task.LayOutTrial) graph.job("trials/t/inputs/n/layout").orElseThrow().task())
                .rateUnit())
        .isEqualTo(Unit.KG_PER_HA);
  }

  @Test
  void oneInputIsAnOrdinaryTrial() {
    Function<String, List<String>> settings =
        trial ->
            graph("layers: [{id: y}]\ntrials: [{id: t, " + trial + "}]").jobs().stream()
                .map(Job::settings)
                .toList();
    assertThat(
            settings.apply(
                "prices: {grain: 200}, inputs: [{id: n, rate: N, price: 1, usualRate: 90}]"))
        .isEqualTo(settings.apply("rate: N, usualRate: 90, prices: {grain: 200, input: 1}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          plans: [{id: p, inputs: [{id: n, usualRate: 1}], history: []}] | needs the field's 'boundary'
          plans: [{id: p}] | 'inputs' must list
          plans: [{id: p, inputs: [{id: n}]}] | give its 'usualRate'
          plans: [{id: p, inputs: [{id: role, usualRate: 1}]}] | are taken
          plans: [{id: p, inputs: [{id: n, rates: [1, 1]}]}] | different rates
          plans: [{id: p, plotLength: 20, inputs: [{id: n, usualRate: 1}]}] | 30 m or more
          plans: [{id: p, history: [z], inputs: [{id: n, usualRate: 1}]}] | did you mean 'y'
          trials: [{id: t, rate: N, inputs: [{id: a}, {id: b}]}] | give each its own 'rate'
          trials: [{id: t, inputs: [{id: a}, {id: b}, {id: c}]}] | the limit is 2
          trials: [{id: t, inputs: [{id: a}, {id: b, rate: a}]}] | the same rate
          trials: [{id: t, prices: {grain: 1}, inputs: [{id: a, price: 1}, {id: b}]}] | input 'b': give its 'price'
          trials: [{id: t, inputs: [{id: a, price: 1}, {id: b, price: 1}]}] | prices.grain
          trials: [{id: t, prices: {grain: 1}}] | and 'input'
          trials: [{id: t, rate: N, drawing: 1}] | a drawing of the plan
          pool: {} | give either 'trials'
          pool: {trials: [north]} | field/trial
          pool: {trials: [f/t]} | this field has no trial
          pool: {file: s.csv, prices: {grain: 1, input: 1}} | give the table's 'unit'
          """)
  void whatIsUnclearIsRefused(String settings, String message) {
    assertThatThrownBy(() -> graph("layers: [{id: y}]\n" + settings))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
