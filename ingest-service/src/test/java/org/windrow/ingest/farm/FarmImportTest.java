package org.windrow.ingest.farm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.windrow.ingest.farm.Logs.HEADER;
import static org.windrow.ingest.farm.Logs.READINGS;
import static org.windrow.ingest.farm.Logs.harvest;
import static org.windrow.ingest.farm.Logs.passes;
import static org.windrow.ingest.farm.Logs.table;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.ingest.format.Upload;
import org.windrow.ingest.reading.LayerReader;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;
import org.windrow.model.result.ImportReport;
import org.windrow.model.result.ImportRequest;
import org.windrow.wording.Wording;

class FarmImportTest {
  private static final double WIDTH = Logs.PASSES * Logs.SWATH;

  @TempDir Path stick;
  @TempDir Path out;

  private void put(String name, String text) throws IOException {
    Path file = stick.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  private ImportReport run(Path... paths) throws IOException {
    Path answers = out.resolve("answers.yaml");
    ImportRequest request =
        new ImportRequest(
            "acme", List.of(paths), out, Files.exists(answers) ? answers : null, List.of(), false);
    return new FarmImport(request, Wording.DEFAULT::say, fact -> {}).run(List::of);
  }

  /** From west to east, each field's layers with their readings. */
  private static List<String> layers(ImportReport report) {
    return report.fields().stream()
        .sorted(Comparator.comparingDouble(ImportReport.Field::lon))
        .map(
            field ->
                field.layers().stream()
                    .map(layer -> layer.id() + ":" + layer.readings())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  /** As ingest reads it from the description. */
  private Table read(ImportReport.Field field, int layer) throws IOException {
    Path folder = out.resolve(field.id());
    FieldDescription description =
        DescriptionReader.read(Files.readAllBytes(folder.resolve("field.json")), null);
    LayerDescription own = description.layers().get(layer);
    Task task = new JobGraph(description).job(Names.readings(own.id())).orElseThrow().task();
    return LayerReader.read(
            new Upload(own.file(), folder.resolve(own.file())), (Task.ReadLayer) task)
        .table(Names.READINGS);
  }

  private Map<Path, String> written() throws IOException {
    try (Stream<Path> files = Files.walk(out)) {
      Map<Path, String> texts = new TreeMap<>();
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        texts.put(file, Files.readString(file));
      }
      return texts;
    }
  }

  @Test
  void sortsByPlaceWhateverTheNames() throws IOException {
    put("north.csv", table(HEADER, harvest(0, "2023-10-10", "corn")));
    put("old/north.csv", table(HEADER, harvest(900, "2023-10-11", "corn")));
    put("home.csv", table(HEADER, harvest(0, "2024-10-01", "soybeans")));
    ImportReport report = run(stick);
    assertThat(layers(report))
        .containsExactly("harvest-2023:960 harvest-2024:960", "harvest-2023:960");
    assertThat(report.fields())
        .allSatisfy(field -> assertThat(field.areaHa()).isCloseTo(2.16, within(0.2)))
        .extracting(ImportReport.Field::id)
        .containsExactly("acme.home", "acme.north");
  }

  @Test
  void splitsFieldsSeasonsAndCropsOfOneFileAndLosesNoReading() throws IOException {
    List<String> east = harvest(1800, "2023-10-12", "soybeans");
    put(
        "all.csv",
        table(
            HEADER,
            harvest(0, "2023-10-10", "corn"),
            harvest(900, "2023-10-11", "corn"),
            east,
            harvest(0, "2024-10-01", "corn")));
    ImportReport report = run(stick);
    assertThat(layers(report))
        .containsExactly(
            "harvest-2023:960 harvest-2024:960", "harvest-2023:960", "harvest-2023:960");
    assertThat(report.skipped()).isEmpty();
    List<ImportReport.Field> fields =
        report.fields().stream()
            .sorted(Comparator.comparingDouble(ImportReport.Field::lon))
            .toList();
    assertThat(fields.get(2).layers().get(0).crop()).isEqualTo("soybeans");
    assertThat(read(fields.get(1), 0).column("value"))
        .containsExactly(
            harvest(900, "2023-10-11", "corn").stream()
                .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[3]))
                .toArray());
  }

  @Test
  void joinsDaysAndMachinesButNotNeighboursOrCuts() throws IOException {
    put("a.csv", table(HEADER, passes(0, "2023-10-10", "corn", pass -> pass < 9)));
    put("b.csv", table(HEADER, passes(0, "2023-10-24", "corn", pass -> pass >= 9)));
    put("c.csv", table(HEADER, passes(WIDTH + 12, "2023-10-25", "corn", pass -> pass % 2 == 0)));
    put("d.csv", table(HEADER, passes(WIDTH + 12, "2023-10-25", "corn", pass -> pass % 2 == 1)));
    put("e.csv", table(HEADER, harvest(900, "2023-06-01", "alfalfa")));
    put("f.csv", table(HEADER, harvest(900, "2023-07-01", "alfalfa")));
    ImportReport report = run(stick);
    assertThat(layers(report))
        .containsExactly(
            "harvest-2023:960", "harvest-2023:960", "harvest-2023:960 harvest-2023-2:960");
    ImportReport.Field twoMachines =
        report.fields().stream()
            .filter(field -> field.layers().get(0).files().get(0).endsWith("c.csv"))
            .findFirst()
            .orElseThrow();
    assertThat(read(twoMachines, 0).textColumn("machine")).hasSize(READINGS).containsOnly("c", "d");
  }

  @Test
  void boundariesPartACombineThatDroveOn() throws IOException {
    put("log.csv", table(HEADER, harvest(0, "2023-10-10", "corn")));
    put("one.geojson", Logs.boundary("Peña Alta", 0, 54));
    put("two.geojson", Logs.boundary("Creek", 54, WIDTH));
    ImportReport report = run(stick);
    assertThat(layers(report)).containsExactly("harvest-2023:360", "harvest-2023:600");
    assertThat(report.fields())
        .extracting(ImportReport.Field::id, ImportReport.Field::name)
        .containsExactly(tuple("acme.creek", "Creek"), tuple("acme.pena-alta", "Peña Alta"));
    assertThat(out.resolve("acme.creek/inputs/boundary.geojson")).exists();
  }

  @Test
  void noticesCopiesInAnyFormat() throws IOException {
    List<String> rows = harvest(0, "2023-10-10", "corn");
    put("a.csv", table(HEADER, rows));
    put("backup/a.csv", table(HEADER, rows));
    put("b-2023.geojson", Logs.asGeoJson(rows));
    put("morning.csv", table(HEADER, rows.subList(0, 400)));
    ImportReport report = run(stick);
    assertThat(layers(report)).containsExactly("harvest-2023:960");
    assertThat(report.duplicates())
        .hasSize(3)
        .allSatisfy(copy -> assertThat(copy.of()).endsWith("/a.csv").doesNotContain("backup"));
  }

  @Test
  void tellsKindsApartAndDatesAnApplicationByTheNextHarvest() throws IOException {
    put("x.csv", table(HEADER, harvest(0, "2024-07-20", "wheat")));
    put(
        "y.csv",
        table("lon,lat,time,Applied rate (kg/ha),Product", harvest(0, "2023-08-25", "Urea")));
    put(
        "z-2022.csv",
        table(
            "lon,lat,pH,K (ppm),%K",
            IntStream.range(0, 9)
                .mapToObj(
                    k ->
                        Logs.lon(20 + k % 3 * 50)
                            + ","
                            + Logs.lat(20 + 50 * Math.floorDiv(k, 3))
                            + ",6."
                            + k
                            + ",15"
                            + k
                            + ",3")
                .toList()));
    assertThat(layers(run(stick)))
        .singleElement()
        .satisfies(
            all ->
                assertThat(all.split(" ", -1))
                    .containsExactlyInAnyOrder(
                        "harvest-2024:960", "applied-2024:960", "ph-2022:9", "k-2022:9"));
  }

  @Test
  void asksOnceAndNoFileHoldsUpAnother() throws IOException {
    put("good.csv", table(HEADER, harvest(0, "2023-10-10", "corn")));
    put("2022-a.csv", table(HEADER, harvest(0, "2004-10-10", "corn")));
    put("2022-b.csv", table(HEADER, harvest(900, "2004-10-11", "corn")));
    put("invoice.csv", "item,price\nseed,12\n");
    put("broken.zip", "PK\3\4 and no more");
    put(".DS_Store", "x");
    put("typo.csv", table(HEADER, harvest(900, "2021-10-10", "corn"), List.of("x,42,,9,corn")));
    ImportReport report = run(stick);
    assertThat(layers(report)).containsExactly("harvest-2023:960");
    assertThat(report.skipped()).hasSize(4).anyMatch(file -> file.reason().contains("row 961"));
    assertThat(report.questions())
        .extracting(ImportReport.Question::number, ImportReport.Question::question)
        .hasSize(2)
        .containsOnly(tuple(1, "the name says 2022, but the clock says 2004; give the 'season'"));

    Files.writeString(out.resolve("answers.yaml"), "- {files: '2022-*', season: 2022}");
    ImportReport answered = run();
    assertThat(answered.questions()).isEmpty();
    assertThat(layers(answered))
        .containsExactly("harvest-2022:960 harvest-2023:960", "harvest-2022:960");
  }

  @Test
  void anEarlierCutThatComesLaterTakesNoLayersId() throws IOException {
    put("july.csv", table(HEADER, harvest(0, "2023-07-01", "alfalfa")));
    run(stick);
    put("june.csv", table(HEADER, harvest(0, "2023-06-01", "alfalfa")));
    assertThat(run(stick).fields().get(0).layers())
        .extracting(ImportReport.Layer::id, layer -> layer.files().get(0).replaceFirst(".*/", ""))
        .containsExactly(tuple("harvest-2023-2", "june.csv"), tuple("harvest-2023", "july.csv"));
  }

  @Test
  void refusesAnAnswerThatNoLayerTakes() throws IOException {
    Files.writeString(out.resolve("answers.yaml"), "- {files: a.csv, seson: 2022}");
    assertThatThrownBy(() -> run(stick)).hasMessageContainingAll("answers.yaml", "'season'");
  }

  @Test
  void importingAgainChangesNothingAndNextYearKeepsWhatTheUserWrote() throws IOException {
    put(
        "a/log.csv",
        table(HEADER, harvest(0, "2023-10-10", "corn"), harvest(900, "2023-10-11", "corn")));
    ImportReport first = run(stick.resolve("a"));
    Map<Path, String> before = written();
    run(stick.resolve("a"));
    assertThat(written()).isEqualTo(before);

    ImportReport.Field west =
        first.fields().stream()
            .min(Comparator.comparingDouble(ImportReport.Field::lon))
            .orElseThrow();
    Path file = out.resolve(west.id()).resolve("field.json");
    ObjectNode edited = (ObjectNode) Json.MAPPER.readTree(file.toFile());
    edited.put("name", "Mine").putArray("trials").addObject().put("id", "t").put("rate", "n");
    ((ObjectNode) edited.path("layers").get(0)).put("swathWidth", "30 ft");
    Files.write(file, Json.write(edited));
    put("a/log.csv", table(HEADER, harvest(0, "2024-10-01", "soybeans")));
    ImportReport second = run(stick.resolve("a"));

    assertThat(layers(second))
        .containsExactly("harvest-2023:960 harvest-2024:960", "harvest-2023:960");
    assertThat(second.fields())
        .extracting(ImportReport.Field::id)
        .isEqualTo(first.fields().stream().map(ImportReport.Field::id).toList());
    JsonNode kept = Json.MAPPER.readTree(file.toFile());
    assertThat(
            Stream.of("/name", "/layers/0/swathWidth", "/trials/0/layer")
                .map(at -> kept.at(at).asText()))
        .containsExactly("Mine", "30 ft", "harvest-2023");
  }
}
