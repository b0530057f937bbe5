package org.windrow.spatial;

import java.util.Random;

/**
 * The numbers of {@link Random}, by its published recurrence, for one thread and without its atomic
 * updates.
 */
final class LocalRandom extends Random {
  private static final long serialVersionUID = 1L;
  private static final long MULTIPLIER = 0x5DEECE66DL;
  private static final long MASK = (1L << 48) - 1;

  private long state;

  LocalRandom(long seed) {
    super(0);
    state = (seed ^ MULTIPLIER) & MASK;
  }

  @Override
  protected int next(int bits) {
    state = (state * MULTIPLIER + 0xB) & MASK;
    return (int) (state >>> (48 - bits));
  }
}
