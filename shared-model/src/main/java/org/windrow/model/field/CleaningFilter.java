package org.windrow.model.field;

import org.windrow.fact.Fact;
import org.windrow.text.Labelled;

/**
 * The filters of the preset {@code auto} that a user can switch off or tune, in their order. Those
 * before {@code LIMITS} judge the machine, and those after it the values.
 */
public enum CleaningFilter implements Labelled {
  HEADER_UP(Unit.NONE, 0, 0),
  GPS_STRAY(Unit.METRES, 0.1, 10_000),
  OUTSIDE_BOUNDARY(Unit.METRES, 0, 10_000),
  LOGGED_WIDTH(Unit.SHARE, 0, 1),
  FLOW_DELAY(Unit.SECONDS, -60, 120),
  PASS_START(Unit.SECONDS, 0, 600),
  PASS_END(Unit.SECONDS, 0, 600),
  TOO_SLOW(Unit.METRES_PER_SECOND, 0, 100),
  TOO_FAST(Unit.METRES_PER_SECOND, 0, 100),
  SPEED_CHANGE(Unit.SHARE, 0, 100),
  OVERLAP(Unit.SHARE, 0, 1),
  PART_WIDTH(Unit.SHARE, 0, 1),
  MOISTURE(Unit.POINTS, 0, 100),
  CALIBRATION(Unit.SHARE, 0, 10),
  LIMITS(Unit.NONE, 0, 0),
  OUTLIER(Unit.SDS, 0.1, 1e6),
  INLIER(Unit.SDS, 0.1, 1e6);

  /** What a threshold is measured in. Points are those of a percentage. */
  public enum Unit implements Labelled {
    NONE,
    METRES,
    SECONDS,
    METRES_PER_SECOND,
    SHARE,
    POINTS,
    SDS;

    /** The unit that a bare threshold has, if it may be written with another. */
    org.windrow.quantity.Unit measured() {
      return org.windrow.quantity.Unit.of(
          switch (this) {
            case METRES -> "m";
            case SECONDS -> "s";
            case METRES_PER_SECOND -> "m/s";
            case POINTS -> "%";
            case NONE, SHARE, SDS -> "";
          });
    }
  }

  private final Unit unit;
  private final double least;
  private final double most;

  CleaningFilter(Unit unit, double least, double most) {

    this.unit = unit;
    this.least = least;
    this.most = most;
  }

  /** Its name on the page and in the report. */
  public Fact title() {
    return Fact.of("filter.title-" + label());
  }

  /** Why a reading that it removes cannot be trusted. */
  public Fact why() {
    return Fact.of("filter.why-" + label());
  }

  public Unit unit() {
    return unit;
  }

  /** The bounds of its threshold, which are equal if it has none. */
  double least() {
    return least;
  }

  double most() {
    return most;
  }
}
