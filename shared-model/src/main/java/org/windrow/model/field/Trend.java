package org.windrow.model.field;

import org.windrow.text.Labelled;

/** A polynomial in the coordinates, beside the constant mean. */
public enum Trend implements Labelled {
  NONE(0),
  LINEAR(2),
  QUADRATIC(5);

  private final int terms;

  Trend(int terms) {
    this.terms = terms;
  }

  public int terms() {
    return terms;
  }

  /** Term number {@code index} of x, y, x², xy, y². */
  public static double term(int index, double x, double y) {
    return switch (index) {
      case 0 -> x;
      case 1 -> y;
      case 2 -> x * x;
      case 3 -> x * y;
      default -> y * y;
    };
  }
}
