package org.windrow.model.field;

import org.windrow.model.Labelled;

/** The filters of the preset {@code auto} that a user can switch off or tune, in their order. */
public enum CleaningFilter implements Labelled {
  HEADER_UP(0, 0),
  GPS_STRAY(0.1, 10_000),
  OUTSIDE_BOUNDARY(0, 10_000),
  FLOW_DELAY(-60, 120),
  PASS_START(0, 600),
  PASS_END(0, 600),
  TOO_SLOW(0, 100),
  TOO_FAST(0, 100),
  SPEED_CHANGE(0, 100),
  OVERLAP(0, 1),
  PART_WIDTH(0, 1),
  MOISTURE(0, 100),
  CALIBRATION(0, 10),
  LIMITS(0, 0),
  OUTLIER(0.1, 1e6),
  INLIER(0.1, 1e6);

  private final double least;
  private final double most;

  CleaningFilter(double least, double most) {
    this.least = least;
    this.most = most;
  }

  /** The bounds of its threshold, which are equal if it has none. */
  double least() {
    return least;
  }

  double most() {
    return most;
  }
}
