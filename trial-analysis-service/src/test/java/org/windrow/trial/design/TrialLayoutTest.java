package org.windrow.trial.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.LayoutSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.trial.Trials;
import org.windrow.wording.Wording;

@Tag("slow")
class TrialLayoutTest {
  private static final String QUICK = "lmm: {trend: none, covariance: {partialSill: 0}}";
  private static final Points PASSES = Layouts.passes(288, 9, 2, 1);
  private static final double[] YIELDS = new SimulatedLayer(40, 0.3, 1).read(PASSES);

  private static double east(int i) {
    return PASSES.x()[i] - Layouts.WEST;
  }

  private static double north(int i) {
    return PASSES.y()[i] - Layouts.SOUTH;
  }

  private static Trials layOut(String settings, Points points, IntFunction<Object> treatment) {
    return Trials.of(settings + QUICK, points, YIELDS, Trials.labels(YIELDS.length, treatment));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 33, 118})
  void findsStripsWhicheverWayTheyRun(double turn) {
    LayoutSummary layout =
        layOut(
                "",
                PASSES.stretched(new Anisotropy(turn, 1 + 1e-9)),
                i -> 50 * ((int) (east(i) / 18) % 4))
            .layout();
    assertThat(layout.design()).isEqualTo(LayoutSummary.Design.STRIPS);
    assertThat(layout.stripWidth()).isCloseTo(18, within(0.6));
    assertThat(Math.sin(Math.toRadians(layout.direction() + turn))).isCloseTo(0, within(0.02));
    assertThat(layout.treatments()).hasSize(4).allMatch(treatment -> treatment.replicates() == 4);
    assertThat(layout.blocks()).isEqualTo(4);
    assertThat(layout.points()).isEqualTo(YIELDS.length);
    assertThat(layout.confounded()).isNull();
  }

  @Test
  void findsCurvedStrips() {
    LayoutSummary layout =
        layOut(
                "",
                new Points(
                    Stats.tabulate(
                        YIELDS.length, i -> PASSES.x()[i] + Math.pow(north(i) - 144, 2) / 400),
                    PASSES.y()),
                i -> 50 * ((int) (east(i) / 18) % 2))
            .layout();
    assertThat(layout.design()).isEqualTo(LayoutSummary.Design.CURVED_STRIPS);
    assertThat(layout.stripWidth()).isBetween(14.0, 19.0);
    assertThat(layout.plots()).isEqualTo(16);
  }

  @Test
  void findsACheckerboardOfWaveringRatesAndDropsItsTransitions() {
    Random random = new Random(1);
    Trials trial =
        layOut(
            "",
            PASSES,
            i ->
                40
                    + 40 * (((int) (east(i) / 18) + 2 * (int) (north(i) / 72)) % 5)
                    + random.nextGaussian());
    LayoutSummary layout = trial.layout();
    assertThat(layout.design()).isEqualTo(LayoutSummary.Design.CHECKERBOARD);
    assertThat(layout.plotLength()).isCloseTo(72, within(2.0));
    assertThat(layout.treatments().stream().mapToDouble(LayoutSummary.Treatment::rate).toArray())
        .containsExactly(new double[] {40, 80, 120, 160, 200}, within(0.2));
    String[] droppedBy = trial.get("layout").table(Names.LAYOUT).textColumn("droppedBy");
    IntToDoubleFunction fromAChange =
        i ->
            DoubleStream.of(72, 144, 216)
                .map(change -> Math.abs(north(i) - change))
                .min()
                .orElseThrow();
    assertThat(IntStream.range(0, YIELDS.length))
        .allMatch(
            i ->
                fromAChange.applyAsDouble(i) < 8
                    ? droppedBy[i].equals("transition")
                    : fromAChange.applyAsDouble(i) < 10 || droppedBy[i].isEmpty());
  }

  @Test
  void findsTargetsAmongRatesThatOftenLieBetweenThem() {
    Random random = new Random(1);
    LayoutSummary layout =
        layOut(
                "",
                PASSES,
                i ->
                    i % 144 % 36 < 12
                        ? 120 * random.nextDouble()
                        : 40 * ((int) (east(i) / 18) % 4) + 0.5 * random.nextGaussian())
            .layout();

    assertThat(layout.treatments().stream().mapToDouble(LayoutSummary.Treatment::rate).toArray())
        .containsExactly(new double[] {0, 40, 80, 120}, within(0.5));
    assertThat(
            layOut("", PASSES, i -> 60 + 20 * YIELDS[(i + 700) % YIELDS.length])
                .layout()
                .treatments())
        .isEmpty();
  }

  @Test
  void aNoisyAsAppliedRateMakesNoPlotsOfReadingsAndItsSpikesAreNotAdvised() {
    Random random = new Random(1);
    double[] rates =
        Stats.tabulate(
            YIELDS.length,
            i ->
                i % 500 == 0
                    ? 1000
                    : 170 + 10 * ((int) (east(i) / 18) % 4) + 15 * random.nextGaussian());
    Trials trial =
        Trials.of(
            "rateUnit: kg/ha, prices: {grain: 200, input: 1}, response: {}",
            PASSES,
            Stats.tabulate(YIELDS.length, i -> YIELDS[i] + 0.02 * Math.min(230, rates[i])),
            Documents.texts(rates));

    assertThat(trial.layout().design()).isNotEqualTo(LayoutSummary.Design.PLOTS);
    assertThat(trial.findings().bestRate().upper()).isLessThan(240);
  }

  @Test
  void setsABorderApartFromThePlotsOfItsRate() {
    LayoutSummary layout =
        layOut(
                "",
                PASSES,
                i ->
                    Math.min(east(i), north(i)) < 36 || Math.max(east(i), north(i)) > 252
                        ? 50
                        : 50 * (((int) (east(i) / 18) + 2 * (int) ((north(i) - 36) / 54)) % 4))
            .layout();

    assertThat(layout.treatments())
        .allMatch(treatment -> Math.abs(treatment.replicates() - 12) <= 1);
    assertThat((double) layout.dropped().get("border") / YIELDS.length)
        .isCloseTo(1 - 216.0 * 216 / 288 / 288, within(0.03));
    assertThat(layout.warnings()).isEmpty();
  }

  @Test
  void aGapDoesNotCutAStripOfOnePassInTwoAndAGivenWidthIsChecked() {
    Points grid = Layouts.grid(60, 12, 7);
    int[] kept =
        IntStream.range(0, grid.size())
            .filter(i -> i / 60 % 2 == 0 || i % 60 < 20 + i / 60 || i % 60 > 22 + i / 60)
            .toArray();
    LayoutSummary layout =
        Trials.of(
                "stripWidth: 9.8, " + QUICK,
                grid.select(kept),
                Stats.select(YIELDS, kept),
                Trials.labels(kept.length, k -> 50 * (kept[k] / 60 % 3)))
            .layout();

    assertThat(layout.plots()).isEqualTo(12);
    assertThat(layout.warnings())
        .map(Wording.DEFAULT::say)
        .singleElement()
        .asString()
        .contains("71% as wide as stripWidth");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void stripsOnePassWideStayApartWhenTheirEndsAreRaggedAndTheirMiddlesHaveGaps(long seed) {
    Random random = new Random(seed);
    double[] starts = Stats.tabulate(32, pass -> 25 * random.nextDouble());
    double[] gaps = Stats.tabulate(32, pass -> 80 + 120 * random.nextDouble());
    int[] cut =
        Stats.where(
            PASSES.size(),
            i ->
                north(i) > starts[(int) (east(i) / 9)]
                    && Math.abs(north(i) - gaps[(int) (east(i) / 9)]) > 8);
    String[] hybrids =
        Trials.labels(cut.length, k -> (int) (east(cut[k]) / 9) % 2 == 0 ? "A" : "B");

    assertThat(
            Trials.of(
                    "treatment: rate, " + QUICK,
                    PASSES.select(cut),
                    Stats.select(YIELDS, cut),
                    hybrids)
                .layout()
                .plots())
        .isEqualTo(32);
  }

  @Test
  void saysWhenTreatmentCannotBeToldFromPlace() {
    Trials halves = layOut("treatment: rate, ", PASSES, i -> east(i) < 144 ? "control" : "lime");
    assertThat(halves.verdict()).contains("not replicated");
    assertThat(halves.layout().unsuited())
        .containsKeys(TrialAnalysis.ZONE_MODEL, TrialAnalysis.CURVES);
    assertThat(Wording.DEFAULT.say(layOut("", PASSES, i -> east(i)).layout().confounded()))
        .contains("gradient");
  }

  @Test
  void tellsPlotsFromReadings() {
    Random random = new Random(1);
    Points plots = Layouts.grid(12, 10, 3);
    LayoutSummary layout =
        Trials.of(
                QUICK,
                plots,
                random.doubles(120).toArray(),
                Trials.labels(120, i -> random.nextInt(2)))
            .layout();
    assertThat(layout.design()).isEqualTo(LayoutSummary.Design.PLOTS);
    Points farApart =
        new Points(
            Stats.tabulate(600, i -> Math.floorDiv(i, 30) * 7.0),
            Stats.tabulate(600, i -> i % 30 * 9.0));
    assertThat(
            Trials.of(
                    QUICK,
                    farApart,
                    random.doubles(600).toArray(),
                    Trials.labels(600, i -> i / 30 % 4))
                .layout()
                .design())
        .isEqualTo(LayoutSummary.Design.STRIPS);
  }

  @Test
  void leavesOutAWheelTrackAndUntreatedGround() {
    Geometry track =
        Crs.named(StripTrial.CRS)
            .toLonLat(
                new GeometryFactory()
                    .createLineString(
                        new Coordinate[] {
                          new Coordinate(Layouts.WEST + 13.5, Layouts.SOUTH),
                          new Coordinate(Layouts.WEST + 13.5, Layouts.SOUTH + 288)
                        }));
    LayoutSummary layout =
        new Trials(
                "exclusions: a.shp, exclusionBuffer: 1, " + QUICK,
                Documents.cleaned(
                    PASSES,
                    YIELDS,
                    Map.of(
                        "rate",
                        Trials.labels(
                            YIELDS.length, i -> east(i) > 270 ? "" : (int) (east(i) / 18) % 2))),
                Map.of(
                    Names.exclusions("t"),
                    Document.of(Map.of())
                        .with(Names.SHAPES, new Shapes(List.of(track), List.of("")).blob())))
            .layout();
    assertThat(layout.dropped()).containsEntry("excluded", 144).containsEntry("outside", 288);
  }

  @Test
  void saysWhatIsWrongWithTheTreatments() {
    assertThatThrownBy(() -> layOut("", PASSES, i -> 50))
        .hasMessageContaining("only one treatment, '50'");
    assertThatThrownBy(() -> layOut("rate: rate, ", PASSES, i -> i > 9 ? "high" : "0"))
        .hasMessageContaining("row 11, column 'rate': 'high' is not a number");
    assertThatThrownBy(
            () -> layOut("treatment: rate, control: n0, ", PASSES, i -> "N" + (i / 288 % 2)))
        .hasMessageContaining("did you mean 'N0'");
    assertThatThrownBy(() -> layOut("block: rep, ", PASSES, i -> i / 288 % 2))
        .hasMessageContaining("no column 'rep' for the trial's 'block'");
  }
}
