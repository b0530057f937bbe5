package org.windrow.geostat.method;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.json.Json;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

class VariogramTest {
  private final Random random = new Random(1);

  private static VariogramSettings settings(String json) {
    return Json.read(json.replace('\'', '"').getBytes(UTF_8), VariogramSettings.class);
  }

  @Test
  void countsThePairsThatBruteForceCounts() {
    Points points =
        new Points(
            random.ints(400, 0, 60).asDoubleStream().toArray(),
            random.ints(400, 0, 60).asDoubleStream().toArray());
    double[] values = random.doubles(400).toArray();
    Map<Integer, DoubleSummaryStatistics> expected = new HashMap<>();
    for (int i = 0; i < 400; i++) {
      for (int j = 0; j < i; j++) {
        expected
            .computeIfAbsent(
                Math.max(1, (int) Math.ceil(points.distance(i, j) / 5)),
                lag -> new DoubleSummaryStatistics())
            .accept(Math.pow(values[i] - values[j], 2) / 2);
      }
    }
    assertThat(EmpiricalVariogram.of(points, new KdTree(points), values, 30, 6, 1e9).lags())
        .hasSize(6)
        .allSatisfy(
            lag -> {
              assertThat(lag.pairs()).isEqualTo(expected.get(lag.number()).getCount());
              assertThat(lag.semivariance())
                  .isCloseTo(expected.get(lag.number()).getAverage(), within(1e-12));
            });
  }

  @Test
  void sortsPairsByTheirBearingAndPoolsNarrowLags() {
    Points points = Layouts.scattered(200, 100, 1);
    double[] values = random.doubles(200).toArray();
    EmpiricalVariogram pooled =
        EmpiricalVariogram.of(points, new KdTree(points), values, 40, 8, 1e9).widened(4);
    assertThat(pooled.directional())
        .hasSize(16)
        .allSatisfy(
            lag ->
                assertThat(lag.semivariance())
                    .isCloseTo(
                        IntStream.range(0, 40_000)
                            .filter(
                                k -> {
                                  int i = k / 200;
                                  int j = k % 200;
                                  double bearing =
                                      Math.toDegrees(
                                          Math.atan2(
                                              points.x()[j] - points.x()[i],
                                              points.y()[j] - points.y()[i]));
                                  return Math.ceil(points.distance(i, j) / 20) == lag.number()
                                      && Math.abs(bearing - lag.direction()) < 11.25;
                                })
                            .mapToDouble(k -> Math.pow(values[k / 200] - values[k % 200], 2) / 2)
                            .average()
                            .orElseThrow(),
                        within(1e-12)));
  }

  @Test
  void aSampleOfThePairsIsCloseToAllOfThem() {
    StripTrial field = StripTrial.simulate(new StripTrial.Settings(10_000, 1, 0, 0, 30));
    EmpiricalVariogram all =
        EmpiricalVariogram.of(
            field.points(), new KdTree(field.points()), field.yields(), 100, 10, 1e9);
    EmpiricalVariogram some =
        EmpiricalVariogram.of(
            field.points(), new KdTree(field.points()), field.yields(), 100, 10, 2e6);
    assertThat(some.sampledShare()).isLessThan(0.7);
    for (int lag = 0; lag < 10; lag++) {
      assertThat(some.lags().get(lag).semivariance())
          .isCloseTo(all.lags().get(lag).semivariance(), withinPercentage(4));
    }
    Covariance fitted =
        WlsFit.of(all, VariogramSettings.DEFAULT).fit(CovarianceModel.EXPONENTIAL).covariance();
    assertThat(fitted.nugget())
        .isCloseTo(StripTrial.NOISE_SD * StripTrial.NOISE_SD, withinPercentage(20));
    assertThat(fitted.range()).isCloseTo(30, withinPercentage(25));
  }

  @ParameterizedTest
  @EnumSource(CovarianceModel.class)
  void recoversAModelFromItsOwnValuesWhicheverParametersAreFixed(CovarianceModel model) {
    Covariance truth = new Covariance(new CorrelationFunction(model, 1.3), 0.4, 1.7, 42);
    EmpiricalVariogram exact =
        new EmpiricalVariogram(
            IntStream.rangeClosed(1, 15)
                .mapToObj(
                    lag ->
                        new EmpiricalVariogram.Lag(
                            lag,
                            0,
                            100L * lag,
                            10.0 * lag,
                            truth.sill() - truth.between(10.0 * lag)))
                .toList(),
            List.of(),
            150,
            15,
            1);
    for (String given :
        List.of(
            "{}",
            "{'nugget':0.4}",
            "{'partialSill':1.7}",
            "{'range':42}",
            "{'nugget':0.4,'partialSill':1.7}")) {
      Covariance fitted = WlsFit.of(exact, settings(given)).fit(model).covariance();
      assertThat(
              new double[] {fitted.nugget() / 0.4, fitted.partialSill() / 1.7, fitted.range() / 42})
          .containsExactly(new double[] {1, 1, 1}, within(0.005));
    }
    assertThat(WlsFit.of(exact, settings("{'nugget':0.1}")).fit(model).covariance().nugget())
        .isEqualTo(0.1);
  }
}
