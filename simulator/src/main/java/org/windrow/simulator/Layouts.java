package org.windrow.simulator;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.windrow.spatial.geometry.Points;

/** Where simulated readings lie, on a field in the strip trial's CRS. */
public final class Layouts {
  public static final double WEST = 450_000;
  public static final double SOUTH = 4_650_000;

  private Layouts() {}

  /** The centres of square cells, row by row from the south. */
  public static Points grid(int columns, int rows, double side) {
    return Points.tabulate(
        columns * rows,
        i -> WEST + (i % columns + 0.5) * side,
        i -> SOUTH + (Math.floorDiv(i, columns) + 0.5) * side);
  }

  /** Passes from south to north across a square, with a receiver's error. */
  public static Points passes(double side, double swath, double step, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int perPass = (int) (side / step);
    int count = perPass * (int) (side / swath);
    return Points.tabulate(
        count,
        i -> WEST + (Math.floorDiv(i, perPass) + 0.5) * swath + 0.1 * random.nextGaussian(),
        i -> SOUTH + (i % perPass + 0.5) * step + 0.1 * random.nextGaussian());
  }

  /** Points at random in a square. */
  public static Points scattered(int count, double side, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return new Points(
        random.doubles(count, WEST, WEST + side).toArray(),
        random.doubles(count, SOUTH, SOUTH + side).toArray());
  }

  /** The rates of the strips in turn, each block in an order of its own. */
  static List<Double> randomisedBlocks(List<Double> rates, int blocks, Random random) {
    List<Double> strips = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      List<Double> shuffled = new ArrayList<>(rates);
      Collections.shuffle(shuffled, random);
      strips.addAll(shuffled);
    }
    return strips;
  }
}
