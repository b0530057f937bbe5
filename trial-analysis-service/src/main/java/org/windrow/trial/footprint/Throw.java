package org.windrow.trial.footprint;

import org.jspecify.annotations.Nullable;

/**
 * Where a spreader's doses can land.
 *
 * @param metres how far beyond the header they can matter
 * @param path of the spreader, in degrees clockwise from north; if absent, it ran as the combine
 *     did
 */
public record Throw(double metres, @Nullable Double path) {
  public static final Throw NONE = new Throw(0, null);
}
