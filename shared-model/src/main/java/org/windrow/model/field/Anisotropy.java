package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

/**
 * Geometric anisotropy.
 *
 * @param direction of the longest range, in degrees clockwise from north
 * @param ratio of the longest range to the shortest
 */
public record Anisotropy(Double direction, Double ratio) {
  public static final Anisotropy NONE = new Anisotropy(0.0, 1.0);

  public Anisotropy {
    direction = requireNonNullElse(direction, 0.0);
    ratio = requireNonNullElse(ratio, 1.0);
  }
}
