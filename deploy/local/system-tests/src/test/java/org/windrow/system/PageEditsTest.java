package org.windrow.system;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.windrow.system.SmallHarvest.IOWA;
import static org.windrow.system.SmallHarvest.MONTANA;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Dialog;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.cli.Client;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.json.Json;

/** Two users change one field, each in a tab of their own. */
@Tag("slow")
class PageEditsTest {
  private static Chromium chromium;
  private static Client client;
  private static String url;

  @TempDir Path folder;
  private Page ann;
  private Page ben;
  private final List<String> faults = new ArrayList<>();

  @BeforeAll
  static void start() throws IOException {
    chromium = new Chromium();
    client = SharedStack.client();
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
    ann = chromium.newPage();
    ben = chromium.newPage();
    List.of(ann, ben).forEach(page -> page.onPageError(faults::add));
  }

  @AfterEach
  void close() {
    List.of(ann, ben).forEach(Page::close);
    assertThat(faults).isEmpty();
  }

  /** A field with the harvest 'first', of 100 readings, and any more of its settings. */
  private void store(String field, String settings) throws IOException {
    SmallHarvest.write(folder.resolve("first.csv"), IOWA, 100);
    String description =
        "id: %s\nlayers: [{id: first, file: first.csv, mapping: {method: none}, %s}]"
            .formatted(field, settings);
    Cli run =
        Cli.analyse(
            Files.writeString(folder.resolve("field.yaml"), description),
            url,
            folder.resolve("out"));
    assertThat(run.exitCode()).as(run.err()).isZero();
  }

  private static void show(Page page, String path) {
    page.navigate(url + "/#/" + path);
  }

  private static void click(Page page, String button) {
    page.getByRole(AriaRole.BUTTON, new Page.GetByRoleOptions().setName(button).setExact(true))
        .click();
  }

  private void choose(Page page, String name, double west, int readings) throws IOException {
    Path file = Files.createTempDirectory(folder, "disk").resolve(name);
    page.locator(".drop input").setInputFiles(SmallHarvest.write(file, west, readings));
    assertThat(page.locator("section[aria-label='" + name + "']"))
        .containsText(readings + " records");
  }

  private static void addAndOpen(Page page, String button) {
    click(page, button);
    assertThat(page.locator(".tabs")).isVisible();
  }

  private static Locator alert(Page page) {
    return page.getByRole(AriaRole.ALERT);
  }

  private static Locator figure(Page page, String label) {
    return page.locator("dt:text-is('" + label + "') + dd");
  }

  private static JsonNode description(String field) {
    return Json.read(client.result(field, "description").orElseThrow(), JsonNode.class);
  }

  private static List<String> layers(String field) {
    return description(field).get("layers").findValuesAsText("id");
  }

  private static void awaitLimit(String field, String key, int value) {
    await()
        .until(
            () ->
                description(field)
                    .at("/layers/0/cleaning/" + key)
                    .asText()
                    .matches(value + "\\b.*"));
  }

  @Test
  void bothEditorsLayersSurviveAndTypingOutlastsTheOthersSave() throws IOException {
    store("two-tabs", "crop: corn");
    show(ann, "fields/two-tabs/add");
    show(ben, "fields/two-tabs/add");
    choose(ann, "anns.csv", IOWA, 120);
    choose(ben, "bens.csv", IOWA, 140);
    addAndOpen(ann, "Add and analyse");
    show(ann, "fields/two-tabs/cleaning/first");
    ann.getByLabel("Keep below").fill("11");
    // Ann's page has heard of Ben's layer once it has fetched the description with it.
    ann.waitForResponse(
        response -> response.url().endsWith("/description") && response.text().contains("bens"),
        () -> addAndOpen(ben, "Add and analyse"));
    assertThat(layers("two-tabs")).containsExactly("first", "anns", "bens");

    assertThat(ann.getByLabel("Keep below")).hasValue("11");
    click(ann, "Apply and recompute");
    assertThat(ann.locator("nav[aria-label=Cleaning] a"))
        .hasText(new String[] {"first", "anns", "bens"});
    awaitLimit("two-tabs", "max", 11);
    show(ann, "fields/two-tabs/cleaning/bens");
    assertThat(figure(ann, "Read")).hasText("140");
  }

  @Test
  void aSettingThatBothChangedIsAskedAboutAndTheRestIsKept() throws IOException {
    store("contested", "crop: corn");
    List.of(ann, ben).forEach(page -> show(page, "fields/contested/cleaning"));
    ann.getByLabel("Keep below").fill("20");
    ann.getByLabel("Keep above").fill("2");
    ben.getByLabel("Keep below").fill("30");
    click(ben, "Apply and recompute");
    awaitLimit("contested", "max", 30);
    click(ann, "Apply and recompute");
    assertThat(alert(ann))
        .containsText(Pattern.compile("cleaning.max in the layer 'first' to '30.*'20"));
    assertThat(ann.getByLabel("Keep below")).hasValue("20");

    // An answer holds only for the versions that were shown.
    ben.getByLabel("Keep below").fill("40");
    click(ben, "Apply and recompute");
    awaitLimit("contested", "max", 40);
    click(ann, "Use my version");
    assertThat(alert(ann)).containsText("to '40");
    click(ann, "Keep their version");
    assertThat(ann.getByLabel("Keep below")).hasValue("40");
    awaitLimit("contested", "min", 2);
    awaitLimit("contested", "max", 40);
  }

  @Test
  void aSaveThatIsOvertakenOnItsWayIsMergedAgain() throws IOException {
    store("overtaken", "crop: corn");
    show(ann, "fields/overtaken/settings");
    ann.getByLabel("Field name").fill("Mine");
    ann.route(
        "**/changes",
        (Route route) -> {
          String theirs = description("overtaken").toString().replace("corn", "wheat");
          client.describe(DescriptionReader.read(theirs.getBytes(UTF_8), null));
          route.resume();
        },
        new Page.RouteOptions().setTimes(1));
    click(ann, "Save");
    assertThat(ann.locator("h1")).hasText("Mine");
    assertThat(description("overtaken").at("/layers/0/crop").asText()).isEqualTo("wheat");
  }

  @Test
  void aRefusedFileMakesNoFieldAndTwoOfOneNameMakeTwo() throws IOException {
    List.of(ann, ben).forEach(page -> show(page, "new"));
    choose(ann, "twin.csv", IOWA, 100);
    choose(ben, "twin.csv", MONTANA, 120);
    ann.locator(".drop input")
        .setInputFiles(Files.writeString(folder.resolve("boundary.geojson"), "{\"type\": \"Fe"));
    assertThat(ann.locator("section[aria-label='boundary.geojson']")).isVisible();
    click(ann, "Create and analyse");
    assertThat(alert(ann)).containsText("boundary.geojson");
    assertThat(client.result("twin", "description")).isEmpty();

    ann.locator("section[aria-label='boundary.geojson'] button").click();
    ann.route(
        "**/changes",
        (Route route) -> {
          addAndOpen(ben, "Create and analyse");
          route.resume();
        },
        new Page.RouteOptions().setTimes(1));
    addAndOpen(ann, "Create and analyse");
    assertThat(ben).hasURL(Pattern.compile("fields/twin$"));
    show(ann, "fields/twin-2/cleaning");
    assertThat(figure(ann, "Read")).hasText("100");
  }

  @Test
  void aReplacedFileKeepsItsCleaningAndOneFromElsewhereIsAskedAbout() throws IOException {
    store("replaced", "crop: corn, units: {value: t/ha}, cleaning: {preset: protocol, max: 11}");
    JsonNode before = description("replaced").at("/layers/0");
    show(ann, "fields/replaced/add");
    choose(ann, "second.csv", MONTANA, 150);
    ann.getByLabel("Layer name").fill("first");
    ann.getByLabel("Layer name").blur();
    assertThat(ann.getByLabel("Keep its other settings")).isChecked();
    click(ann, "Add and analyse");
    assertThat(alert(ann)).containsText("109.599");
    assertThat(alert(ann)).not().containsText("elsewhere");
    assertThat(description("replaced").at("/layers/0")).isEqualTo(before);

    addAndOpen(ann, "It is this field's: use it anyway");
    assertThat(figure(ann, "Read")).hasText("150");
    assertThat(Integer.parseInt(figure(ann, "Kept").textContent())).isLessThanOrEqualTo(90);
    JsonNode after = description("replaced").at("/layers/0");
    assertThat(List.of("crop", "cleaning", "mapping"))
        .allSatisfy(key -> assertThat(after.get(key)).isEqualTo(before.get(key)));
    assertThat(after.get("units")).isEmpty();
  }

  @Test
  void aLayerIsDeletedAfterAQuestionUnlessATrialRestsOnIt() throws IOException {
    store("thinned", "crop: corn}, {id: spare, file: first.csv, mapping: {method: none}");
    String tried =
        description("thinned")
            .toString()
            .replace("\"trials\":[]", "\"trials\":[{\"id\":\"n\",\"layer\":\"first\"}]");
    client.describe(DescriptionReader.read(tried.getBytes(UTF_8), null));
    show(ann, "fields/thinned/settings");
    List<String> asked = new ArrayList<>();
    ann.onceDialog(
        dialog -> {
          asked.add(dialog.message());
          dialog.dismiss();
        });
    click(ann, "Delete the layer spare");
    ann.waitForCondition(() -> !asked.isEmpty());
    assertThat(asked.get(0)).contains("spare", "first.csv", "cannot be undone");

    ann.onDialog(Dialog::accept);
    click(ann, "Delete the layer first");
    assertThat(alert(ann)).containsText("trial 'n'");
    assertThat(layers("thinned")).containsExactly("first", "spare");
    click(ann, "Delete the layer spare");
    assertThat(ann.locator("tbody tr")).hasCount(1);
    await().until(() -> client.status("thinned").orElseThrow().uploads().size() == 1);

    ann.getByLabel("Trial or plan").selectOption("trial n");
    click(ann, "Remove it");
    assertThat(ann.locator(".tabs")).not().containsText("Trials");
    click(ann, "Delete the layer first");
    assertThat(ann.locator("tbody tr")).hasCount(0);
    assertThat(layers("thinned")).isEmpty();
  }

  @Test
  void aPlanIsDrawnAgainOnlyWhenAskedAndAWrongLineLeavesNoPlan() throws IOException {
    PlannedField field = new PlannedField("redrawn", folder);
    field.analyse(PlannedField.PLAN, url);
    byte[] plots = client.result("redrawn", "plans/p/plots.geojson").orElseThrow();
    client.upload("redrawn", "boundary", field.boundary(5));
    show(ann, "fields/redrawn/plans/p");
    ann.onDialog(Dialog::accept);
    ann.getByText("Draw it again on the new boundary").waitFor();
    assertThat(client.result("redrawn", "plans/p/plots.geojson")).hasValue(plots);
    click(ann, "Draw it again on the new boundary");
    Path earlier = ann.waitForDownload(() -> ann.getByText("Drawing 1 (GeoJSON)").click()).path();
    assertThat(earlier).hasBinaryContent(plots);
    assertThat(client.result("redrawn", "plans/p/plots.geojson").orElseThrow()).isNotEqualTo(plots);

    show(ben, "fields/redrawn/plans/+");
    ben.getByLabel("Input", new Page.GetByLabelOptions().setExact(true)).fill("seed");
    ben.locator("[name='Input: unit']").selectOption("kg/ha");
    ben.getByLabel("Input: usual rate, kg/ha").fill("200");
    ben.getByLabel("Or the AB line's file").setInputFiles(field.boundary());
    assertThat(ben.getByText("The plots will follow this AB line.")).isVisible();
    click(ben, "Draw the plan");
    assertThat(alert(ben)).containsText("boundary.geojson");
    assertThat(description("redrawn").get("plans")).hasSize(1);
  }
}
