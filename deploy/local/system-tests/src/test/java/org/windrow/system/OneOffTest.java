package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An analysis with no server gives the files that come through Kafka. */
@Tag("slow")
class OneOffTest {
  @TempDir Path folder;

  @Test
  void aTrialWithItsLayersZonesAndPrescriptionHasTheSameFiles() throws IOException {
    SharedStack.analyseTrial();
    Cli run = Cli.run("analyze", SharedStack.FOLDER.resolve("field/field.json"), "--out", folder);
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.err()).doesNotContain("Starting the services");
    Map<String, String> here = Cli.results(folder);
    Map<String, String> byKafka = Cli.results(SharedStack.RESULTS);
    assertThat(here.keySet()).contains("status.json", "report.html").isEqualTo(byKafka.keySet());
    assertThat(here.keySet().stream().filter(file -> !here.get(file).equals(byKafka.get(file))))
        .isEmpty();
  }

  @Test
  void aResultAloneIsTheSameAndComesWithTheSummariesThatItRestsOn() throws IOException {
    SharedStack.analyseTrial();
    Path description = SharedStack.FOLDER.resolve("field/field.json");
    Cli run =
        Cli.run(
            "analyze",
            description,
            "--out",
            folder,
            "--only",
            "prescription,layers/elevation/surface");
    assertThat(run.exitCode()).as(run.err()).isZero();
    Map<String, String> here = Cli.results(folder);
    assertThat(here.keySet())
        .contains(
            "trials/nitrogen/prescription-shp.zip",
            "layers/elevation/surface.tif",
            "layers/yield/cleaning.json")
        .doesNotContain(
            "report.html",
            "layers/yield/points.csv",
            "layers/yield/surface.json",
            "trials/nitrogen/gwr.json");
    here.remove("status.json");
    assertThat(Cli.results(SharedStack.RESULTS)).containsAllEntriesOf(here);

    Cli mistyped = Cli.run("analyze", description, "--out", folder, "--only", "surfce");
    assertThat(mistyped.exitCode()).isEqualTo(1);
    assertThat(mistyped.err()).contains("--only", "'surfce'", "surface");
    assertThat(folder.resolve("layers/elevation/surface.tif")).exists();
  }

  @Test
  void aBareFileInUsUnitsAndSpanishHasTheSameFiles() throws IOException {
    SharedStack.analyseTrial();
    Path file =
        Files.copy(SharedStack.FOLDER.resolve("field/yield.csv"), folder.resolve("bare-corn.csv"));
    Cli here =
        Cli.run("analyze", file, "--units=us", "--language=es", "--out", folder.resolve("here"));
    Cli byKafka =
        Cli.run(
            "analyze",
            file,
            "--units=us",
            "--language=es",
            "--out",
            folder.resolve("kafka"),
            "--server",
            SharedStack.stack().url());
    assertThat(here.exitCode()).as(here.err()).isZero().isEqualTo(byKafka.exitCode());
    assertThat(here.out()).contains("bu/ac", "Los resultados están en");
    Map<String, String> files = Cli.results(folder.resolve("here"));
    assertThat(files.get("layers/yield/surface.csv"))
        .startsWith("x,y,value_bu_ac,variance_bu_ac_sq\n");
    assertThat(files.equals(Cli.results(folder.resolve("kafka")))).isTrue();
  }

  @Test
  void aFieldInUsUnitsKeepsItsTablesMetric() throws IOException {
    SharedStack.analyseTrial();
    Files.copy(SharedStack.FOLDER.resolve("field/yield.csv"), folder.resolve("yield.csv"));
    Path description =
        Files.writeString(
            folder.resolve("field.yaml"),
            "id: us\nunits: us\nlayers: [{id: yield, file: yield.csv, crop: corn}]");
    Cli run = Cli.run("analyze", description, "--out", folder.resolve("out"));
    assertThat(run.out()).contains("bu/ac").doesNotContainPattern("\\d t/ha");
    Map<String, String> files = Cli.results(folder.resolve("out"));
    assertThat(files.get("report.html")).contains("bu/ac");
    assertThat(files.get("layers/yield/surface.csv")).startsWith("x,y,value,variance\n");
  }

  @Test
  void aQuestionIsPutOnceWithItsSettingAndChoices() throws IOException {
    SharedStack.analyseTrial();
    Files.copy(SharedStack.FOLDER.resolve("field/yield.csv"), folder.resolve("yield.csv"));
    Path description =
        Files.writeString(
            folder.resolve("field.yaml"),
            "id: asks\n"
                + "layers: [{id: yield, file: yield.csv}]\n"
                + "trials: [{id: t, rate: nitrogen, response: {}, prices: {grain: 180, input:"
                + " 1}}]");
    Cli here = Cli.run("analyze", description, "--out", folder.resolve("here"));
    Cli byKafka = Cli.analyse(description, SharedStack.stack().url(), folder.resolve("kafka"));
    for (Cli run : List.of(here, byKafka)) {
      assertThat(run.exitCode()).isEqualTo(1);
      assertThat(run.err())
          .containsOnlyOnce("windrow:")
          .containsOnlyOnce("Set trials.t.rateUnit to one of: 'kg/ha', 'lb/ac'");
    }
  }

  @Test
  void anEarlierResultThatIsNowAnInputIsNeitherRemovedNorReplaced() throws IOException {
    Files.writeString(
        folder.resolve("few.csv"), "lon,lat,ph\n-93.6,42,6\n-93.6001,42,7\n-93.6,42.0001,5\n");
    String layer =
        "id: kept\n"
            + "layers: [{id: %s, kind: soil, file: %s, columns: {value: %s}, mapping: {method:"
            + " none}%s}]";
    Path description = folder.resolve("field.yaml");
    Path saved = folder.resolve("out/layers/ph/points.geojson");
    Files.writeString(description, layer.formatted("ph", "few.csv", "ph", ""));
    assertThat(Cli.run("analyze", description, "--out", folder.resolve("out")).exitCode()).isZero();
    String before = Files.readString(saved);

    Files.writeString(description, layer.formatted("ph", saved, "value", ", where: {row: 1}"));
    assertThat(Cli.run("analyze", description, "--out", folder.resolve("out")).err())
        .contains("points.geojson is read by this analysis");
    Files.writeString(description, layer.formatted("acidity", saved, "value", ""));
    assertThat(Cli.run("analyze", description, "--out", folder.resolve("out")).exitCode()).isZero();
    assertThat(saved).hasContent(before);
    assertThat(saved.resolveSibling("points.csv")).doesNotExist();
  }

  @Test
  void failuresAndMissingDataAreReportedAlike() throws IOException {
    Files.writeString(
        folder.resolve("few.csv"),
        "lon,lat,yield (t/ha)\n-93.6,42,9\n-93.6001,42,8\n-93.6,42.0001,7\n");
    Path description =
        Files.writeString(
            folder.resolve("field.yaml"),
            "id: one-off\n"
                + "layers: [{id: yield, file: few.csv}, {id: later}]\n"
                + "trials: [{id: t, layer: yield, rate: absent}]");
    Cli here = Cli.run("analyze", description, "--out", folder.resolve("here"));
    Cli byKafka = Cli.analyse(description, SharedStack.stack().url(), folder.resolve("kafka"));
    assertThat(here.exitCode()).isEqualTo(1).isEqualTo(byKafka.exitCode());
    assertThat(here.err().lines().filter(line -> line.startsWith("windrow:")).toList())
        .hasSizeGreaterThan(1)
        .isEqualTo(byKafka.err().lines().filter(line -> line.startsWith("windrow:")).toList());
    assertThat(Cli.results(folder.resolve("here"))).isEqualTo(Cli.results(folder.resolve("kafka")));
  }
}
