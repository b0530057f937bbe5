package org.windrow.model.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.UnreadableResultException;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.json.Json;

/** What a release makes of records that a newer one wrote. */
class OtherReleasesTest {
  private static final String DESCRIPTION = "stored";
  private static final JobGraph PLAN =
      new JobGraph(DescriptionReader.read("layers: [{id: y}]".getBytes(UTF_8), "f"));
  private static final Status.Confirmation NEWER =
      new Status.Confirmation(DESCRIPTION, "a newer plan");

  private record Findings(
      Map<CleaningFilter, Integer> filters, List<TrialAnalysis> analyses, LayerKind kind) {}

  @Test
  void unknownNamesInASummaryAreLeftOut() throws IOException {
    assertThat(
            Json.convert(
                Json.MAPPER.readTree(
                    "{\"filters\": {\"hail\": 1, \"inlier\": 2}, \"analyses\": [\"oracle\","
                        + " \"gwr\"], \"kind\": \"smell\", \"more\": 1}"),
                Findings.class))
        .isEqualTo(
            new Findings(Map.of(CleaningFilter.INLIER, 2), List.of(TrialAnalysis.GWR), null));
  }

  @Test
  void aSummaryOfAnotherShapeIsNotTheUsersFault() {
    assertThatThrownBy(() -> Document.of(Map.of("filters", "none")).summary(Findings.class))
        .isInstanceOf(UnreadableResultException.class);
  }

  @Test
  void aStatusMayNameAnUnknownStateOrTopic() {
    String status =
        "{\"field\": \"f\", \"name\": \"n\", \"topic\": \"windrow.%s.v1\", \"state\": \"paused\"}";
    assertThat(Json.read(status.formatted("zones").getBytes(UTF_8), Status.class).state())
        .isEqualTo(Status.State.PENDING);
    assertThat(
            Stream.of("zones", "weather")
                .map(topic -> Status.isOfANewerTopic(status.formatted(topic).getBytes(UTF_8))))
        .containsExactly(false, true);
  }

  @Test
  void theBasisThatFormat2StoredBesideAStandInIsTheOneThatCounts() {
    String basis = "{\"settings\": \"%s\", \"inputs\": {}, \"local\": {}, \"methodVersion\": 3}";
    String outcome =
        "{\"basis\": %s, \"error\": \"e\", \"gaveUp\": \"p\", \"fullBasis\": %s}"
            .formatted(basis.formatted("stand-in"), basis.formatted("own"));
    assertThat(Json.read(outcome.getBytes(UTF_8), Status.Outcome.class).basis().settings())
        .isEqualTo("own");
  }

  private static Status done(
      String name, Topic topic, Map<String, String> inputs, Status.Confirmation confirmed) {
    return new Status(
        "f",
        name,
        topic,
        Status.State.DONE,
        Status.Outcome.of(
            new Status.Basis("another hash", inputs, Map.of(), 9),
            new Status.Stored(name + "-1", "set", 1, Map.of())),
        null,
        confirmed);
  }

  private static Progress progress(String description, boolean computesIt, String inputRevision) {
    return new Progress(
        PLAN,
        Map.of(
            Names.cleaning("y"), done(Names.cleaning("y"), Topic.LAYERS_CLEANED, Map.of(), NEWER),
            Names.surface("y"),
                done(
                    Names.surface("y"),
                    Topic.SURFACES,
                    Map.of(Names.cleaning("y"), inputRevision),
                    NEWER)),
        description,
        job -> computesIt);
  }

  @Test
  void itsWordIsTakenOnlyForTheSameDescriptionAndInputsAndNeverByTheOwner() {
    String fresh = Names.cleaning("y") + "-1";
    assertThat(progress(DESCRIPTION, false, fresh).current(Names.surface("y"))).isPresent();
    assertThat(progress("changed since", false, fresh).current(Names.surface("y"))).isEmpty();
    assertThat(progress(DESCRIPTION, false, "older").current(Names.surface("y"))).isEmpty();
    assertThat(progress(DESCRIPTION, true, fresh).current(Names.surface("y"))).isEmpty();
  }

  @Test
  void nobodyWaitsForAResultThatItsServiceDoesNotHave() {
    Progress progress = progress(DESCRIPTION, false, "any");
    assertThat(progress.jobs().stream().filter(progress::isUnknownToItsService).map(Job::name))
        .containsExactly(Names.autocorrelation("y"));
  }
}
