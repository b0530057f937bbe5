package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
