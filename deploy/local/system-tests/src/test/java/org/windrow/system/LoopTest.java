package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.BoundingBox;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Coordinate;
import org.w3c.dom.Element;
import org.windrow.cli.Client;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.data.Names;
import org.windrow.model.json.Json;
import org.windrow.model.result.PlotsSummary;
import org.windrow.model.result.PoolSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.geometry.Crs;

/** From a plan to its harvest, its verdict and a pool. Each step builds on the one before. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class LoopTest {
  private static final String LAYER =
      "layers: [{id: yield, file: yield.csv, mapping: {method: none}}]\n";
  private static final String TRIAL = "trials: [{id: t, design: p, response: {}}]\n";
  private static final String POOL = "loop.pool";

  @TempDir static Path folder;
  private static String url;
  private static Client client;
  private static List<PlannedField> fields;

  @BeforeAll
  static void plan() throws IOException {
    url = SharedStack.stack().url();
    client = SharedStack.client();
    fields =
        Stream.of("north", "south", "west")
            .map(name -> new PlannedField("loop." + name, folder.resolve(name)))
            .toList();
    for (PlannedField field : fields) {
      Files.createDirectories(field.folder());
      assertThat(field.analyse(PlannedField.PLAN, url).out())
          .contains("Plan p: This trial is", "typical field");
    }
  }

  private static <T> T summary(String field, String result, Class<T> type) {
    return Json.read(client.result(field, result + ".json").orElseThrow(), type);
  }

  @Test
  @Order(0)
  void theTaskDataMeetTheStandardsSchema() throws Exception {
    for (String file : List.of("n-isoxml.zip", "n-isoxml-v3.zip")) {
      Standards.assertIsTaskData(fields.get(0).results().resolve("plans/p/" + file));
    }
  }

  @Test
  @Order(1)
  void theTaskDataHoldThePlotsRatesAndTheLine() throws Exception {
    Path plan = fields.get(0).results().resolve("plans/p");
    for (String file : List.of("n-isoxml.zip", "n-isoxml-v3.zip")) {
      try (ZipFile zip = new ZipFile(plan.resolve(file).toFile())) {
        org.w3c.dom.Document task =
            DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(zip.getInputStream(zip.getEntry("TASKDATA/TASKDATA.XML")));
        assertThat(((Element) task.getElementsByTagName("LSG").item(1)).getAttribute("A"))
            .isEqualTo("5");
        Element grid = (Element) task.getElementsByTagName("GRD").item(0);
        ToDoubleFunction<String> setting = name -> Double.parseDouble(grid.getAttribute(name));
        ByteBuffer rates =
            ByteBuffer.wrap(
                    zip.getInputStream(zip.getEntry("TASKDATA/GRD00001.BIN")).readAllBytes())
                .order(ByteOrder.LITTLE_ENDIAN);
        assertThat(Gdal.features(plan.resolve("plots.geojson"), ""))
            .hasSizeGreaterThan(20)
            .allSatisfy(
                plot -> {
                  Coordinate inside =
                      Crs.named(StripTrial.CRS)
                          .toLonLat(Gdal.shape(plot).buffer(-2))
                          .getCoordinate();
                  int row =
                      (int) ((inside.y - setting.applyAsDouble("A")) / setting.applyAsDouble("C"));
                  int column =
                      (int) ((inside.x - setting.applyAsDouble("B")) / setting.applyAsDouble("D"));
                  assertThat(rates.getInt(4 * (row * (int) setting.applyAsDouble("E") + column)))
                      .isEqualTo((int) (100 * Double.parseDouble(plot.getField("n"))));
                });
      }
    }
    assertThat(Files.readString(fields.get(0).results().resolve("report.html")))
        .contains("Rates of n", "data:image/png");
  }

  @Test
  @Order(2)
  void thePlanIsTheDesignOfItsHarvestAndKeepsItsPlots() throws IOException {
    for (PlannedField field : fields) {
      String plots = Files.readString(field.results().resolve("plans/p/plots.geojson"));
      field.harvest("yield.csv", fields.indexOf(field));
      if (field.equals(fields.get(0))) {
        // The harvest comes before anyone has said that it is the trial's.
        field.analyse(PlannedField.PLAN + LAYER, url);
      }
      assertThat(field.analyse(PlannedField.PLAN + LAYER + TRIAL, url).out())
          .contains("Verdict on t: Apply 140 kg/ha in place of your usual 100 kg/ha.");
      assertThat(field.results().resolve("plans/p/plots.geojson")).content().isEqualTo(plots);
      assertThat(
              summary(field.id(), "trials/t/verdict", VerdictSummary.class)
                  .effects()
                  .get("140")
                  .estimate())
          .isCloseTo(80 * PlannedField.RESPONSE, within(0.25));
    }
  }

  @Test
  @Order(3)
  void aPoolFollowsMembersOnOtherPartitions() throws IOException {
    try (Cluster cluster =
        Cluster.existing(Map.of("bootstrap.servers", Topics.brokerOf(SharedStack.stack())))) {
      assertThat(fields)
          .anyMatch(field -> cluster.partitionOf(field.id()) != cluster.partitionOf(POOL));
    }
    Cli run =
        Cli.analyse(
            Files.writeString(
                folder.resolve("pool.yaml"),
                "id: "
                    + POOL
                    + "\n"
                    + "pool: {trials: [loop.north/t, loop.south/*, loop.west/t], prices: {grain:"
                    + " 200, input: 1}}"),
            url,
            folder.resolve("pooled"));
    assertThat(run.out())
        .as(run.err())
        .contains("Pool: For a season not yet seen, the best rate is 140 kg/ha", "Over 3 trials");
    assertThat(summary(POOL, Names.POOL, PoolSummary.class).logRatio().estimate())
        .isCloseTo(Math.log(10.4 / 9.6), within(0.02));
    assertThat(folder.resolve("pooled/report.html"))
        .content()
        .contains("Forest plot", "loop.south t");
    Map.of(Names.plots("p"), "plots", Names.plan("p"), "plan", Names.estimates("t"), "estimates")
        .forEach(
            (name, kind) ->
                Schemas.check("summary-" + kind, summary("loop.north", name, JsonNode.class)));
    Schemas.check("summary-pool", summary(POOL, Names.POOL, JsonNode.class));
  }

  @Test
  @Order(4)
  void thePageShowsTheFarmAndThePoolAndPlansATrial() throws IOException {
    List<String> faults = new ArrayList<>();
    PlaywrightAssertions.setDefaultAssertionTimeout(Chromium.PATIENCE_MS);
    try (Chromium chromium = new Chromium();
        Page page = chromium.newPage()) {
      page.onPageError(faults::add);
      page.navigate(url + "/#/farms/loop");
      PlaywrightAssertions.assertThat(page.locator(".leaflet-tooltip")).hasCount(3);
      PlaywrightAssertions.assertThat(
              page.locator("tr", new Page.LocatorOptions().setHasText("loop.west")))
          .containsText("Up to dateApply 140 kg/ha");
      page.locator("a[name='" + POOL + "']").click();
      PlaywrightAssertions.assertThat(page.locator(".forest .estimate")).hasCount(5);
      PlaywrightAssertions.assertThat(page.locator(".verdict")).containsText("Over 3 trials");

      Cli.analyse(
          Files.writeString(
              folder.resolve("north/bare.yaml"),
              "id: loop.bare\nboundary: boundary.geojson\npool: {trials: [loop.north/t]}"),
          url,
          folder.resolve("bare"));
      page.navigate(url + "/#/fields/loop.bare/plans");
      page.locator(".map path").waitFor();
      BoundingBox map = page.locator(".map").boundingBox();
      for (double x : new double[] {-60, 60}) {
        page.locator(".map")
            .click(new Locator.ClickOptions().setPosition(map.width / 2 + x, map.height / 2));
      }
      page.getByLabel("Input", new Page.GetByLabelOptions().setExact(true)).fill("Urea N");
      PlaywrightAssertions.assertThat(page.locator("[name='Input: unit']")).hasValue("");
      page.locator("[name='Input: unit']").selectOption("kg/ha");
      page.getByLabel("Input: usual rate, kg/ha").fill("200");
      page.getByText("Draw the plan").click();
      PlaywrightAssertions.assertThat(page.locator(".verdict"))
          .containsText("as urea-n goes from 120 to 280 kg/ha");
      assertThat(
              page.waitForDownload(() -> page.getByText("ISOBUS terminals (ISOXML 4)").click())
                  .path())
          .hasBinaryContent(
              client.result("loop.bare", "plans/plan/urea-n-isoxml.zip").orElseThrow());
      page.getByText("Download for a USB stick").click();
      PlaywrightAssertions.assertThat(page.locator("form:has([name='Make of terminal'])"))
          .containsText("rests on a guess");
      // The clicks ran from west to east, across the longest edge.
      assertThat(summary("loop.bare", Names.plots("plan"), PlotsSummary.class).direction())
          .isCloseTo(90, within(2.0));

      // Pricing a plan, even in other units, leaves its plots alone.
      byte[] plots = client.result("loop.bare", "plans/plan/plots.geojson").orElseThrow();
      page.getByText("US", new Page.GetByTextOptions().setExact(true)).click();
      page.getByLabel("Grain price, per bu").fill("4.50");
      page.getByLabel("Crop").fill("corn");
      page.getByText("Save the plan").click();
      PlaywrightAssertions.assertThat(page.locator(".verdict")).containsText("in lost profit");
      assertThat(client.result("loop.bare", "plans/plan/plots.geojson").orElseThrow())
          .isEqualTo(plots);
    }
    assertThat(faults).isEmpty();
  }

  @Test
  @Order(5)
  void aPoolFollowsAChangedMemberAndDropsADeletedOne() throws IOException {
    PoolSummary before = summary(POOL, Names.POOL, PoolSummary.class);
    fields.get(1).harvest("yield.csv", 9);
    client.upload("loop.south", "layers/yield", fields.get(1).folder().resolve("yield.csv"));
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> summary(POOL, Names.POOL, PoolSummary.class),
            pool -> pool.trials() == 3 && !pool.logRatio().equals(before.logRatio()));
    client.delete("loop.west");
    PoolSummary after =
        await()
            .atMost(Duration.ofMinutes(1))
            .until(() -> summary(POOL, Names.POOL, PoolSummary.class), pool -> pool.trials() == 2);
    assertThat(after.prediction()).isNull();
    assertThat(new String(client.result(POOL, "pool/trials.csv").orElseThrow(), UTF_8))
        .doesNotContain("loop.west");
  }
}
