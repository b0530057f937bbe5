package org.windrow.zoning.method;

import org.windrow.spatial.Stats;

/**
 * One power of numbers from 0 to 1, right to 1e-8 of its value and several times as quick as
 * Math.pow. A number's exponent is looked up, and so is a cubic for the leading bits of its
 * mantissa.
 */
final class Power {
  private static final int CELLS = 256;
  private static final int BITS_WITHIN_A_CELL = 44;
  private static final double SHARE_OF_A_CELL = 1.0 / (1L << BITS_WITHIN_A_CELL);
  private static final int EXPONENT_OF_ONE = 1023;

  /** Beyond this a cubic is not close enough. */
  private static final double STEEPEST = 12;

  private final double power;
  private final double[] ofExponent;
  private final double[] cubics = new double[4 * CELLS];

  Power(double power) {
    this.power = power;
    ofExponent =
        Stats.tabulate(
            EXPONENT_OF_ONE + 1,
            exponent -> exponent == 0 ? 0 : Math.pow(2, power * (exponent - EXPONENT_OF_ONE)));
    for (int cell = 0; cell < CELLS; cell++) {
      double middle = 1 + (cell + 0.5) / CELLS;
      double term = Math.pow(middle, power);
      for (int order = 0; order < 4; order++) {
        cubics[4 * cell + order] = term;
        term *= (power - order) / ((order + 1) * middle * CELLS);
      }
    }
  }

  double of(double base) {
    if (power > STEEPEST) {
      return Math.pow(base, power);
    }
    long bits = Double.doubleToRawLongBits(base);
    int at = 4 * (int) (bits >> BITS_WITHIN_A_CELL & (CELLS - 1));
    double t = (double) (bits & ((1L << BITS_WITHIN_A_CELL) - 1)) * SHARE_OF_A_CELL - 0.5;
    return ofExponent[(int) (bits >> 52)]
        * (cubics[at] + t * (cubics[at + 1] + t * (cubics[at + 2] + t * cubics[at + 3])));
  }
}
