package org.windrow.trial.curves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.CurvesSettings;
import org.windrow.model.result.CurvesSummary;
import org.windrow.model.result.GibbsSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.Trials;

class ResponseCurvesTest {
  private static final int PLOTS = 400;
  private static final Points POINTS = Layouts.grid(20, 20, 12);
  private final Random random = new Random(1);
  private final double[] rates = Stats.tabulate(PLOTS, i -> 60 * random.nextInt(4));
  private final double[] yields =
      Stats.tabulate(PLOTS, i -> expected(i, rates[i]) + 0.25 * random.nextGaussian());

  private static double bestRate(int i) {
    return 110 + 30 * Math.sin((POINTS.x()[i] - Layouts.WEST) / 50);
  }

  private static double expected(int i, double rate) {
    return 6
        + Math.cos((POINTS.y()[i] - Layouts.SOUTH) / 40)
        + i % 2
        + 2e-4 * rate * (2 * bestRate(i) - rate);
  }

  private Trials fit(String curves) {
    return new Trials(
        "curves: {factor: seed, knotCount: 20, " + curves + "}",
        Documents.cleaned(
            POINTS,
            yields,
            Map.of("rate", Documents.texts(rates), "seed", Trials.labels(PLOTS, i -> i % 2))),
        Map.of());
  }

  @ParameterizedTest
  @ValueSource(strings = {"fit: ml", "fit: reml"})
  void recoversTheCurvesWithHonestBands(String method) {
    Document result = fit(method).get("curves");
    Table plots = result.table("curves-points.csv");
    Function<IntPredicate, Double> share =
        holds -> IntStream.range(0, PLOTS).filter(holds).count() / (double) PLOTS;
    assertThat(result.summary(CurvesSummary.class).residualSd()).isCloseTo(0.25, within(0.03));
    assertThat(
            share.apply(
                i ->
                    Math.abs(plots.column("fitted")[i] - expected(i, rates[i]))
                        < 1.96 * plots.column("fittedSe")[i]))
        .isBetween(0.88, 1.0);
    assertThat(
            share.apply(
                i ->
                    Math.abs(plots.column("baseYield")[i] - expected(i, 0))
                        < 1.96 * plots.column("baseYieldSe")[i]))
        .isBetween(0.88, 1.0);
    assertThat(share.apply(i -> Math.abs(plots.column("maxYieldRate")[i] - bestRate(i)) < 10))
        .isGreaterThan(0.9);
    assertThat(
            share.apply(
                i ->
                    plots.column("maxYieldRateLower")[i] <= bestRate(i)
                        && bestRate(i) <= plots.column("maxYieldRateUpper")[i]))
        .isGreaterThan(0.9);
    assertThat(result.table("curves.csv").textColumn("factor")).containsOnly("0", "1");
    Table mean = result.table("curves-mean.csv");
    double trueGain = Stats.mean(Stats.tabulate(PLOTS, i -> expected(i, 90) - expected(i, 0)));
    assertThat(mean.column("rate")[20]).isEqualTo(90);
    assertThat(mean.column("gainSe")[20]).isBetween(0.02, 0.05);
    assertThat(mean.column("gain")[20]).isCloseTo(trueGain, within(3 * mean.column("gainSe")[20]));
  }

  @Test
  void theSamplerConvergesNearTheLikelihoodsAnswer() {
    Trials result = fit("gibbs: {iterations: 2500}");
    GibbsSummary gibbs = result.get("gibbs").summary(GibbsSummary.class);
    assertThat(gibbs.converged()).isTrue();
    assertThat(gibbs.quantities().get("residualSd").mean())
        .isCloseTo(
            result.get("curves").summary(CurvesSummary.class).residualSd(), withinPercentage(3));
    Table sampled = result.get("gibbs").table("gibbs.csv");
    Table fitted = result.get("curves").table("curves.csv");
    assertThat(IntStream.range(0, sampled.rows()))
        .allMatch(
            cell ->
                Math.abs(sampled.column("baseYield")[cell] - fitted.column("baseYield")[cell])
                    < 0.5 * fitted.column("baseYieldSe")[cell]);
  }

  @Test
  void diagnosticsKnowASlowChainAndChainsThatDisagree() {
    Supplier<double[]> slow =
        () ->
            DoubleStream.iterate(0, last -> 0.8 * last + random.nextGaussian())
                .limit(9000)
                .toArray();
    GibbsSummary.Posterior mixed = Convergence.of(List.of(slow.get(), slow.get()));
    assertThat(mixed.effectiveDraws()).isCloseTo(18_000 * 0.2 / 1.8, withinPercentage(20));
    assertThat(mixed.rHat()).isLessThan(1.01);
    assertThat(
            Convergence.of(
                    List.of(
                        slow.get(), Arrays.stream(slow.get()).map(value -> value + 2).toArray()))
                .rHat())
        .isGreaterThan(1.1);
  }

  @Test
  void onAHarvestTheBandsAllowForCorrelatedErrors() {
    Trials result =
        Trials.of(
            "curves: {}", StripTrial.simulate(new StripTrial.Settings(3000, 1, 0.008, 0, 30)));
    assertThat(result.get("curves").summary(CurvesSummary.class).errors())
        .isEqualTo(CurvesSettings.Errors.SPATIAL);
    Table cells = result.get("curves").table("curves.csv");
    assertThat(
            Stats.median(
                Stats.tabulate(
                    cells.rows(),
                    i ->
                        180 * cells.column("linear")[i]
                            + 180 * 180 * cells.column("quadratic")[i])))
        .isCloseTo(1.44, within(0.25));
  }
}
