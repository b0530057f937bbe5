package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.model.json.Json;
import org.windrow.model.result.ImportReport;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;

/** The import command, from a stick to each field's results. */
@Tag("slow")
class ImportTest {
  @TempDir Path folder;

  private ImportReport report(Path out) throws IOException {
    return Json.read(Files.readAllBytes(out.resolve(ImportReport.FILE)), ImportReport.class);
  }

  private static List<String> seasons(ImportReport.Field field) {
    return field.layers().stream().map(ImportReport.Layer::season).toList();
  }

  private static Path real(String name) {
    Path file = Root.PATH.resolve("../shared/data").resolve(name);
    if (!Files.exists(file)) {
      System.out.println("Skipped an import: " + file + " is not here.");
    }
    assumeTrue(Files.exists(file));
    return file;
  }

  @Test
  void aRealFarmHasItsFieldsAndOneQuestion() throws IOException {
    Path out = folder.resolve("iowa");
    Cli asked =
        Cli.run("import", real("iowa-farm.zip"), "--farm", "iowa", "--out", out, "--dry-run");
    assertThat(asked.out()).containsOnlyOnce("the name says 2008, but the clock says 2004");
    assertThat(report(out).fields())
        .allSatisfy(field -> assertThat(seasons(field)).containsExactly("2007", "2009"))
        .extracting(ImportReport.Field::name)
        .containsExactly("Basswood", "Interim", "Orbweaver", "Orbweaver 2");
    assertThat(Cli.results(out).keySet()).hasSize(5).allMatch(name -> name.endsWith(".json"));

    Files.writeString(out.resolve("answers.yaml"), "- {files: '2008-*', season: 2008}");
    Cli run = Cli.run("import", real("iowa-farm.zip"), "--farm", "iowa", "--out", out);
    assertThat(run.exitCode()).as(run.err()).isZero();
    for (ImportReport.Field field : report(out).fields()) {
      assertThat(seasons(field)).containsExactly("2007", "2008", "2009");
      assertThat(out.resolve(field.id()).resolve("layers/harvest-2008/surface.csv")).exists();
    }
  }

  @Test
  void realTaskDataGoToTheirPartfieldsWhole() throws IOException {
    Cli run =
        Cli.run("import", real("isoxml-forage.zip"), "--farm", "f", "--out", folder, "--dry-run");
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(report(folder).fields().stream().flatMap(field -> field.layers().stream()))
        .hasSize(19)
        .satisfies(
            layers ->
                assertThat(layers.stream().mapToInt(ImportReport.Layer::readings).sum())
                    .isEqualTo(61_314));
  }

  @Test
  void aHarvestJoinsTheFieldThatAServerHasThere() throws IOException {
    Path description =
        new SimulatedField(new StripTrial.Settings(600, 1, 0.007, 0.007, 40))
            .write(folder.resolve("field"), "importer.home");
    Path harvest = description.resolveSibling("yield.csv");
    Files.writeString(
        description,
        "{id: importer.home, layers: [{id: first, file: yield.csv}]}"
            .replaceAll("([\\w.]+)", "\"$1\""));
    String server = SharedStack.stack().url();
    assertThat(Cli.analyse(description, server, folder.resolve("first")).exitCode()).isZero();

    Path out = folder.resolve("farm");
    Cli run = Cli.run("import", harvest, "--farm", "importer", "--out", out, "--server", server);
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(SharedStack.client().status("importer.home").orElseThrow().results())
        .containsKeys("layers/first/surface", "layers/harvest-2025/surface");
  }
}
