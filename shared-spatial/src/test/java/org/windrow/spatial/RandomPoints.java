package org.windrow.spatial;

import java.util.Random;
import org.windrow.spatial.geometry.Points;

/** Seeded points for tests. */
public final class RandomPoints {
  private RandomPoints() {}

  public static Points square(int count, double side, long seed) {
    Random random = new Random(seed);
    return new Points(
        random.doubles(count, 500_000, 500_000 + side).toArray(),
        random.doubles(count, 4_600_000, 4_600_000 + side).toArray());
  }
}
