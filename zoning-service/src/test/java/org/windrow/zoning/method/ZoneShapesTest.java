package org.windrow.zoning.method;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.MajorityFilter;
import org.windrow.spatial.geometry.PatchMerger;
import org.windrow.spatial.geometry.ZonePolygons;

class ZoneShapesTest {
  @Test
  void theMajorityIsNoMedianAndATieKeepsTheCentre() {
    assertThat(MajorityFilter.apply(Grids.of(3, 3), Grids.labels("111 223 333"), 3)[4])
        .isEqualTo(3);
    assertThat(MajorityFilter.apply(Grids.of(3, 3), Grids.labels("111 223 233"), 3)[4])
        .isEqualTo(2);
  }

  @Test
  void aSmallPatchJoinsTheZoneAlongItsLongestEdge() {
    assertThat(PatchMerger.apply(Grids.of(5, 3), Grids.labels("11133 12233 11133"), 3))
        .isEqualTo(Grids.labels("11133 11133 11133"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void polygonsAreValidAndTileTheField(int seed) {
    Grid grid = Grids.of(25, 20);
    int[] labels = new Random(seed).ints(grid.size(), 1, 4).toArray();
    for (int zone : new int[] {1, 2, 3}) {
      Geometry polygon = ZonePolygons.dissolve(grid, labels, zone);
      assertThat(polygon.getArea())
          .isEqualTo(100.0 * Arrays.stream(labels).filter(label -> label == zone).count());
      assertThat(GeoJson.read(GeoJson.write(Crs.named("EPSG:32615").toLonLat(polygon))).isValid())
          .isTrue();
    }
  }
}
