package org.windrow.spatial.geometry;

/** How a CRS lies on WGS 84. The best datum shift depends on the place, so each use names one. */
interface CrsDefinition {
  /** Moves x and y in place, or makes them NaN. It is for one thread. */
  interface Transform {
    void apply(double[] position);
  }

  boolean isGeographic();

  boolean isInMetres();

  Transform toLonLat(double nearX, double nearY);

  Transform fromLonLat(double nearLon, double nearLat);

  /**
   * How many metres a position there may be off on WGS 84. Where no shift is known, it is NaN on
   * the ellipsoid of WGS 84 and infinite on any other.
   */
  double accuracy(double lon, double lat);
}
