package org.windrow.model.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.event.Status;
import org.windrow.model.field.DescriptionReader;

class EarlyVerdictTest {
  private final JobGraph graph =
      new JobGraph(
          DescriptionReader.read(
              "layers: [{id: yield, file: a.csv}]\ntrials: [{id: t, rate: n}]".getBytes(UTF_8),
              "f"));
  private final Job verdict = graph.job("trials/t/verdict").orElseThrow();
  private final Map<String, Status> statuses = new TreeMap<>();

  private Progress progress() {
    return new Progress(graph, statuses);
  }

  private void finish(Job job, Map<String, String> inputs, int chunks) {
    Status.Outcome outcome =
        Status.Outcome.of(
            new Status.Basis(job.settings(), inputs, Map.of(), 9),
            new Status.Stored("r", "s", chunks, Map.of()));
    statuses.put(job.name(), new Status("f", job.name(), job.topic(), outcome.state(), outcome));
  }

  private void finishAllBut(String result, int chunks) {
    for (Job job : graph.jobs()) {
      if (!job.name().equals(result)) {
        progress().inputRevisions(job).ifPresent(inputs -> finish(job, inputs, chunks));
      }
    }
  }

  @Test
  void aLargeTrialGetsOneAndItStaysPending() {
    finishAllBut("trials/t/gwr", 30);
    Map<String, String> inputs = EarlyVerdict.inputs(verdict, progress()).orElseThrow();
    assertThat(inputs)
        .containsEntry("trials/t/gwr", EarlyVerdict.UNCHECKED)
        .containsEntry("trials/t/effects", "r");
    finish(verdict, inputs, 0);
    assertThat(EarlyVerdict.inputs(verdict, progress())).isEmpty();
    finishAllBut(verdict.name(), 30);
    assertThat(progress().current(verdict.name())).isEmpty();
    assertThat(progress().inputRevisions(verdict)).isPresent();
  }

  @ParameterizedTest
  @CsvSource({"trials/t/gwr, 2", "trials/t/response, 30", "trials/t/verdict, 30"})
  void noneForASmallTrialOrWhileItsOwnModelIsMissingOrOnceAllIsDone(String missing, int chunks) {
    finishAllBut(missing, chunks);
    assertThat(EarlyVerdict.inputs(verdict, progress())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "trials/t/effects, 30, true",
    "trials/t/effects, 2, false",
    "trials/t/response, 30, false"
  })
  void aLargeTrialsChecksWaitForItsOwnModel(String missing, int chunks, boolean waits) {
    finishAllBut(missing, chunks);
    assertThat(EarlyVerdict.holdsBack(graph.job("trials/t/lmm").orElseThrow(), progress()))
        .isEqualTo(waits);
    assertThat(EarlyVerdict.holdsBack(graph.job("trials/t/effects").orElseThrow(), progress()))
        .isFalse();
  }

  @Test
  void whatItRestsOnComesFirst() {
    JobGraph zoned =
        new JobGraph(
            DescriptionReader.read(
                """
                layers: [{id: yield}, {id: clay, kind: soil}]
                zoning: {layers: [clay]}
                trials: [{id: t, layer: yield, rate: n}]
                """
                    .getBytes(UTF_8),
                "f"));
    assertThat(zoned.jobs().stream().sorted(EarlyVerdict.first(zoned)).map(Job::name))
        .containsSubsequence(
            "layers/clay/surface",
            "zones/zones",
            "trials/t/effects",
            "trials/t/verdict",
            "layers/yield/surface",
            "trials/t/lmm");
  }
}
