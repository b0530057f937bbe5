package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.model.json.Json;

/**
 * The product against R, on a field of our own. The script beside the files computed their values.
 */
class RValuesTest {
  private static final Path R =
      Root.PATH.resolve("deploy/local/system-tests/src/test/resources/r-values");

  @TempDir static Path results;

  @BeforeAll
  static void analyse() {
    Cli run = Cli.run("analyze", R.resolve("field.yaml"), "--out", results);
    assertThat(run.exitCode()).as(run.err()).isZero();
  }

  private static List<Map<String, String>> rows(Path csv) throws IOException {
    List<String[]> lines =
        Files.readAllLines(csv).stream().map(line -> line.split(",", -1)).toList();
    assertThat(lines).hasSizeGreaterThan(1);
    String[] header = lines.get(0);
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, header.length)
                    .boxed()
                    .collect(Collectors.toMap(k -> header[k], k -> cells[k])))
        .toList();
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  /**
   * Each of R's rows has one of ours with the same keys, and with the same values to a share of
   * them.
   */
  private static void compare(String ours, String theirs, double share, String... keys)
      throws IOException {
    List<Map<String, String>> found = rows(results.resolve(ours));
    for (Map<String, String> expected : rows(R.resolve(theirs))) {
      assertThat(found)
          .filteredOn(
              row -> Arrays.stream(keys).allMatch(key -> number(row, key) == number(expected, key)))
          .as("%s", expected)
          .singleElement()
          .satisfies(
              row ->
                  expected
                      .keySet()
                      .forEach(
                          column ->
                              assertThat(number(row, column))
                                  .as(column)
                                  .isCloseTo(
                                      number(expected, column), withinPercentage(100 * share))));
    }
  }

  private static JsonNode summary(String name) throws IOException {
    return Json.MAPPER.readTree(results.resolve(name + ".json").toFile());
  }

  @Test
  void theProtocolRemovesWhatSpdepFlags() throws IOException {
    assertThat(
            rows(results.resolve("layers/cleaned/points.csv")).stream()
                .filter(point -> !point.get("removedBy").isEmpty())
                .map(point -> point.get("row")))
        .containsExactlyElementsOf(
            rows(R.resolve("spdep-inliers.csv")).stream().map(point -> point.get("row")).toList());
  }

  @Test
  void theVariogramIsGstats() throws IOException {
    compare("layers/yield/variogram.csv", "gstat-variogram.csv", 1e-8, "pairs");
  }

  @Test
  void krigingIsGstats() throws IOException {
    compare("layers/yield/surface.csv", "gstat-kriging.csv", 1e-7, "x", "y");
  }

  @Test
  void localSlopesAreThoseOfWeightedLeastSquares() throws IOException {
    compare("trials/t/gwr-points.csv", "lm-local-slopes.csv", 1e-5, "row");
  }

  @Test
  void spatialComponentsAreAde4s() throws IOException {
    assertThat(
            summary("zones/zones")
                .get("components")
                .valueStream()
                .mapToDouble(component -> component.get("eigenvalue").asDouble())
                .toArray())
        .containsExactly(
            rows(R.resolve("ade4-multispati.csv")).stream()
                .mapToDouble(row -> number(row, "eigenvalue"))
                .toArray(),
            within(1e-9));
  }

  @Test
  void theMixedModelIsNlmes() throws IOException {
    JsonNode model = summary("trials/t/lmm");
    for (Map<String, String> expected : rows(R.resolve("nlme-effects.csv"))) {
      JsonNode effect = model.get("effects").get(expected.get("rate"));
      assertThat(effect.get("estimate").asDouble())
          .isCloseTo(number(expected, "estimate"), within(1e-3));
      assertThat(effect.get("se").asDouble()).isCloseTo(number(expected, "se"), within(1e-3));
      assertThat(model.get("logLik").asDouble())
          .isCloseTo(number(expected, "logLik"), within(5e-3));
    }
  }
}
