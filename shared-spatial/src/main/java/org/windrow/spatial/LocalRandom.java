package org.windrow.spatial;

/**
 * The numbers of {@link java.util.Random}, by its published recurrence, for one thread and without
 * its atomic updates.
 */
final class LocalRandom {
  private static final long MULTIPLIER = 0x5DEECE66DL;
  private static final long MASK = (1L << 48) - 1;
  private long state;

  LocalRandom(long seed) {
    state = (seed ^ MULTIPLIER) & MASK;
  }

  int nextInt(int bound) {
    while (true) {
      state = (state * MULTIPLIER + 0xB) & MASK;
      int bits = (int) (state >>> 17);
      if ((bound & (bound - 1)) == 0) {
        return (int) ((bound * (long) bits) >> 31);
      }
      int value = bits % bound;
      // The last, partial stretch of the range would favour small values.
      if (bits - value <= Integer.MAX_VALUE - (bound - 1)) {
        return value;
      }
    }
  }
}
