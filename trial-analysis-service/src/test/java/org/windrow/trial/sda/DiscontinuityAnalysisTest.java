package org.windrow.trial.sda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.SdaSettings;
import org.windrow.model.field.TrendChoice;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.result.Effect;
import org.windrow.model.result.SdaSummary;
import org.windrow.quantity.Quantity;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.Trials;

class DiscontinuityAnalysisTest {
  @Test
  void aBlockIsItsReadingsLessOrdinaryKriging() {
    Points pixels = Layouts.grid(12, 20, 1);
    double[] values = new SimulatedLayer(5, 0.4, 1).read(pixels);
    Table blocks =
        Trials.of(
                " sda: {blockLength: 5, trend: none, covariance: {model: exponential,"
                    + " nugget: 0.2, partialSill: 1, range: 5}}",
                pixels,
                values,
                Trials.labels(240, i -> i % 12 < 8 ? 0 : 1))
            .get("sda")
            .table("sda.csv");
    assertThat(blocks.column("y"))
        .containsExactly(Stats.tabulate(4, k -> Layouts.SOUTH + 2.5 + 5 * k));
    int[] control = IntStream.range(0, 240).filter(i -> i % 12 < 8).toArray();
    RealMatrix all =
        MatrixUtils.createRealMatrix(
            IntStream.range(0, 240)
                .mapToObj(
                    i ->
                        Stats.tabulate(
                            240, j -> Math.exp(-pixels.distance(i, j) / 5) + (i == j ? 0.2 : 0)))
                .toArray(double[][]::new));
    RealVector sites =
        MatrixUtils.createRealVector(
            Stats.tabulate(240, i -> i % 12 == 8 && i / 12 / 5 == 1 ? 0.2 : 0));
    RealMatrix inverse = MatrixUtils.inverse(all.getSubMatrix(control, control));
    RealVector simple =
        inverse.operate(
            MatrixUtils.createRealVector(Stats.select(all.operate(sites).toArray(), control)));
    RealVector ofMean = inverse.operate(MatrixUtils.createRealVector(Stats.tabulate(160, i -> 1)));
    RealVector weights =
        simple.add(
            ofMean.mapMultiply(
                (1 - Arrays.stream(simple.toArray()).sum())
                    / Arrays.stream(ofMean.toArray()).sum()));
    IntStream.range(0, 160).forEach(k -> sites.addToEntry(control[k], -weights.getEntry(k)));
    assertThat(blocks.column("effect")[1])
        .isCloseTo(Stats.dot(sites.toArray(), values), within(1e-6));
    assertThat(blocks.column("se")[1])
        .isCloseTo(Math.sqrt(sites.dotProduct(all.operate(sites))), within(1e-6));
  }

  @Test
  void followsACurvedBoundaryAlongWhichTheEffectGrows() {
    // A quarter turn of a pivot, with 40 rings of control inside 10 of treatment.
    IntToDoubleFunction turn = i -> i % 150 / 150.0;
    IntToDoubleFunction radius = i -> 100 + 1.5 * Math.floorDiv(i, 150);
    Points rings =
        new Points(
            Stats.tabulate(
                7500,
                i ->
                    Layouts.WEST
                        + radius.applyAsDouble(i) * Math.sin(turn.applyAsDouble(i) * Math.PI / 2)),
            Stats.tabulate(
                7500,
                i ->
                    Layouts.SOUTH
                        + radius.applyAsDouble(i) * Math.cos(turn.applyAsDouble(i) * Math.PI / 2)));
    double[] base = new SimulatedLayer(20, 0.2, 1).read(rings);
    Document result =
        Trials.of(
                " sda: {blockLength: 25}",
                rings,
                Stats.tabulate(7500, i -> base[i] + (i < 6000 ? 0 : 2 * turn.applyAsDouble(i))),
                Trials.labels(7500, i -> i < 6000 ? 0 : 1))
            .get("sda");
    SdaSummary summary = result.summary(SdaSummary.class);
    assertThat(summary.boundaries())
        .singleElement()
        .satisfies(boundary -> assertThat(boundary.length()).isCloseTo(80 * Math.PI, within(3.0)));
    assertThat(summary.models().get("0").local()).isTrue();
    assertThat(summary.precision().subList(0, 5))
        .map(SdaSummary.Precision::se)
        .isSortedAccordingTo(Comparator.reverseOrder());
    Table blocks = result.table("sda.csv");
    assertThat(IntStream.range(0, blocks.rows()))
        .hasSize(10)
        .allMatch(
            k ->
                Math.abs(
                        blocks.column("effect")[k]
                            - 4
                                / Math.PI
                                * Math.atan2(
                                    blocks.column("x")[k] - Layouts.WEST,
                                    blocks.column("y")[k] - Layouts.SOUTH))
                    < 3 * blocks.column("se")[k]);
  }

  @Test
  void krigingFromNearPointsIsCloseToKrigingFromAll() {
    Points pixels = Layouts.grid(41, 50, 1);
    double[] values = new SimulatedLayer(6, 0.4, 1).read(pixels);
    SdaSettings settings =
        new SdaSettings(
            null,
            TrendChoice.LINEAR,
            new VariogramSettings(null, 0.16, 1.0, Quantity.metres(6), null, null, null, null));
    Points sites =
        new Points(
            Stats.tabulate(10, k -> Layouts.WEST + 41.5),
            Stats.tabulate(10, k -> Layouts.SOUTH + 10.5 + k));
    Effect local = new ControlModel(pixels, values, settings).effect(sites, new double[10]);
    int[] fewer = IntStream.range(0, 2050).filter(i -> i % 41 > 0).toArray();
    Effect exact =
        new ControlModel(pixels.select(fewer), Stats.select(values, fewer), settings)
            .effect(sites, new double[10]);
    assertThat(local.estimate()).isCloseTo(exact.estimate(), within(0.1 * exact.se()));
    assertThat(local.se()).isCloseTo(exact.se(), withinPercentage(1));
  }
}
