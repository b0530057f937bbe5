package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.plan.Names;
import org.windrow.spatial.geometry.GeoJson;

class BoundaryReaderTest {
  private static Geometry read(String json) {
    return GeoJson.read(
        BoundaryReader.read("b.geojson", json.replace('\'', '"').getBytes(UTF_8))
            .blob(Names.OUTLINE)
            .text());
  }

  @Test
  void mendsAnOutlineThatCrossesItself() {
    Geometry area =
        read(
            "{'type':'FeatureCollection','features':[{'type':'Feature','properties':{},'geometry':{'type':'Polygon','coordinates':[[[0,0],[2,2],[2,0],[0,2],[0,0]]]}}]}");
    assertThat(area.isValid()).isTrue();
    assertThat(area.getArea()).isEqualTo(2);
  }

  @Test
  void followsADeclaredCrs() {
    String polygon =
        "'type':'Polygon','coordinates':[[[500000,4650000],[500100,4650000],[500000,4650100],[500000,4650000]]]}";
    assertThat(
            read("{'crs':{'type':'name','properties':{'name':'urn:ogc:def:crs:EPSG::32615'}},"
                    + polygon)
                .getEnvelopeInternal()
                .getMinX())
        .isCloseTo(-93, within(1e-8));
    assertThatThrownBy(() -> read("{" + polygon))
        .hasMessageContaining("b.geojson: its coordinates are not degrees");
  }

  @Test
  void refusesWhatIsNoArea() {
    assertThatThrownBy(() -> read("{'type':'Point','coordinates':[1,2]}"))
        .hasMessageContaining("no polygon");
    assertThatThrownBy(() -> read("x,y")).hasMessageContaining("not valid GeoJSON");
  }
}
