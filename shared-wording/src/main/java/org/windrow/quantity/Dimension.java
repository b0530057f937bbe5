package org.windrow.quantity;

/** What a unit counts. Only units of one dimension convert to each other. */
public enum Dimension {
  MASS,
  VOLUME,
  COUNT,
  LENGTH,
  AREA,
  TIME,
  MONEY,
  SHARE,
  /** A bare number, or a unit that Windrow only passes on, such as a soil sensor's. */
  OTHER
}
