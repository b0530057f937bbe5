package org.windrow.model.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionReader;

class JobGraphTest {
  private static final String FIELD =
      """
      id: f
      cellSize: 10
      layers:
        - {id: yield, file: y.csv, cleaning: {sdLimit: 3}, mapping: {neighbours: 20}, units: {value: q/ha}}
        - {id: sample, kind: soil, mapping: {method: none}}
      zoning: {fuzziness: 1.4, validation: {covariance: {model: gaussian}}}
      trials: [{id: t, rate: n, stripWidth: 9, control: 0, lmm: {trend: none}, sda: {blockLength: 5}}]
      """;

  private static JobGraph graph(String yaml) {
    return new JobGraph(DescriptionReader.read(yaml.getBytes(UTF_8), null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          q/ha           | t/ha           | layers/yield/readings
          sdLimit: 3     | sdLimit: 4     | layers/yield/cleaning
          neighbours: 20 | neighbours: 30 | layers/yield/surface
          1.4            | 1.5            | zones/zones
          gaussian       | spherical      | zones/validation
          stripWidth: 9  | stripWidth: 8  | trials/t/layout
          trend: none    | trend: linear  | trials/t/lmm
          blockLength: 5 | blockLength: 6 | trials/t/sda
          """)
  void aSettingBelongsToOneJob(String from, String to, String job) {
    JobGraph changed = graph(FIELD.replace(from, to));
    assertThat(
            graph(FIELD).jobs().stream()
                .filter(
                    before ->
                        !changed
                            .job(before.name())
                            .orElseThrow()
                            .settings()
                            .equals(before.settings()))
                .map(Job::name))
        .containsExactly(job);
  }

  @Test
  void namingAnAnalysisRunsOnlyThat() {
    assertThat(graph(FIELD).jobs().stream().map(Job::name))
        .contains("trials/t/sda")
        .doesNotContain("trials/t/gwr", "layers/sample/surface");
  }

  @Test
  void aTrialsZonesNeverComeFromItsOwnYield() {
    JobGraph graph =
        graph("id: f\nlayers: [{id: yield}, {id: soil, kind: soil}]\ntrials: [{id: t}]");
    assertThat(graph.job("trials/t/zone-model").orElseThrow().inputs())
        .map(Job.Input::name)
        .containsExactly("trials/t/layout", "trials/t/zones/zones");
    assertThat(graph.job("trials/t/zones/zones").orElseThrow().inputs())
        .map(Job.Input::name)
        .containsExactly("layers/soil/surface");
  }

  @Test
  void aNewFileOutdatesEverythingBelowIt() {
    JobGraph graph = graph(FIELD);
    Map<String, Status> statuses = new HashMap<>();
    BiConsumer<String, String> upload =
        (name, revision) -> statuses.put(name, done(name, Topic.FILES, "", Map.of(), revision));
    upload.accept("layers/yield/file", "1");
    upload.accept("layers/sample/file", "1");
    for (Job job : graph.jobs()) {
      statuses.put(
          job.name(),
          done(
              job.name(),
              job.topic(),
              job.settings(),
              new Progress(graph, statuses).inputRevisions(job).orElseThrow(),
              "r"));
    }
    assertThat(graph.jobs())
        .allMatch(job -> new Progress(graph, statuses).current(job.name()).isPresent());
    upload.accept("layers/yield/file", "2");
    assertThat(
            graph.jobs().stream()
                .map(Job::name)
                .filter(name -> new Progress(graph, statuses).current(name).isPresent()))
        .containsExactly("layers/sample/readings", "layers/sample/cleaning");
  }

  private static Status done(
      String name, Topic topic, String settings, Map<String, String> inputs, String revision) {
    return new Status(
        "f",
        name,
        topic,
        Status.State.DONE,
        Status.Outcome.of(
            new Status.Basis(settings, inputs, Map.of(), 1),
            new Status.Stored(revision, "s", 0, Map.of())));
  }
}
