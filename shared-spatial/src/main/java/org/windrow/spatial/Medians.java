package org.windrow.spatial;

/**
 * Quickselect with no branch on the values. A processor mispredicts half of such branches, and
 * cleaning takes a median for every reading.
 */
final class Medians {
  private Medians() {}

  /** Reorders the values, of which there must be some, and all finite. */
  static double of(double[] values) {
    int middle = values.length / 2;
    int from = 0;
    int to = values.length;
    while (to - from > 1) {
      double first = values[from + (to - from) / 4];
      double second = values[(from + to) >>> 1];
      double third = values[to - 1 - (to - from) / 4];
      double pivot = Math.max(Math.min(first, second), Math.min(Math.max(first, second), third));
      int split = gatherBelow(pivot, values, from, to);
      if (split == from) {
        // The pivot is the least, so its equals come next.
        split = gatherBelow(Math.nextUp(pivot), values, from, to);
        if (middle < split) {
          break;
        }
      }
      from = middle < split ? from : split;
      to = middle < split ? split : to;
    }
    if (values.length % 2 == 1) {
      return values[middle];
    }
    double lower = values[0];
    for (int i = 1; i < middle; i++) {
      lower = values[i] > lower ? values[i] : lower;
    }
    return (lower + values[middle]) / 2;
  }

  /** Moves the smaller values to the front, and returns where the others begin. */
  private static int gatherBelow(double limit, double[] values, int from, int to) {
    int end = from;
    for (int i = from; i < to; i++) {
      double value = values[i];
      values[i] = values[end];
      values[end] = value;
      // The sign of the difference, since a comparison would be compiled to a branch.
      end += (int) (Double.doubleToRawLongBits((value + 0.0) - limit) >>> 63);
    }
    return end;
  }
}
