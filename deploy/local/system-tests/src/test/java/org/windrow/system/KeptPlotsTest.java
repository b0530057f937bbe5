package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.json.Json;
import org.windrow.model.result.PlanSummary;
import org.windrow.model.result.VerdictSummary;

/** Plots that may be in the ground change only when someone asks, with a server and without. */
@Tag("slow")
class KeptPlotsTest {
  private static final String PLOTS = "plans/p/plots.geojson";
  private static final String FIRST_PLOTS = "plans/p/drawings/1/plots.geojson";
  private static final String HARVEST =
      "layers: [{id: yield, file: yield.csv, mapping: {method: none}}]\n";

  @TempDir Path folder;
  private PlannedField field;
  private List<String> where = List.of();

  @BeforeEach
  void survey() throws IOException {
    field = new PlannedField("kept-plots", folder);
    field.boundary();
  }

  private static String plan(String settings) {
    return PlannedField.PLAN.replace("id: p,", "id: p, " + settings);
  }

  private static String trial(String settings) {
    return HARVEST + "trials: [{id: t, " + settings + "}]\n";
  }

  private Cli analyse(String settings, Path out, Object... options) throws IOException {
    Path description =
        Files.writeString(
            folder.resolve("field.yaml"),
            "id: " + field.id() + "\nboundary: boundary.geojson\n" + settings);
    return Cli.run(
        Stream.of(List.of("analyze", description, "--out", out), where, List.of(options))
            .flatMap(List::stream)
            .toArray());
  }

  private Cli done(String settings, Object... options) throws IOException {
    Cli run = analyse(settings, field.results(), options);
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }

  private String refused(String settings, Object... options) throws IOException {
    Cli run = analyse(settings, field.results(), options);
    assertThat(run.exitCode()).as(run.out()).isEqualTo(1);
    assertThat(run.out() + run.err()).doesNotContain("Verdict");
    return run.err();
  }

  private String read(String path) throws IOException {
    return Files.readString(field.results().resolve(path));
  }

  private PlanSummary forecast() throws IOException {
    return Json.read(read("plans/p/plan.json").getBytes(UTF_8), PlanSummary.class);
  }

  private static void assertFindsTheResponse(Path results) throws IOException {
    VerdictSummary verdict =
        Json.read(
            Files.readAllBytes(results.resolve("trials/t/verdict.json")), VerdictSummary.class);
    assertThat(
            verdict.effects().get("140").estimate()
                - (verdict.effects().containsKey("60")
                    ? verdict.effects().get("60").estimate()
                    : 0))
        .isCloseTo(80 * PlannedField.RESPONSE, within(0.25));
  }

  @ParameterizedTest(name = "with a server: {0}")
  @ValueSource(booleans = {true, false})
  void plotsChangeOnlyWhenAskedAndEarlierOnesCanBeJudged(boolean withServer) throws IOException {
    where = withServer ? List.of("--server", SharedStack.stack().url()) : List.of();
    String line = "abLine: line.geojson, ";
    field.abLine(27);
    done(plan(line));
    String sown = read(PLOTS);
    assertThat(forecast().boundaryChanged()).isNull();
    assertThat(forecast().abLineChanged()).isNull();
    field.harvest("yield.csv", 1);

    field.boundary(5);
    field.abLine(31);
    assertThat(done(plan(line + "history: [], ") + HARVEST).out())
        .contains("the boundary has changed since the plots were drawn", "the AB line has changed");
    assertThat(read(PLOTS)).isEqualTo(sown);
    assertThat(forecast().boundaryChanged()).isTrue();
    assertThat(forecast().abLineChanged()).isTrue();

    // A slip fails, and putting it right must not draw on the new boundary.
    assertThat(refused(plan(line + "headland: 400, "))).contains("the field is too small");
    assertThat(read(FIRST_PLOTS)).isEqualTo(sown);
    done(plan(line));
    assertThat(read("status.json")).doesNotContain(FIRST_PLOTS);
    assertThat(read(PLOTS)).isEqualTo(sown);

    String again = plan(line + "redraw: 1, ");
    done(again, "--units=us");
    done(again);
    assertThat(read(PLOTS)).isNotEqualTo(sown);
    assertThat(forecast().boundaryChanged()).isNull();
    assertThat(forecast().abLineChanged()).isNull();
    assertThat(read("status.json")).contains(FIRST_PLOTS).doesNotContain("drawings/1/n-shp.zip");

    assertThat(refused(again + trial("design: p, drawing: 7"))).contains("has no drawing 7");
    assertThat(done(again + trial("design: p")).out()).contains("is judged on drawing 2");
    String late = plan(line + "redraw: 2, ");
    assertThat(refused(late + trial("design: p")))
        .contains("Set trials.t.drawing to one of: '1', '2', '3'");
    done(late + trial("design: p, drawing: 1"));
    assertFindsTheResponse(field.results());
  }

  @Test
  void withoutAServerATrialIsJudgedOnlyOnSavedPlots() throws IOException {
    done(plan(""));
    field.harvest("yield.csv", 2);
    field.boundary(5);
    String autumn = plan("") + trial("design: p");
    Path elsewhere = folder.resolve("elsewhere");
    // The second run finds the plots that the first drew, and they are no better.
    for (int run = 0; run < 2; run++) {
      assertThat(analyse(autumn, elsewhere).err())
          .contains("was drawn only when its trial's harvest was there", "--plots");
      assertThat(elsewhere.resolve("trials/t/verdict.json")).doesNotExist();
    }
    assertThat(analyse(autumn, elsewhere, "--plots", field.results()).exitCode()).isZero();
    assertFindsTheResponse(elsewhere);
  }

  @Test
  void resultsWithNoExactRecordAreHeldToTheirPlots() throws IOException {
    field = new PlannedField("downloaded-plots", folder);
    done(plan(""), "--server", SharedStack.stack().url());
    String sown = read(PLOTS);
    field.harvest("yield.csv", 3);
    String autumn = plan("") + trial("design: p");

    field.boundary(5);
    assertThat(refused(autumn)).contains("holds other plots than this plan would get now");
    // Another field's plan of the same name.
    field = new PlannedField("other-plots", folder);
    assertThat(refused(plan(""), "--server", SharedStack.stack().url()))
        .contains("would be replaced by others");
    assertThat(read(PLOTS)).isEqualTo(sown);

    field.boundary();
    done(autumn);
    assertFindsTheResponse(field.results());
  }

  @Test
  void savedPlotsServeAsTheDesignInTheirOwnFolder() throws IOException {
    done(plan(""));
    String sown = read(PLOTS);
    field.harvest("yield.csv", 4);
    field.boundary(5);
    String trial = trial("design: results/" + PLOTS + ", rate: n, rateUnit: kg/ha");
    done(trial);
    assertFindsTheResponse(field.results());
    done(plan("") + trial);
    assertThat(refused(plan("redraw: 1, ") + trial, "--only", "plots"))
        .contains("is read by this analysis");
    assertThat(read(PLOTS)).isEqualTo(sown);
  }
}
