package org.windrow.system;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;
import static org.windrow.system.SharedStack.HOSTILE;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.BoundingBox;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.cli.Client;
import org.windrow.model.data.Names;
import org.windrow.model.json.Json;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;

/**
 * The page in headless Chromium. No test may leave a console error, a dialog or a foreign request.
 */
@Tag("slow")
class PageTest {
  private static Chromium chromium;
  private static String url;

  @TempDir Path folder;
  private Page page;
  private final List<String> faults = new ArrayList<>();

  @BeforeAll
  static void start() throws IOException {
    chromium = new Chromium();
    url = SharedStack.stack().url();
    PlaywrightAssertions.setDefaultAssertionTimeout(Chromium.PATIENCE_MS);
  }

  @AfterAll
  static void stop() {
    if (chromium != null) {
      chromium.close();
    }
  }

  @BeforeEach
  void open() {
    page = chromium.newPage();
    page.onConsoleMessage(message -> faults.add(message.text() + " at " + message.location()));
    page.onPageError(faults::add);
    page.onDialog(
        dialog -> {
          faults.add(dialog.message());
          dialog.dismiss();
        });
    page.onRequest(
        request -> {
          if (!request.url().matches("(http://127\\.0\\.0\\.1:|data:).*")) {
            faults.add(request.url());
          }
        });
  }

  @AfterEach
  void close() {
    page.close();
    assertThat(faults).isEmpty();
  }

  private void click(AriaRole role, String name) {
    page.getByRole(role, new Page.GetByRoleOptions().setName(name).setExact(true)).click();
  }

  private Locator card(String title) {
    return page.locator(".card")
        .filter(
            new Locator.FilterOptions()
                .setHas(page.locator("h2", new Page.LocatorOptions().setHasText(title))));
  }

  private Locator figure(String label) {
    return page.locator("dt:text-is('" + label + "') + dd");
  }

  private void drop(Path... files) throws IOException {
    Map<String, String> contents = new HashMap<>();
    for (Path file : files) {
      contents.put(
          file.getFileName().toString(),
          Base64.getEncoder().encodeToString(Files.readAllBytes(file)));
    }
    page.dispatchEvent(
        ".drop",
        "drop",
        Map.of(
            "dataTransfer",
            page.evaluateHandle(
                """
                files => {
                  const transfer = new DataTransfer();
                  for (const name in files) {
                    transfer.items.add(new File([Uint8Array.from(atob(files[name]), c => c.charCodeAt(0))], name));
                  }
                  return transfer;
                }\
                """,
                contents)));
  }

  private Path harvestFile() throws IOException {
    return new SimulatedField(StripTrial.Settings.typical(1200, 1))
        .write(folder, "unused")
        .resolveSibling("yield.csv");
  }

  @Test
  void aDroppedFileIsAskedForItsUnitAndReachesZones() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("North 40.csv"), Files.readString(harvestFile()).replace(" (t/ha)", ""));
    page.navigate(url);
    drop(file);
    assertThat(card("North 40.csv")).containsText("is not stated");
    page.getByLabel("Unit of value").selectOption("t/ha");
    assertThat(card("North 40.csv")).containsText("1,200 records");
    click(AriaRole.BUTTON, "Create and analyse");
    click(AriaRole.LINK, "Zones");
    assertThat(card("The zones and their means")).containsText("Zone 2");
    card("Management zones").locator(".map").hover();
    assertThat(card("Management zones").locator(".readout")).hasText(Pattern.compile("Zone \\d"));

    click(AriaRole.LINK, "Cleaning");
    String kept = figure("Kept").textContent();
    page.locator("[name='Outlier threshold']").fill("1");
    click(AriaRole.BUTTON, "Apply and recompute");
    assertThat(figure("Kept")).not().hasText(kept);
    assertThat(Integer.parseInt(figure("Kept").textContent().replace(",", ""))).isBetween(600, 950);

    page.getByLabel("Keep above").fill("100");
    click(AriaRole.BUTTON, "Apply and recompute");
    click(AriaRole.LINK, "Maps");
    assertThat(page.getByRole(AriaRole.ALERT)).containsText("Cleaning removed every reading");
    click(AriaRole.LINK, "Windrow");
    assertThat(card("North 40")).containsText("Needs attention");
    // A result can be withdrawn just as the page fetches it, which the browser itself reports.
    faults.removeIf(
        fault -> fault.matches(".* status of 404 .*/results/north-40/(layers|zones)/.*"));
  }

  @Test
  void theLooseFilesOfAShapefileMakeOneLayer() throws IOException {
    SharedStack.analyseTrial();
    List<Path> parts = new ArrayList<>();
    try (ZipFile zip =
        new ZipFile(SharedStack.RESULTS.resolve("layers/elevation/points-shp.zip").toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        parts.add(
            Files.write(
                folder.resolve(entry.getName().replace("points", "soil")),
                zip.getInputStream(entry).readAllBytes()));
      }
    }
    page.navigate(url);
    drop(parts.toArray(Path[]::new));
    assertThat(card("soil.zip")).containsText("records of shapefile");
  }

  @Test
  void aLiveHarvestFillsInAndCountsEachReadingOnceAcrossABreak() throws IOException {
    Client client = SharedStack.client();
    List<String> readings =
        new SimulatedField(StripTrial.Settings.typical(1200, 1), 0).liveReadings();
    client.append("harvest", "yield", readings.subList(0, 300));
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> client.result("harvest", "layers/yield/cleaning.json").isPresent());
    try (Relay relay = new Relay(URI.create(url).getPort())) {
      page.navigate(relay.url() + "/#/fields/harvest");
      assertThat(figure("Readings")).hasText("300");
      assertThat(page.locator(".machine")).hasText("A");
      String before = page.locator(".machine").getAttribute("style");
      relay.cut();
      client.append("harvest", "yield", readings.subList(200, 1200));
      assertThat(figure("Readings")).hasText("1,200");
      assertThat(page.locator(".machine")).not().hasAttribute("style", before);
      ToDoubleFunction<String> shown =
          label -> Double.parseDouble(figure(label).textContent().replaceFirst(" .*", ""));
      double hectares = 1200 * StripTrial.STEP_METRES * StripTrial.SWATH_METRES / 10_000;
      double mean = Stats.mean(StripTrial.simulate(StripTrial.Settings.typical(1200, 1)).yields());
      assertThat(shown.applyAsDouble("Area")).isCloseTo(hectares, withinPercentage(7));
      assertThat(shown.applyAsDouble("Mean yield")).isCloseTo(mean, withinPercentage(1));
      assertThat(shown.applyAsDouble("Grain")).isCloseTo(hectares * mean, withinPercentage(7));
      page.navigate("about:blank");
    }
    // The browser itself reports the streams that were cut.
    faults.removeIf(fault -> fault.matches("Failed to load resource: net::.*/(live|events).*"));
  }

  @Test
  void aTrialShowsItsVerdictAndEvidenceAndGivesItsPrescription() throws IOException {
    SharedStack.analyseTrial();
    page.navigate(url + "/#/fields/trial");
    assertThat(page.locator(".verdict p").first()).hasText("Apply the prescription map.");
    assertThat(page.locator(".verdict p").nth(1)).containsText("The treatment had an effect");
    assertThat(page.locator(".verdict p").nth(2)).containsText("a hectare");
    assertThat(page.locator(".verdict li").first())
        .containsText("The response varies across the field");
    for (String title :
        List.of("Base yield", "Where the response is clear", "Extra profit over", "Prescription")) {
      assertThat(card(title).locator(".leaflet-control-scale")).isVisible();
    }
    for (String title :
        List.of(
            "Each treatment against",
            "Yield gained at each rate",
            "The mixed model",
            "Treatments by zone",
            "Response curve",
            "The profile along each boundary")) {
      assertThat(card(title).locator("svg.chart")).isVisible();
    }
    card("The curves over the field").locator(".map").press("Enter");
    assertThat(card("Response curve")).containsText("The place you chose");
    assertThat(
            page.waitForDownload(() -> click(AriaRole.LINK, "ISOBUS terminals (ISOXML 4)")).path())
        .hasSameBinaryContentAs(
            SharedStack.RESULTS.resolve("trials/nitrogen/prescription-isoxml.zip"));
    page.getByLabel("Make of terminal").selectOption("raven");
    assertThat(
            page.waitForDownload(() -> click(AriaRole.BUTTON, "Download for a USB stick")).path())
        .hasBinaryContent(
            SharedStack.client().result(SharedStack.TRIAL, "usb-raven.zip").orElseThrow());

    click(AriaRole.BUTTON, "US");
    assertThat(page.locator(".verdict")).containsText("bu/ac");
    assertThat(page.locator(".verdict")).not().containsText(Pattern.compile("/ha|hectare"));
    assertThat(
            page.locator(".verdict ~ *, .figures, .keys, .ramp, .chart, td")
                .filter(
                    new Locator.FilterOptions()
                        .setHasText(Pattern.compile("/ha|per ha|\\d (ha|kg|t|m)\\b"))))
        .hasCount(0);
    assertThat(figure("Rate of urea")).containsText("lb/ac");
    // Bare numbers are metric, and are shown as they are stored.
    assertThat(page.getByLabel("Grain price, per t")).hasValue("180");
    assertThat(page.getByLabel("Input price, per kg")).hasValue("1.2");
    assertThat(page.getByLabel("Lowest rate, kg/ha")).hasValue("50");
    assertThat(page.getByLabel("Highest rate, lb/ac")).isEmpty();
    assertThat(figure("Readings used"))
        .hasText(
            String.format(
                Locale.US,
                "%,d",
                result("trial", "trials/nitrogen/effects.json").get("points").asInt()));
  }

  private static JsonNode result(String field, String path) throws IOException {
    return Json.read(SharedStack.client().result(field, path).orElseThrow(), JsonNode.class);
  }

  @Test
  void aGrowerInUsUnitsGetsBackWhatWasTyped() throws IOException {
    page.navigate(url);
    click(AriaRole.BUTTON, "US");
    Path file = harvestFile();
    drop(Files.writeString(file, Files.readString(file).replace("nitrogen", "N (lb/ac)")));
    page.getByLabel("Field name").fill("Home");
    page.getByLabel("Treatment", new Page.GetByLabelOptions().setExact(true))
        .selectOption("N (lb/ac), in yield.csv");
    assertThat(page.getByLabel("Unit of the rate")).hasValue("");
    page.getByText("Correct a column or unit").click();
    page.getByLabel("Crop").fill("corn");
    page.getByLabel("Swath width, if not logged, ft").fill("30");
    page.getByLabel("Input price, per lb").fill("0.6");
    page.getByLabel("Grain price, per bu").fill("4,50");
    click(AriaRole.BUTTON, "Create and analyse");
    assertThat(page.locator("[aria-invalid]")).hasAccessibleName("Grain price, per bu");
    assertThat(page.locator("[aria-invalid]")).hasAccessibleDescription(Pattern.compile("4,50"));
    page.getByLabel("Grain price, per bu").fill("4.50");
    click(AriaRole.BUTTON, "Create and analyse");

    assertThat(page.locator(".verdict")).containsText("lb/ac");
    assertThat(figure("Rate")).containsText("lb/ac");
    assertThat(page.getByLabel("Grain price, per bu")).hasValue("4.50");
    assertThat(page.getByLabel("Input price, per lb")).hasValue("0.6");
    JsonNode field = result("home", "description");
    assertThat(field.get("units").asText()).isEqualTo("us");
    assertThat(field.at("/layers/0/swathWidth").asText()).isEqualTo("30 ft");
    assertThat(field.at("/trials/0/prices").toString())
        .isEqualTo("{\"grain\":\"4.50/bu\",\"input\":\"0.6/lb\"}");
    assertThat(field.at("/trials/0").has("rateUnit")).isFalse();

    click(AriaRole.BUTTON, "Metric");
    assertThat(page.locator(".verdict")).containsText("t/ha");
    click(AriaRole.LINK, "Settings");
    page.getByLabel("Language of the results").selectOption("es");
    click(AriaRole.BUTTON, "Save");
    await().until(() -> result("home", "description").has("language"));
    click(AriaRole.LINK, "Trials");
    assertThat(page.locator(".verdict")).containsText("hectárea");
    assertThat(result("home", "description").get("trials")).isEqualTo(field.get("trials"));
    faults.removeIf(fault -> fault.matches(".* status of 4\\d\\d .*/fields/home.*"));
  }

  @Test
  void aQuestionIsAnsweredWhereItIsShownAndNothingElseChanges() throws IOException {
    Files.writeString(
        folder.resolve("plots.csv"),
        "spray,yield (t/ha)\nAlpha,8\nAlpha,8.2\nAlpha,8.1\nBeta,9\nBeta,9.2\nBeta,9.1\n");
    Cli.analyse(
        Files.writeString(
            folder.resolve("field.yaml"),
            """
            id: asked
            units: us
            layers: [{id: plots, file: plots.csv, crs: none, crop: corn}]
            trials: [{id: t, treatment: spray, prices: {grain: 180, input: 20}}]
            """),
        url,
        folder.resolve("results"));
    page.navigate(url + "/#/fields/asked");
    assertThat(page.locator("[name='Units US']")).hasAttribute("aria-pressed", "true");
    assertThat(page.getByLabel("Control", new Page.GetByLabelOptions().setExact(true)))
        .hasAttribute("aria-invalid", "true");
    page.locator(".asking button:text-is('Alpha')").first().click();
    assertThat(card("Each treatment against Alpha")).containsText("bu/ac");
    assertThat(page.getByRole(AriaRole.ALERT)).hasCount(0);
    assertThat(result("asked", "description").at("/trials/0/prices").toString())
        .isEqualTo("{\"grain\":180.0,\"input\":20.0}");
  }

  @Test
  void hybridsTakeTheirCostsAndDryingAndShowTheirMeansAndMargins() throws IOException {
    StringBuilder plots = new StringBuilder("hybrid,dry yield (t/ha),moisture (%),oil\n");
    for (int plot = 0; plot < 4; plot++) {
      plots.append("A,%s,%s,4\n".formatted(10.9 + 0.2 * (plot % 2), 15 + 0.1 * plot));
      plots.append("<b>B</b>,%s,%s,4\n".formatted(11.4 + 0.2 * (plot % 2), 20.35 + 0.1 * plot));
    }
    Files.writeString(folder.resolve("plots.csv"), plots);
    Cli run =
        Cli.analyse(
            Files.writeString(
                folder.resolve("field.yaml"),
                """
                id: hybrids
                layers: [{id: plots, file: plots.csv, crs: none, crop: corn}]
                trials:
                  - id: t
                    treatment: hybrid
                    control: A
                    prices:
                      grain: 180
                      input: 0
                      quality: {column: oil, premiums: [{at: 5, premium: 0}, {at: 6, premium: 9}]}
                """),
            url,
            folder.resolve("results"));
    assertThat(run.out())
        .contains("11 t/ha with A", "11.5 t/ha with <b>B</b>", "leaves out drying");

    page.navigate(url + "/#/fields/hybrids");
    assertThat(card("Plain means")).containsText("<b>B</b>11.5 t/ha0.5 t/ha44");
    assertThat(card("The mean of each plot").locator("circle")).hasCount(8);
    page.getByLabel("Drying a point of moisture, per t").fill("2");
    page.getByText("A cost for each treatment").click();
    page.getByLabel("Cost of A, per ha").fill("250");
    page.getByLabel("Cost of <b>B</b>, per ha").fill("270");
    click(AriaRole.BUTTON, "Save and recompute");
    assertThat(page.locator(".verdict")).containsText("Stay with 'A'.");
    // 11.5 × (180 − 2 × 5) − 270 against 11 × 180 − 250.
    assertThat(card("Plain means")).containsText("<b>B</b>−45 per ha");
    assertThat(result("hybrids", "description").at("/trials/0/prices/quality/premiums")).hasSize(2);

    page.navigate(SharedStack.client().resultUrl("hybrids", "report.html"));
    assertThat(page.locator("figure.wide circle")).hasCount(8);
    assertThat(page.locator("td:text-is('<b>B</b>')")).hasCount(3);
  }

  @Test
  void aTableOfPlotsGetsAVerdictAndAReportWithNoMaps() throws IOException {
    Path folder = Files.createDirectories(SharedStack.FOLDER.resolve("table"));
    Files.writeString(
        folder.resolve("plots.csv"),
        "Nitrogen plots;\nN;weighed\n0;7,9\n0;8,1\n100;9,7\n100;9,9\n200;9,5\n200;9,7\n");
    Cli run =
        Cli.analyse(
            Files.writeString(
                folder.resolve("field.yaml"),
"""
id: table
layers: [{id: plots, file: plots.csv, crs: none, crop: corn, columns: {value: weighed}, units: {value: t/ha}}]
trials: [{id: n, rate: N, rateUnit: kg/ha, prices: {grain: 200, input: 1.6}, response: {models: [quadratic]}}]
"""),
            url,
            folder.resolve("results"));
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.out()).contains("Verdict on n: Apply 100 kg/ha.");

    page.navigate(url + "/#/fields/table");
    assertThat(page.locator(".verdict")).containsText("Apply 100 kg/ha.");
    assertThat(card("One treatment for the whole field").locator("svg.chart")).isVisible();
    assertThat(card("Design")).containsText("Plots");
    page.navigate(url + "/#/fields/table/cleaning");
    assertThat(card("What was removed")).containsText("Nothing was removed.");
    assertThat(page.locator(".map")).hasCount(0);

    page.navigate(SharedStack.client().resultUrl("table", "report.html") + "?units=us");
    assertThat(page.locator(".lead p").first()).hasText("Apply 89.2 lb/ac.");
    assertThat(page.locator("section").first())
        .not()
        .containsText(Pattern.compile("/ha|hectare|tonne"));
  }

  @Test
  void aLongNarrowFieldGetsATallMap() throws IOException {
    Files.writeString(
        folder.resolve("narrow.csv"),
        IntStream.range(0, 300)
            .mapToObj(
                i ->
                    String.format(
                        Locale.ROOT,
                        "%.4f,%.4f,%d%n",
                        -93.6 + i % 3 * 1e-4,
                        42 + Math.floorDiv(i, 3) * 1e-4,
                        8 + i % 5))
            .collect(Collectors.joining("", "lon,lat,yield (t/ha)\n", "")));
    assertThat(Cli.analyse(folder.resolve("narrow.csv"), url, folder.resolve("results")).exitCode())
        .isZero();
    page.navigate(url + "/#/fields/narrow/maps");
    assertThat(page.locator(".map.tall").first()).isVisible();
    assertThat(page.locator(".map.tall").first().boundingBox().height)
        .isGreaterThan(0.8 * page.viewportSize().height);
  }

  @Test
  void aTrialOfTwoInputsShowsEachAndTakesItsPrices() throws IOException {
    Files.writeString(
        folder.resolve("plots.csv"),
        IntStream.range(0, 18)
            .mapToObj(
                i ->
                    i % 3 * 100
                        + ","
                        + i / 3 % 3 * 10
                        + ","
                        + (List.of(7, 9, 9).get(i % 3) + 0.1 * (i % 2))
                        + "\n")
            .collect(Collectors.joining("", "n,seed,yield (t/ha)\n", "")));
    Cli run =
        Cli.analyse(
            Files.writeString(
                folder.resolve("field.yaml"),
                """
                id: two
                layers: [{id: plots, file: plots.csv, crs: none}]
                trials: [{id: t, response: {models: [quadratic]}, inputs: [{id: n, rateUnit: kg/ha}, {id: seed, rateUnit: kg/ha}]}]
                """),
            url,
            folder.resolve("results"));
    assertThat(run.out())
        .as(run.err())
        .contains("The rate of n had an effect", "No effect of seed was shown");
    page.navigate(url + "/#/fields/two");
    assertThat(card("Yield gained at each rate of seed").locator("svg.chart")).isVisible();
    page.getByLabel("Grain price").fill("200");
    page.getByLabel("Price of n,").fill("2");
    page.getByLabel("Price of seed,").fill("5");
    click(AriaRole.BUTTON, "Save and recompute");
    assertThat(page.locator(".verdict"))
        .containsText("For n, apply 100 kg/ha. For seed, apply 0 kg/ha.");
    assertThat(card("One treatment for the whole field")).hasCount(2);
    for (String result : List.of("joint-effects", "response", "verdict", "inputs/n/decision")) {
      Schemas.check(
          "summary-" + Names.kind(result),
          Json.read(
              SharedStack.client().result("two", "trials/t/" + result + ".json").orElseThrow(),
              JsonNode.class));
    }
  }

  @Test
  void aMapShowsTheValueOfTheCellAtItsCentre() throws IOException {
    SharedStack.analyseTrial();
    page.navigate(url + "/#/fields/trial/maps/conductivity");
    assertThat(card("Variogram").locator("circle").first()).isVisible();
    List<double[]> cells =
        Files.readAllLines(SharedStack.RESULTS.resolve("layers/conductivity/surface.csv")).stream()
            .skip(1)
            .map(
                line ->
                    Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
            .toList();
    double[] middle =
        Stats.tabulate(
            2,
            axis -> {
              double[] along = cells.stream().mapToDouble(cell -> cell[axis]).toArray();
              return (Stats.min(along) + Stats.max(along)) / 2;
            });
    BoundingBox map = page.locator(".map").boundingBox();
    page.locator(".map")
        .hover(new Locator.HoverOptions().setPosition(map.width / 2, map.height / 2));
    double shown =
        Double.parseDouble(page.locator(".readout").textContent().replaceFirst(" mS/m ± .*", ""));
    assertThat(cells)
        .anyMatch(
            cell ->
                Math.hypot(cell[0] - middle[0], cell[1] - middle[1]) < 7.1
                    && Math.abs(cell[2] - shown) <= 0.05);
  }

  @Test
  void markupAndFormulasStayText() throws IOException {
    Path file = harvestFile();
    Files.writeString(
        file,
        Files.readString(file)
            .replace("nitrogen", HOSTILE)
            .replaceAll(",(60|120|180),9,", "," + HOSTILE + ",9,")
            .replace(",0,9,", ",control,9,"));
    page.navigate(url);
    drop(file);
    page.getByLabel("Field name").fill(HOSTILE);
    page.getByLabel("Treatment", new Page.GetByLabelOptions().setExact(true))
        .selectOption(HOSTILE + ", in yield.csv");
    page.getByLabel("Grain price").fill("200");
    page.getByLabel("Treatment cost").fill("20");
    click(AriaRole.BUTTON, "Create and analyse");
    assertThat(page.locator("h1")).hasText(HOSTILE);
    assertThat(page.locator(".verdict")).containsText(HOSTILE);
    assertThat(card("Prescription").locator(".keys")).containsText(HOSTILE);
    assertThat(page.locator(".badge")).hasText("Up to date");
    assertThat(page.locator("main img")).hasCount(0);

    String id = page.url().replaceFirst(".*/fields/", "");
    Client client = SharedStack.client();
    for (String path :
        client.status(id).orElseThrow().results().values().stream()
            .flatMap(result -> result.files().stream())
            .filter(path -> path.endsWith(".csv"))
            .toList()) {
      assertThat(new String(client.result(id, path).orElseThrow(), UTF_8))
          .as(path)
          .doesNotContainPattern("(?m)(^|,)\"?=");
    }
    assertThat(new String(client.result(id, "layers/yield/attributes.csv").orElseThrow(), UTF_8))
        .startsWith("'" + HOSTILE);
    page.navigate(client.resultUrl(id, "report.html"));
    assertThat(page.locator("h1")).hasText(HOSTILE);
    assertThat(page.locator("img[onerror]")).hasCount(0);
    page.navigate(url);
    assertThat(card(HOSTILE).locator("img")).hasCount(1);
  }
}
