package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.windrow.cli.Windrow;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;

/** Holds the manual to the code. */
class DocsTest {
  private static final Path DOCS = Root.PATH.resolve("docs");
  private static final JsonNode SCHEMA = Schemas.generate(FieldDescription.class);
  private static final Set<String> KEYS = keys(SCHEMA).collect(Collectors.toSet());

  /** By a section's heading, where its keys stand in a description. */
  private static final Map<String, String> SECTIONS =
      Map.of(
          "Field",
          "",
          "`layers[]`",
          "layers[].",
          "`zoning`",
          "zoning.",
          "`stability`",
          "stability.",
          "`trials[]`",
          "trials[].",
          "`prescription`",
          "trials[].prescription.",
          "Two inputs",
          "trials[].inputs[].",
          "`plans[]`",
          "plans[].",
          "`pool`",
          "pool.");

  private static Stream<String> keys(JsonNode schema) {
    return Stream.concat(
        schema.path("properties").propertyStream().map(Map.Entry::getKey),
        schema.valueStream().flatMap(DocsTest::keys));
  }

  private static String page(String name) {
    return Programs.text(DOCS.resolve(name));
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.walk(DOCS)) {
      return Stream.concat(
              Stream.of("README.md", "CONTRIBUTING.md", "CHANGELOG.md").map(Root.PATH::resolve),
              files.filter(file -> file.toString().endsWith(".md")))
          .toList();
    }
  }

  private static List<String> all(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<String> code(String text) {
    return all("`([^`\n]+)`", text);
  }

  /** The first cells of the table whose header starts so. */
  private static List<String> firstColumn(String page, String header) {
    String table = page(page).substring(page(page).indexOf(header)).split("\n\n", -1)[0];
    return all("(?m)^\\|([^|]+)\\|", table).stream().flatMap(cell -> code(cell).stream()).toList();
  }

  /** What is wrong with a description that has just this setting; empty if nothing is. */
  private static String complaint(String path, String value) {
    ObjectNode field = Json.MAPPER.createObjectNode().put("id", "f");
    field.putArray("layers").addObject().put("id", "yield");
    List<String> steps = List.of(path.split("\\.", -1));
    ObjectNode parent = field;
    for (String step : steps.subList(0, steps.size() - 1)) {
      parent =
          step.endsWith("[]")
              ? parent.putArray(step.replace("[]", "")).addObject().put("id", "yield")
              : parent.putObject(step);
    }
    parent.put(steps.get(steps.size() - 1), value);
    try {
      DescriptionReader.read(Json.write(field), null);
      return "";
    } catch (InputException e) {
      return e.getMessage();
    }
  }

  @Test
  void everyDocumentedKeyAndValueIsAccepted() {
    String section = "";
    int values = 0;
    for (String line : page("field-description.md").lines().toList()) {
      if (line.startsWith("#")) {
        section = line.replaceFirst("#+ ", "");
      }
      if (!line.startsWith("| `")) {
        continue;
      }
      String[] cells = line.split("\\|", 3);
      String group = "";
      for (String key : code(cells[1])) {
        group = key.startsWith(".") ? group : key.replaceFirst("\\.[^.]*$", "");
        String path =
            requireNonNull(SECTIONS.get(section), section)
                + (key.startsWith(".") ? group + key : key);
        assertThat(complaint(path, null)).as(path).doesNotContain("unknown key");
        for (String word : code(cells[2])) {
          if (word.matches("[a-z][a-z0-9/-]*") && !KEYS.contains(word)) {
            values++;
            assertThat(complaint(path, word))
                .as(path)
                .doesNotContain("unknown value", "must be a number or");
          }
        }
      }
    }
    assertThat(values).isGreaterThan(80);
    assertThat(firstColumn("methods/trials.md", "| Bandwidth |"))
        .contains("spread")
        .allSatisfy(rule -> assertThat(complaint("trials[].gwr.bandwidth", rule)).isEmpty());
    assertThat(complaint("trials[].gwr.bandwidth", "wide")).contains("must be a number or");
  }

  @Test
  void everyKeyValueAndFilterIsDocumented() {
    List<String> words =
        code(page("field-description.md")).stream()
            .flatMap(code -> Stream.concat(Stream.of(code), all("(\\w+)", code).stream()))
            .toList();
    assertThat(KEYS).allMatch(words::contains);
    assertThat(
            SCHEMA.findValues("enum").stream().flatMap(JsonNode::valueStream).map(JsonNode::asText))
        .allMatch(words::contains);
    assertThat(firstColumn("methods/cleaning.md", "| Filter | Does"))
        .containsExactlyElementsOf(
            Arrays.stream(CleaningFilter.values()).map(CleaningFilter::label).toList());
  }

  @Test
  void everyExampleOfADescriptionIsAccepted() throws IOException {
    assertThat(
            pages().stream()
                .flatMap(page -> all("(?s)```yaml\n(id: .*?)```", Programs.text(page)).stream()))
        .hasSizeGreaterThan(5)
        .allSatisfy(example -> DescriptionReader.read(example.getBytes(UTF_8), null));
  }

  @Test
  void theDocumentedOptionsAreThoseOfTheCommands() {
    for (String name : List.of("analyze", "delete", "demo", "replay", "simulate")) {
      String usage = all("(?m)^\\| `(" + name + " [^`]*)`", page("running.md")).get(0);
      assertThat(
              Windrow.command().getSubcommands().get(name).getCommandSpec().options().stream()
                  .filter(option -> !option.usageHelp() && !option.versionHelp())
                  .map(option -> option.longestName()))
          .containsExactlyInAnyOrderElementsOf(all("(--[a-z-]+)", usage));
    }
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (String link : all("]\\((?!https?:)([^)]+)\\)", Programs.text(page))) {
        String[] parts = link.split("#", -1);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        if (!Files.exists(target) || (parts.length > 1 && !anchors(target).contains(parts[1]))) {
          broken.add(page.getFileName() + ": " + link);
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  private static List<String> anchors(Path page) {
    return all("(?m)^#+ (.*)", Programs.text(page)).stream()
        .map(
            heading ->
                heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d -]", "").replace(' ', '-'))
        .toList();
  }

  @Test
  void everyPackageSaysWhatItIsFor() throws IOException {
    try (Stream<Path> files =
        Files.find(
            Root.PATH,
            14,
            (file, attributes) ->
                Root.PATH
                    .relativize(file)
                    .toString()
                    .matches("(?!.*target/|benchmarks/).*src/main/java/.*\\.java"))) {
      assertThat(files.map(Path::getParent).distinct())
          .isNotEmpty()
          .allMatch(folder -> Files.exists(folder.resolve("package-info.java")));
    }
  }
}
