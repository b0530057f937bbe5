package org.windrow.zoning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.inference.OneWayAnova;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.ZoningSettings;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;
import org.windrow.model.result.SamplingSummary;
import org.windrow.model.result.ZoneValidation;
import org.windrow.model.result.ZonesSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.wording.Wording;

@Tag("slow")
class ZoningProtocolTest {
  private static final String LAYERS =
      "layers: [{id: a}, {id: b}, {id: flat}, {id: om, mapping: {method: none}}]\n";
  private final Points cells = Layouts.grid(45, 30, 10);
  private final Random random = new Random(1);

  private static int trueZone(double x) {
    return 1 + (int) ((x - Layouts.WEST) / 150);
  }

  private Document surface(DoubleUnaryOperator byZone) {
    return Documents.surface(
        cells, Stats.tabulate(cells.size(), i -> byZone.applyAsDouble(trueZone(cells.x()[i]))));
  }

  private Document draw(String zoning) {
    return ZoningProtocol.draw(
        Documents.task(LAYERS + "zoning: {" + zoning + "}", Names.ZONES, Task.DrawZones.class),
        new TreeMap<>(
            Map.of(
                "a",
                surface(zone -> zone + 0.15 * random.nextGaussian()),
                "b",
                surface(zone -> -20 * zone + 3 * random.nextGaussian()),
                "flat",
                surface(zone -> 4))));
  }

  private ZoneValidation validate(Points points, double[] values, String validation) {
    return Json.convert(
        ZoneComparison.compare(
                Documents.task(
                    LAYERS + "zoning: {validation: {" + validation + "}}",
                    Names.VALIDATION,
                    Task.ValidateZones.class),
                draw(""),
                Map.of("om", Documents.cleaned(points, values)))
            .summary()
            .get("om"),
        ZoneValidation.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "method: km-spc",
        "method: km-pc",
        "method: km-sv",
        "method: km-sv, distance: diagonal",
        "distance: mahalanobis"
      })
  void findsThreeBands(String zoning) {
    Document zones = draw(zoning);
    ZonesSummary summary = zones.summary(ZonesSummary.class);
    assertThat(summary.classes()).isEqualTo(3);
    assertThat(summary.warnings())
        .map(Wording.DEFAULT::say)
        .containsExactly("the layer 'flat' was left out, because it is constant");
    assertThat(summary.permutationTest().p()).isEqualTo(0.001);
    assertThat(summary.zones())
        .allMatch(zone -> zone.certainty() > 0.98 && Math.abs(zone.areaHa() - 4.5) < 1e-9);
    assertThat(zones.table(Names.ZONE_CELLS).column("zone"))
        .isEqualTo(Stats.tabulate(cells.size(), i -> trueZone(cells.x()[i])));
    Table memberships = zones.table("memberships.csv");
    assertThat(
            Stats.tabulate(
                cells.size(),
                i ->
                    memberships.column("class1")[i]
                        + memberships.column("class2")[i]
                        + memberships.column("class3")[i]))
        .containsOnly(new double[] {1}, within(1e-12));
    assertThat(summary.pca().get(0).correlations().get("a"))
        .isCloseTo(Math.sqrt(summary.pca().get(0).variance() / 2), within(1e-9));
    assertThat(zones.table("biplot.csv").names()).contains("zone", "spc1", "spc2", "pc1", "pc2");
  }

  @Test
  void zonesOnNoiseComeWithAWarning() {
    assertThat(
            ZoningProtocol.draw(
                    Documents.task("layers: [{id: a}]", Names.ZONES, Task.DrawZones.class),
                    Map.of("a", surface(zone -> random.nextGaussian())))
                .summary(ZonesSummary.class)
                .warnings())
        .map(Wording.DEFAULT::say)
        .anyMatch(warning -> warning.contains("no spatial structure"));
  }

  @Test
  void mahalanobisDistanceIsThatOfTheInverseCovariance() {
    double[] a = Stats.centred(random.doubles(50).toArray());
    double[] b = Stats.centred(Stats.tabulate(50, i -> 30 * a[i] + random.nextGaussian()));
    RealMatrix rows = MatrixUtils.createRealMatrix(new double[][] {a, b});
    RealVector step = rows.getColumnVector(3).subtract(rows.getColumnVector(7));
    assertThat(
            Arrays.stream(
                    Metric.apply(ZoningSettings.Distance.MAHALANOBIS, new double[][] {a, b, a}))
                .mapToDouble(variable -> Math.pow(variable[3] - variable[7], 2))
                .sum())
        .isCloseTo(
            50
                * step.dotProduct(
                    MatrixUtils.inverse(rows.multiply(rows.transpose())).operate(step)),
            within(1e-9));
  }

  @Test
  void withoutCorrelationTheComparisonIsAOneWayAnova() {
    Points sites = cells.select(Stats.sample(cells.size(), 45));
    double[] values = Stats.tabulate(45, k -> trueZone(sites.x()[k]) + random.nextGaussian());
    ZoneValidation result = validate(sites, values, "covariance: {partialSill: 0}");
    List<double[]> groups =
        IntStream.rangeClosed(1, 3)
            .mapToObj(
                zone ->
                    Stats.select(
                        values,
                        IntStream.range(0, 45)
                            .filter(k -> trueZone(sites.x()[k]) == zone)
                            .toArray()))
            .toList();
    assertThat(result.p()).isCloseTo(new OneWayAnova().anovaPValue(groups), within(1e-9));
    assertThat(result.zones().get("2").mean()).isCloseTo(Stats.mean(groups.get(1)), within(1e-9));
    assertThat(result.varianceExplained()).isCloseTo(1 - 44 / (2 * result.f() + 42), within(1e-9));
  }

  @Test
  void aWholeYieldMapSeparatesOnlyTheZonesThatDiffer() {
    Points harvest = Layouts.grid(150, 100, 3);
    double[] plain = new SimulatedLayer(40, 0.5, 2).read(harvest);
    ZoneValidation same = validate(harvest, plain, "");
    assertThat(Wording.DEFAULT.say(same.verdict())).startsWith("The zones do not differ");
    assertThat(same.zones().values()).allMatch(mean -> mean.letters().equals("a"));
    assertThat(same.models()).hasSize(7).allMatch(model -> model.aic() >= same.aic());
    assertThat(same.models().get(1).pCorrelation()).isLessThan(0.001);
    ZoneValidation richer =
        validate(
            harvest,
            Stats.tabulate(plain.length, i -> plain[i] + (trueZone(harvest.x()[i]) == 3 ? 2 : 0)),
            "");
    assertThat(richer.zones().values())
        .map(ZoneValidation.Mean::letters)
        .containsExactly("b", "b", "a");
    assertThat(Wording.DEFAULT.say(richer.verdict())).contains("Zones 1 and 2 do not differ");
  }

  @Test
  void samplesSpreadOverEachZoneAwayFromItsEdges() {
    Function<String, Document> plan =
        sampling ->
            SamplingPlan.propose(
                Documents.task(
                    LAYERS + "zoning: {sampling: {" + sampling + "}}",
                    Names.SAMPLING,
                    Task.PlanSampling.class),
                draw(""));
    Table samples = plan.apply("edgeDistance: 30").table("sampling.csv");
    assertThat(samples.rows()).isEqualTo(24);
    for (int i = 0; i < 24; i++) {
      double east = (samples.column("x")[i] - Layouts.WEST) % 150;
      double north = samples.column("y")[i] - Layouts.SOUTH;
      assertThat(samples.column("zone")[i]).isEqualTo(trueZone(samples.column("x")[i]));
      assertThat(samples.column("edgeDistance")[i])
          .isEqualTo(Math.min(Math.min(east, 150 - east), Math.min(north, 300 - north)))
          .isGreaterThanOrEqualTo(30);
      assertThat(north < 150).isEqualTo(i % 8 < 4);
    }
    assertThat(plan.apply("edgeDistance: 100").summary(SamplingSummary.class).warnings())
        .map(Wording.DEFAULT::say)
        .hasSize(3)
        .allMatch(warning -> warning.contains("only 75 m"));
  }
}
