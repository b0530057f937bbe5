package org.windrow.cleaning.method.auto;

import java.util.List;
import java.util.stream.IntStream;

/** A harvest's readings with next to no grain, and what their layout says of their cause. */
interface BareGround {
  /**
   * Bare readings that one failure of a sensor could explain.
   *
   * @param inland whether it reaches beyond the headland, where no grain is usual
   * @param broad whether it is about the same in two or more passes side by side
   * @param fillsPlot whether it starts and ends with a treatment's plot
   */
  record Spell(int[] readings, boolean inland, boolean broad, boolean fillsPlot) {}

  List<Spell> spells();

  /** The readings that the ground beside them bears out. */
  IntStream borneOut();
}
