package org.windrow.simulator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;

/** A strip trial with no fault at all, as a table. Whatever cleaning removes from it is lost. */
public final class CleanHarvest {
  public static final List<String> COLUMNS =
      List.of(
          "machine",
          "time",
          "lon",
          "lat",
          "yield_t_ha",
          "interval (s)",
          "distance (m)",
          "speed (m/s)",
          "width (m)",
          "moisture (%)",
          "header",
          "nitrogen",
          "flow (kg/s)");

  private static final int PASSES = 16;
  private static final double PASS_METRES = 450;
  private static final double START_SECONDS = 1_760_454_000;

  private CleanHarvest() {}

  /**
   * A column for each of {@link #COLUMNS}. The seed sets the speed, the width and the interval, and
   * an odd one has two combines.
   */
  public static Table simulate(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int machines = 1 + (int) (seed % 2);
    double interval = 1 + random.nextInt(3);
    double usualSpeed = random.nextDouble(1.2, 2.4);
    double width = random.nextDouble(5, 12);
    double bearing = random.nextDouble(Math.PI);
    List<Double> rates = Layouts.randomisedBlocks(StripTrial.RATES, PASSES / 4, random);
    double[] clocks = Stats.tabulate(machines, machine -> START_SECONDS + random.nextInt(60));
    List<double[]> rows = new ArrayList<>();
    for (int pass = 0; pass < PASSES; pass++) {
      int machine = pass / 2 % machines;
      double phase = random.nextDouble(7);
      double across = pass * width + 0.15 * random.nextGaussian();
      for (double along = 0; along < PASS_METRES; ) {
        double speed = usualSpeed * (1 + 0.15 * Math.sin(phase + along / 40));
        along += speed * interval;
        clocks[machine] += interval;
        double north = (pass % 2 == 0 ? along : PASS_METRES - along) + 0.05 * random.nextGaussian();
        double east = across + 0.05 * random.nextGaussian();
        rows.add(
            new double[] {
              machine + 1,
              clocks[machine],
              Layouts.WEST + east * Math.cos(bearing) + north * Math.sin(bearing),
              Layouts.SOUTH + north * Math.cos(bearing) - east * Math.sin(bearing),
              StripTrial.NOISE_SD * random.nextGaussian(),
              interval,
              speed * interval,
              speed,
              width,
              15 + 0.6 * random.nextGaussian(),
              1,
              rates.get(pass / 2)
            });
      }
      clocks[machine] += 15 + random.nextInt(15);
    }
    rows.sort(Comparator.comparingDouble(row -> row[1]));
    IntFunction<double[]> column = k -> rows.stream().mapToDouble(row -> row[k]).toArray();
    Points points = new Points(column.apply(2), column.apply(3));
    Points lonLat = Crs.named(StripTrial.CRS).toLonLat(points);
    double[] soil = new RandomField(60, seed).at(points);
    double[] yields = column.apply(4);
    Arrays.setAll(
        yields,
        i ->
            StripTrial.BASE_YIELD
                + StripTrial.FIELD_SD * soil[i]
                + FaultyHarvest.RESPONSE * rows.get(i)[11]
                + yields[i]);
    double[] flows = Stats.tabulate(rows.size(), i -> yields[i] * rows.get(i)[7] * width / 10);
    Map<Integer, double[]> derived = Map.of(2, lonLat.x(), 3, lonLat.y(), 4, yields, 12, flows);
    Table table = new Table(rows.size());
    for (int k = 0; k < COLUMNS.size(); k++) {
      table.with(COLUMNS.get(k), derived.containsKey(k) ? derived.get(k) : column.apply(k));
    }
    return table;
  }
}
