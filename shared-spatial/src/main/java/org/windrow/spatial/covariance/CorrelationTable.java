package org.windrow.spatial.covariance;

/**
 * A correlation function as cubics between nodes, right to within 1e-8 and quicker than an
 * exponential. It is indexed by the leading bits of its argument, which spaces the nodes about
 * evenly in its logarithm at no cost.
 */
final class CorrelationTable {
  private static final double SMALLEST = 0x1p-30;
  private static final double LARGEST = 0x1p6;
  private static final int BITS_WITHIN_A_CELL = 46;
  private static final double SHARE_OF_A_CELL = 1.0 / (1L << BITS_WITHIN_A_CELL);
  private static final long FIRST = Double.doubleToRawLongBits(SMALLEST) >> BITS_WITHIN_A_CELL;
  static final int NODES =
      (int) ((Double.doubleToRawLongBits(LARGEST) >> BITS_WITHIN_A_CELL) - FIRST) + 1;

  /** Each cell's cubic, from its constant up. */
  private final double[] cubics = new double[4 * NODES];

  /** Takes the function, and minus its slope, at each node. */
  CorrelationTable(double[] values, double[] falls) {
    for (int cell = 0; cell < NODES - 1; cell++) {
      double width = node(cell + 1) - node(cell);
      double rise = values[cell + 1] - values[cell];
      double first = -width * falls[cell];
      double last = -width * falls[cell + 1];
      cubics[4 * cell] = values[cell];
      cubics[4 * cell + 1] = first;
      cubics[4 * cell + 2] = 3 * rise - 2 * first - last;
      cubics[4 * cell + 3] = first + last - 2 * rise;
    }
  }

  static double node(int index) {
    return Double.longBitsToDouble((FIRST + index) << BITS_WITHIN_A_CELL);
  }

  double at(double u) {
    if (u < SMALLEST) {
      return u <= 0 ? 1 : cubics[0];
    }
    if (!(u < LARGEST)) {
      return 0;
    }
    long bits = Double.doubleToRawLongBits(u);
    int at = 4 * (int) ((bits >> BITS_WITHIN_A_CELL) - FIRST);
    double t = (double) (bits & ((1L << BITS_WITHIN_A_CELL) - 1)) * SHARE_OF_A_CELL;
    return cubics[at] + t * (cubics[at + 1] + t * (cubics[at + 2] + t * cubics[at + 3]));
  }
}
