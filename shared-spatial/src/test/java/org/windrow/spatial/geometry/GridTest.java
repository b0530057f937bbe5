package org.windrow.spatial.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

class GridTest {
  private static Geometry box(double from, double to) {
    return new GeometryFactory().toGeometry(new Envelope(from, to, from, to));
  }

  @Test
  void centresLieAtHalfCellsOnBothSidesOfZero() {
    Grid grid = Grid.inside(box(-11, 11), 10);
    assertThat(grid.centres().x()).containsExactly(-5, 5, -5, 5);
    assertThat(grid.centres().y()).containsExactly(-5, -5, 5, 5);
    assertThat(grid.cellAt(0, -0.1)).isEqualTo(1);
    assertThat(grid.neighbour(1, -1, 1)).isEqualTo(2);
    assertThat(grid.neighbour(1, 1, 0)).isNegative();
  }

  @Test
  void refusesABillionCellsAndSuggestsASize() {
    assertThatThrownBy(() -> Grid.inside(box(0, 1000), 0.03))
        .hasMessageContaining("1,111,111,111 cells")
        .hasMessageContaining("use 0.5 m or more");
  }
}
