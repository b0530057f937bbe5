package org.windrow.spatial.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.windrow.wording.Wording;

@Tag("slow")
class WktCrsTest {
  private static final String IOWA_NORTH_FEET =
      "PROJCS[\"NAD_1983_StatePlane_Iowa_North_FIPS_1401_Feet\",GEOGCS[\"GCS_North_American_1983\",DATUM[\"D_North_American_1983\",SPHEROID[\"GRS_1980\",6378137.0,298.257222101]],UNIT[\"Degree\",0.0174532925199433]],"
          + "PROJECTION[\"Lambert_Conformal_Conic\"],PARAMETER[\"False_Easting\",4921250.0],PARAMETER[\"False_Northing\",3280833.333333333],PARAMETER[\"Central_Meridian\",-93.5],PARAMETER[\"Standard_Parallel_1\",42.06666666666667],"
          + "PARAMETER[\"Standard_Parallel_2\",43.26666666666667],PARAMETER[\"Latitude_Of_Origin\",41.5],UNIT[\"Foot_US\",0.3048006096012192]]";

  @Test
  void aDescribedCrsAgreesWithItsCode() {
    Points feet = new Points(new double[] {4_900_000}, new double[] {3_500_000});
    Points described = WktCrs.parse(IOWA_NORTH_FEET).toLonLat(feet);
    Points coded = Crs.named("EPSG:3417").toLonLat(feet);
    assertThat(Math.hypot(described.x()[0] - coded.x()[0], described.y()[0] - coded.y()[0]))
        .isLessThan(1e-7);
    assertThat(
            WktCrs.parse(IOWA_NORTH_FEET.replaceFirst("]$", ",AUTHORITY[\"EPSG\",\"3417\"]]"))
                .name())
        .isEqualTo("EPSG:3417");
  }

  @Test
  void anUnknownOldDatumOrAnotherProjectionIsNeverGuessed() {
    assertThatThrownBy(
            () ->
                WktCrs.parse(
                    IOWA_NORTH_FEET
                        .replace("North_American_1983", "Farm")
                        .replace("6378137.0", "6378206.4")))
        .hasMessageContaining("give its EPSG code");
    assertThatThrownBy(
            () -> WktCrs.parse(IOWA_NORTH_FEET.replace("Lambert_Conformal_Conic", "Krovak")))
        .hasMessageContaining("give its EPSG code");
  }

  @Test
  void utmOnAnUnnamedModernDatumIsReadWithItsDoubt() {
    Crs described =
        WktCrs.parse(
            "PROJCS[\"UTM Zone 15, Northern Hemisphere\",GEOGCS[\"GRS 1980(IUGG,"
                + " 1980)\",DATUM[\"unknown\",SPHEROID[\"GRS80\",6378137,298.257222101]],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]],PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"latitude_of_origin\",0],PARAMETER[\"central_meridian\",-93],PARAMETER[\"scale_factor\",0.9996],PARAMETER[\"false_easting\",500000],PARAMETER[\"false_northing\",0],UNIT[\"Meter\",1]]");
    Points metres = new Points(new double[] {450_000}, new double[] {4_650_000});
    Points back = Crs.named("EPSG:32615").fromLonLat(described.toLonLat(metres));

    assertThat(Math.hypot(back.x()[0] - 450_000, back.y()[0] - 4_650_000)).isLessThan(0.01);
    assertThat(described.doubt(-93.6, 42).map(Wording.DEFAULT::say).orElseThrow())
        .contains("taken to be WGS 84");
  }

  @Test
  void aRoughOrMissingShiftIsStated() {
    assertThat(Crs.named("EPSG:26715").doubt(-93.6, 42).map(Wording.DEFAULT::say).orElseThrow())
        .containsPattern("positions \\d+ m off");
    assertThat(Crs.named("EPSG:27700").doubt(20, 40).map(Wording.DEFAULT::say).orElseThrow())
        .contains("200 m or more off");
    assertThat(Crs.named("EPSG:27700").doubt(-1, 52)).isEmpty();
  }
}
