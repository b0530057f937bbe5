package org.windrow.trial.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.design.PastLayer;
import org.windrow.trial.effects.DesignPrecision;

/** A harvest on which a plan's designs are tried: one of the field's own, or a typical one. */
record Season(String id, DesignPrecision precision, double meanYield, Points points) {
  static final String TYPICAL = "";
  private static final double TYPICAL_YIELD = 10;

  private static final int LEAST_READINGS = 200;
  private static final double SAME_DIRECTION_DEGREES = 3;
  private static final double TYPICAL_STEP_METRES = 5;
  private static final int MOST_TYPICAL_READINGS = 30_000;

  /**
   * At most so many of the latest harvests that have readings enough in the trial's area, the
   * latest last.
   *
   * @param pastOf the harvests that a verdict on one of them would lean on
   * @param line runs down one of the combine's planned passes
   */
  static List<Season> of(
      DesignPrecision.Use use,
      List<PastLayer> history,
      int most,
      Function<PastLayer, List<PastLayer>> pastOf,
      AbLine line,
      Function<Points, IntPredicate> inTrial) {
    List<Season> seasons = new ArrayList<>();
    for (int k = history.size() - 1; k >= 0 && seasons.size() < most; k--) {
      PastLayer layer = history.get(k);
      if (layer.values().length < LEAST_READINGS) {
        continue;
      }
      UnaryOperator<PastLayer> turn = alongThePlan(layer.points(), line);
      PastLayer turned = turn.apply(layer);
      PastLayer used = turned.where(inTrial.apply(turned.points()));
      if (used.values().length >= LEAST_READINGS
          && Stats.mean(used.values()) > 0
          && !Stats.isConstant(used.values())) {
        DesignPrecision precision =
            DesignPrecision.ofHarvest(
                use, used, pastOf.apply(layer).stream().map(turn).toList(), line.direction());
        seasons.add(0, new Season(layer.id(), precision, Stats.mean(used.values()), used.points()));
      }
    }
    return seasons;
  }

  /**
   * The combine will follow the plan, so a harvest that was driven another way is turned about its
   * centre, and its past with it.
   */
  private static UnaryOperator<PastLayer> alongThePlan(Points points, AbLine line) {
    return PastPasses.of(points, null)
        .filter(PastPasses::straight)
        .map(PastPasses::line)
        .filter(past -> past.angleTo(line) > SAME_DIRECTION_DEGREES)
        .<UnaryOperator<PastLayer>>map(
            past -> {
              AbLine turned = new AbLine(past.east(), past.north(), line.direction());
              return layer -> layer.at(turned.toGround(past.toFrame(layer.points())));
            })
        .orElse(UnaryOperator.identity());
  }

  /**
   * Takes the box around the trial's area, in the frame of a line that runs down one of the
   * combine's passes.
   */
  static Season typical(
      DesignPrecision.Use use,
      AbLine line,
      double header,
      Envelope box,
      Function<Points, IntPredicate> inTrial) {
    double step =
        Math.max(
            TYPICAL_STEP_METRES,
            Math.min(2 * TYPICAL_STEP_METRES, box.getArea() / header / MOST_TYPICAL_READINGS));
    int first = (int) Math.ceil(box.getMinX() / header);
    int rows = (int) (box.getHeight() / step) + 1;
    DoubleStream.Builder east = DoubleStream.builder();
    DoubleStream.Builder north = DoubleStream.builder();
    for (int pass = first; pass * header <= box.getMaxX(); pass++) {
      double across = pass * header;
      Points driven =
          line.toGround(
              new Points(
                  Stats.tabulate(rows, row -> across),
                  Stats.tabulate(rows, row -> box.getMinY() + (row + 0.5) * step)));
      for (int row : Stats.where(rows, inTrial.apply(driven))) {
        east.add(driven.x()[row]);
        north.add(driven.y()[row]);
      }
    }
    Points points = new Points(east.build().toArray(), north.build().toArray());
    return new Season(
        TYPICAL,
        DesignPrecision.ofTypicalField(use, points, line.direction(), header, TYPICAL_YIELD),
        TYPICAL_YIELD,
        points);
  }

  /**
   * For each input, as shares of the mean yield; empty if this harvest says too little of the
   * plots.
   */
  Optional<List<DesignPrecision.Precision>> of(
      PlotGrid grid, List<TrialRates> inputs, List<double[]> rates, int placebos) {
    Function<Points, int[]> finder = grid.finder();
    // The plots that the harvest misses are taken to be like those that it has.
    double metres =
        Arrays.stream(finder.apply(points))
            .filter(plot -> plot >= 0)
            .distinct()
            .mapToDouble(plot -> grid.plots().get(plot).length())
            .sum();
    double covered = Math.min(1, metres * grid.width() / 10_000 / grid.hectares());
    List<DesignPrecision.Input> designs =
        IntStream.range(0, inputs.size())
            .mapToObj(k -> inputs.get(k).design(rates.get(k), meanYield))
            .toList();
    return precision
        .of(finder, designs, grid.width(), covered, placebos)
        .map(found -> found.stream().map(each -> each.over(meanYield)).toList());
  }
}
