package org.windrow.spatial.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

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
  void anOldDatumOrAnotherProjectionIsNeverGuessed() {
    assertThatThrownBy(() -> WktCrs.parse(IOWA_NORTH_FEET.replace("1983", "1927")))
        .hasMessageContaining("give its EPSG code");
    assertThatThrownBy(
            () -> WktCrs.parse(IOWA_NORTH_FEET.replace("Lambert_Conformal_Conic", "Krovak")))
        .hasMessageContaining("give its EPSG code");
  }
}
