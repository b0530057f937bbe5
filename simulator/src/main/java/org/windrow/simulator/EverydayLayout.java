package org.windrow.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** The ways in which a farmer lays one product against none. Strips run from south to north. */
public enum EverydayLayout {
  /** Four randomised pairs, in a field that is otherwise no part of the trial. */
  PAIRS,
  ALTERNATE_STRIPS,
  /** Alternate strips one header wide. */
  SPLIT_PLANTER,
  ONE_STRIP,
  HALF_A_FIELD;

  /** Of a sprayer's strip. */
  public static final int SWATHS = 2;

  private static final int PAIRS_LAID = 4;

  /** Its edges are in metres from the field's west side. */
  public record Strip(double west, double east, boolean treated) {
    private static Strip of(int first, int end, boolean treated) {
      return new Strip(first * StripTrial.SWATH_METRES, end * StripTrial.SWATH_METRES, treated);
    }

    public boolean holds(double x) {
      return west <= x && x < east;
    }
  }

  /** From west to east, on a field of so many swaths. */
  List<Strip> lay(int swaths, SplittableRandom random) {
    boolean first = random.nextBoolean();
    int middle = random.nextInt(swaths / 3, 2 * swaths / 3);
    return switch (this) {
      case PAIRS ->
          pairs(
              random.nextInt(swaths - 2 * PAIRS_LAID * SWATHS + 1),
              PAIRS_LAID,
              random::nextBoolean);
      case ALTERNATE_STRIPS -> pairs(0, swaths / SWATHS / 2, () -> first);
      case SPLIT_PLANTER -> pairs(0, swaths / 2, () -> first);
      case ONE_STRIP ->
          List.of(
              Strip.of(0, middle, false),
              Strip.of(middle, middle + SWATHS, true),
              Strip.of(middle + SWATHS, swaths, false));
      case HALF_A_FIELD -> List.of(Strip.of(0, middle, first), Strip.of(middle, swaths, !first));
    };
  }

  private List<Strip> pairs(int start, int count, BooleanSupplier treatedFirst) {
    int wide = this == SPLIT_PLANTER ? 1 : SWATHS;
    List<Strip> strips = new ArrayList<>();
    for (int pair = 0; pair < count; pair++) {
      int west = start + 2 * pair * wide;
      boolean treated = treatedFirst.getAsBoolean();
      strips.add(Strip.of(west, west + wide, treated));
      strips.add(Strip.of(west + wide, west + 2 * wide, !treated));
    }
    return strips;
  }
}
