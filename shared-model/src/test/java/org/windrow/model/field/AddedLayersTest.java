package org.windrow.model.field;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.job.Job;
import org.windrow.model.job.JobGraph;

class AddedLayersTest {
  private static final long NEXT_YEAR = Instant.parse("2026-10-14T15:00:00Z").getEpochSecond();
  private static final List<FoundHarvest> FOUND =
      List.of(new FoundHarvest("yield", NEXT_YEAR, null));
  private static final FieldDescription FIELD =
      read(
          """
          boundary: b.geojson
          layers:
            - {id: soil, kind: soil}
            - {id: before, season: '2024'}
            - id: yield
              file: yield.csv
              crop: corn
              season: '2025'
              units: {value: bu/ac}
              liveUnits: {massFlow: lb/s}
              swathWidth: 30 ft
              cleaning: {max: 20, weighedTonnes: 300, filters: {overlap: false}}
          stability: {}
          trials: [{id: n, layer: yield}]
          plans: [{id: p, harvesterWidth: 9, inputs: [{id: n, usualRate: 100 kg/ha, width: 18}]}]
          """);

  private static FieldDescription read(String yaml) {
    return DescriptionReader.read(yaml.getBytes(UTF_8), "f");
  }

  private static Map<String, String> jobs(FieldDescription field) {
    return new JobGraph(field).jobs().stream().collect(Collectors.toMap(Job::name, Job::settings));
  }

  @Test
  void anAddedLayerTakesTheMachinesSettingsAndNotTheCrops() {
    assertThat(AddedLayers.with(FIELD, FOUND).layer("yield-2026"))
        .isEqualTo(
            read("""
            layers:
              - id: yield-2026
                season: '2026'
                added: true
                liveFrom: {layer: yield, start: 2026-10-14T15:00:00Z}
                liveUnits: {massFlow: lb/s}
                swathWidth: 30 ft
                cleaning: {filters: {overlap: false}}
            """)
                .layer("yield-2026"));
  }

  @Test
  void itChangesNoJobThatWasThere() {
    for (FieldDescription field :
        List.of(FIELD, read("layers: [{id: yield}]\ntrials: [{id: n}]"))) {
      assertThat(jobs(AddedLayers.with(field, FOUND)))
          .containsAllEntriesOf(jobs(field))
          .containsKey("layers/yield-2026/surface");
    }
  }

  @Test
  void anOlderDescriptionKeepsItAndAnEditKeepsItsHarvest() {
    FieldDescription stored = AddedLayers.with(FIELD, FOUND);

    assertThat(AddedLayers.keptIn(FIELD, stored)).isEqualTo(stored);
    assertThat(
            AddedLayers.keptIn(
                    read("layers: [{id: yield-2026, crop: wheat, added: false}]"), stored)
                .layer("yield-2026")
                .orElseThrow())
        .extracting(LayerDescription::crop, LayerDescription::wasAdded, LayerDescription::liveFrom)
        .containsExactly("wheat", false, new LiveSource("yield", "2026-10-14T15:00:00Z"));
  }

  @Test
  void aFullFieldGetsNoLayerAndLeavesNoRoomForAnOlderOne() {
    FieldDescription full =
        FieldDescription.implied(
            "f",
            IntStream.range(0, Limits.LAYERS)
                .mapToObj(n -> n == 0 ? "yield" : "other" + n)
                .toList());

    assertThat(AddedLayers.with(full, FOUND)).isEqualTo(full);
    assertThatThrownBy(() -> AddedLayers.keptIn(full, AddedLayers.with(FIELD, FOUND)))
        .isInstanceOf(InputException.class);
  }

  @Test
  void aNameThatIsTakenIsPassedOver() {
    assertThat(
            AddedLayers.with(read("layers: [{id: yield}, {id: yield-2026, kind: soil}]"), FOUND)
                .layers())
        .map(LayerDescription::id)
        .containsExactly("yield", "yield-2026", "yield-2026-2");
  }
}
