package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.windrow.system.SmallHarvest.IOWA;
import static org.windrow.system.SmallHarvest.MONTANA;
import static org.windrow.system.SmallHarvest.NEXT_FIELD;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.cli.Client;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.json.Json;

/** The command changes a stored field whole or not at all, and keeps what others did to it. */
@Tag("slow")
class CommandEditsTest {
  private static final String QUICK = "mapping: {method: none}";

  @TempDir Path folder;
  private Client client;
  private String url;

  @BeforeEach
  void connect() throws IOException {
    client = SharedStack.client();
    url = SharedStack.stack().url();
    for (String user : List.of("ann", "ben")) {
      SmallHarvest.write(folder.resolve(user + "/a.csv"), IOWA, 100);
      SmallHarvest.write(folder.resolve(user + "/b.csv"), IOWA, 120);
    }
  }

  private static String layer(String id, String settings) {
    return "{id: %s, file: %s.csv, %s, cleaning: {%s}}".formatted(id, id, QUICK, settings);
  }

  private static String layers(String field, String... layers) {
    return "id: %s\nlayers: [%s]\n".formatted(field, String.join(", ", layers));
  }

  private Cli analyse(String user, String description, String... options) throws IOException {
    return analyse(Files.writeString(folder.resolve(user + "/field.yaml"), description), options);
  }

  private Cli analyse(Path input, String... options) {
    Stream<Object> usual =
        Stream.of("analyze", input, "--server", url, "--out", folder.resolve("out"), "--verbose");
    return Cli.run(Stream.concat(usual, Stream.of(options)).toArray());
  }

  private static Cli succeeds(Cli run) {
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }

  private static String refusal(Cli run) {
    assertThat(run.exitCode()).as(run.out()).isOne();
    return run.err();
  }

  private JsonNode result(String field, String path) {
    return Json.read(client.result(field, path).orElseThrow(), JsonNode.class);
  }

  private List<String> layerIds(String field) {
    return result(field, "description").get("layers").findValuesAsText("id");
  }

  private int read(String field, String layer) {
    return result(field, "layers/" + layer + "/cleaning.json").get("read").asInt();
  }

  @Test
  void aRefusedFileLeavesTheFieldAsItWas() throws IOException {
    Files.writeString(folder.resolve("ann/edge.geojson"), "{\"type\": \"FeatureCollection\", \"fe");
    String damaged = layers("whole", layer("a", ""), layer("b", "")) + "boundary: edge.geojson";
    assertThat(refusal(analyse("ann", damaged))).contains("edge.geojson");
    // Nothing of the first run is kept, or the second would say so.
    assertThat(succeeds(analyse("ann", layers("whole", layer("a", "")))).err())
        .doesNotContain("Kept");
    JsonNode before = result("whole", "status");
    assertThat(before.get("uploads").fieldNames()).toIterable().containsExactly("layers/a/file");
    refusal(analyse("ann", damaged));
    succeeds(analyse("ann", layers("whole", layer("a", ""))));
    assertThat(result("whole", "status")).isEqualTo(before);
  }

  @Test
  void aRunKeepsWhatOthersAddedAndDropsWhatItsOwnDescriptionDid() throws IOException {
    String anns = layers("two-users", layer("a", "max: 20"));
    succeeds(analyse("ann", anns));
    assertThat(succeeds(analyse("ben", layers("two-users", layer("b", "")))).err())
        .contains("Kept the layer 'a'", "--replace");
    assertThat(succeeds(analyse("ann", anns.replace("20", "11"))).err())
        .contains("Kept the layer 'b'")
        .doesNotContain("sent ");
    assertThat(layerIds("two-users")).containsExactly("a", "b");
    assertThat(result("two-users", "layers/a/cleaning.json").get("kept").asInt()).isLessThan(70);

    Files.copy(folder.resolve("ann/a.csv"), folder.resolve("ann/c.csv"));
    succeeds(analyse("ann", layers("two-users", layer("c", ""))));
    assertThat(layerIds("two-users")).containsExactly("b", "c");
    succeeds(analyse("ann", layers("two-users", layer("c", "")), "--replace"));
    assertThat(layerIds("two-users")).containsExactly("c");
  }

  @Test
  void aSettingOrFileThatBothChangedIsAskedAbout() throws IOException {
    String first = layers("clash", layer("a", "max: 20"));
    succeeds(analyse("ann", first));
    client.describe(DescriptionReader.read(first.replace("20", "30").getBytes(UTF_8), null));
    assertThat(succeeds(analyse("ann", first)).err())
        .contains("Kept cleaning.max in the layer 'a' at '30'");
    String second = first.replace("20", "40");
    assertThat(refusal(analyse("ann", second))).contains("'30'", "'40'", "--prefer mine");
    succeeds(analyse("ann", second, "--prefer", "mine"));
    assertThat(result("clash", "description").at("/layers/0/cleaning/max").asInt()).isEqualTo(40);

    client.upload("clash", "layers/a", folder.resolve("ben/b.csv"));
    assertThat(refusal(analyse("ann", second))).contains("the file of the layer 'a'");
    succeeds(analyse("ann", second, "--prefer", "theirs"));
    await().atMost(Duration.ofMinutes(1)).until(() -> read("clash", "a") == 120);
    succeeds(analyse("ann", second, "--prefer", "mine"));
    assertThat(read("clash", "a")).isEqualTo(100);
  }

  @Test
  void aBareFileDoesNotReplaceItsNamesakeFromAnotherField() throws IOException {
    Path file = folder.resolve("ann/namesake.csv");
    String[] quick = {"--only", "cleaning"};
    succeeds(analyse(SmallHarvest.write(file, IOWA, 100), quick));
    succeeds(analyse(SmallHarvest.write(file, IOWA, 120), quick));
    assertThat(refusal(analyse(SmallHarvest.write(file, NEXT_FIELD, 140), quick)))
        .contains("93.589", "--elsewhere");
    Path far = SmallHarvest.write(folder.resolve("ben/namesake.csv"), MONTANA, 160);
    assertThat(refusal(analyse(far, quick))).contains("109.599", "--elsewhere");
    assertThat(read("namesake", "yield")).isEqualTo(120);
    succeeds(analyse(far, "--only", "cleaning", "--elsewhere"));
    assertThat(read("namesake", "yield")).isEqualTo(160);
  }

  @Test
  void anotherFieldsHarvestIsNotReplayedUnasked() throws IOException {
    succeeds(analyse("ann", layers("replayed", layer("a", ""))));
    Path far = SmallHarvest.write(folder.resolve("far.csv"), MONTANA, 10);
    List<Object> replay =
        List.of(
            "replay", far, "--field", "replayed", "--layer", "a", "--speed", 0, "--server", url);
    assertThat(refusal(Cli.run(replay.toArray()))).contains("109.6", "--elsewhere");
    Cli insisting = Cli.run(Stream.concat(replay.stream(), Stream.of("--elsewhere")).toArray());
    assertThat(succeeds(insisting).out()).contains("Sent 10 readings");
  }

  @Test
  void aLayerIsDeletedOnlyWhenAskedAndIfNoTrialRestsOnIt() throws IOException {
    String both = layers("pruned", layer("a", ""), layer("b", ""));
    succeeds(analyse("ann", both));
    client.describe(
        DescriptionReader.read((both + "trials: [{id: n, layer: a}]").getBytes(UTF_8), null));
    await().until(() -> !result("pruned", "description").get("trials").isEmpty());
    assertThat(refusal(Cli.run("delete", "pruned", "--layer", "b", "--server", url)))
        .contains("--yes would delete the layer 'b'", "b.csv");
    assertThat(refusal(Cli.run("delete", "pruned", "--layer", "a", "--server", url, "--yes")))
        .contains("trial 'n'");
    assertThat(refusal(Cli.run("delete", "pruned", "--layer", "x", "--server", url, "--yes")))
        .contains("no layer 'x'");
    succeeds(Cli.run("delete", "pruned", "--layer", "b", "--server", url, "--yes"));
    await().until(() -> client.status("pruned").orElseThrow().uploads().size() == 1);
    await().until(() -> layerIds("pruned").equals(List.of("a")));
    succeeds(Cli.run("delete", "pruned", "--server", url, "--yes"));
    await().until(() -> client.status("pruned").isEmpty());
  }
}
