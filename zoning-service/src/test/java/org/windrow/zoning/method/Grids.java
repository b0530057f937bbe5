package org.windrow.zoning.method;

import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.spatial.geometry.Grid;

/** Grids of 10 m cells for tests. */
final class Grids {
  private Grids() {}

  static Grid of(int width, int height) {
    return Grid.inside(
        new GeometryFactory()
            .toGeometry(
                new Envelope(500_000, 500_000 + 10 * width, 4_650_000, 4_650_000 + 10 * height)),
        10);
  }

  /** Labels from rows of digits, the southernmost first. */
  static int[] labels(String rows) {
    return rows.chars().filter(Character::isDigit).map(digit -> digit - '0').toArray();
  }
}
