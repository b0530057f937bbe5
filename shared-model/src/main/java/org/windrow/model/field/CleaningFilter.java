package org.windrow.model.field;

import org.windrow.text.Labelled;

/**
 * The filters of the preset {@code auto} that a user can switch off or tune, in their order. Those
 * before {@code LIMITS} judge the machine, and those after it the values.
 */
public enum CleaningFilter implements Labelled {
  HEADER_UP("Header up", "The combine was not cutting", Unit.NONE, 0, 0),
  GPS_STRAY("GPS stray", "The position jumped off the track", Unit.METRES, 0.1, 10_000),
  OUTSIDE_BOUNDARY("Outside the field", "It lies beyond the boundary", Unit.METRES, 0, 10_000),
  FLOW_DELAY(
      "Flow delay", "Its grain reached the sensor after logging stopped", Unit.SECONDS, -60, 120),
  PASS_START("Start of pass", "The combine was still filling", Unit.SECONDS, 0, 600),
  PASS_END("End of pass", "The combine was emptying", Unit.SECONDS, 0, 600),
  TOO_SLOW("Too slow", "Grain kept coming from too little ground", Unit.METRES_PER_SECOND, 0, 100),
  TOO_FAST("Too fast", "The speed is not one for harvesting", Unit.METRES_PER_SECOND, 0, 100),
  SPEED_CHANGE("Speed change", "Grain flow lags behind a sudden change", Unit.SHARE, 0, 100),
  OVERLAP("Overlap", "The header ran over ground already cut", Unit.SHARE, 0, 1),
  PART_WIDTH("Part width", "Only part of the header was in the crop", Unit.SHARE, 0, 1),
  MOISTURE("Moisture", "The moisture reading is implausible", Unit.POINTS, 0, 100),
  CALIBRATION("Calibration", "Machines read differently in the same crop", Unit.SHARE, 0, 10),
  LIMITS(
      "Beyond limits", "It is at or beyond the least or greatest value allowed", Unit.NONE, 0, 0),
  OUTLIER("Outlier", "It is far from the rest of the field", Unit.SDS, 0.1, 1e6),
  INLIER("Local outlier", "It is far from its neighbours", Unit.SDS, 0.1, 1e6);

  /** What a threshold is measured in. Points are those of a percentage. */
  public enum Unit implements Labelled {
    NONE,
    METRES,
    SECONDS,
    METRES_PER_SECOND,
    SHARE,
    POINTS,
    SDS
  }

  private final String title;
  private final String why;
  private final Unit unit;
  private final double least;
  private final double most;

  CleaningFilter(String title, String why, Unit unit, double least, double most) {
    this.title = title;
    this.why = why;
    this.unit = unit;
    this.least = least;
    this.most = most;
  }

  /** Its name on the page and in the report. */
  public String title() {
    return title;
  }

  /** Why a reading that it removes cannot be trusted. */
  public String why() {
    return why;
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
