package org.windrow.vector;

/** exp(−u) is exp(−u/256) squared eight times, and so near 0 Taylor's series needs ten terms. */
final class Decay {
  static final double SHRINK = -1.0 / 256;

  static final double C2 = 1.0 / 2;
  static final double C3 = C2 / 3;
  static final double C4 = C3 / 4;
  static final double C5 = C4 / 5;
  static final double C6 = C5 / 6;
  static final double C7 = C6 / 7;
  static final double C8 = C7 / 8;
  static final double C9 = C8 / 9;

  /** From u = 64 on it counts as 0, which keeps products from becoming subnormal and slow. */
  static final double LAST = 64 * SHRINK;

  private Decay() {}

  static double series(double t) {
    double squared = t * t;
    return ((1 + t) + squared * (C2 + t * C3))
        + squared * squared * ((C4 + t * C5) + squared * ((C6 + t * C7) + squared * (C8 + t * C9)));
  }
}
