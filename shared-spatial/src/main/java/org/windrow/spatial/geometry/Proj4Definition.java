package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.locationtech.proj4j.BasicCoordinateTransform;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.ProjCoordinate;

/** A CRS by Proj4J, which starts at once and so serves WGS 84 and its UTM zones. */
record Proj4Definition(CoordinateReferenceSystem system, double metresOff)
    implements CrsDefinition {
  private static final CoordinateReferenceSystem LON_LAT =
      new CRSFactory().createFromParameters("WGS 84", "+proj=longlat +datum=WGS84");

  /**
   * Krovak's and New Zealand's projections, which SIS lacks. Proj4J shifts their datums roughly.
   */
  private static final Set<Integer> BEYOND_SIS = Set.of(5221, 5514, 27200);

  private static final double ROUGH_SHIFT_METRES = 15;

  static Optional<CrsDefinition> of(int code) {
    int zone = code % 100;
    if (code == 4326) {
      return Optional.of(new Proj4Definition(LON_LAT, 0));
    }
    if ((code / 100 == 326 || code / 100 == 327) && zone >= 1 && zone <= 60) {
      return Optional.of(onWgs84("+proj=utm +zone=" + zone + (code / 100 == 327 ? " +south" : "")));
    }
    return BEYOND_SIS.contains(code)
        ? Optional.of(
            new Proj4Definition(
                new CRSFactory().createFromName("EPSG:" + code), ROUGH_SHIFT_METRES))
        : Optional.empty();
  }

  static CrsDefinition onWgs84(String projection) {
    return new Proj4Definition(
        new CRSFactory().createFromParameters(projection, projection + " +datum=WGS84 +units=m"),
        0);
  }

  @Override
  public boolean isGeographic() {
    return system.isGeographic();
  }

  @Override
  public boolean isInMetres() {
    return !isGeographic();
  }

  @Override
  public Transform toLonLat(double nearX, double nearY) {
    return between(system, LON_LAT);
  }

  @Override
  public Transform fromLonLat(double nearLon, double nearLat) {
    return between(LON_LAT, system);
  }

  @Override
  public double accuracy(double lon, double lat) {
    return metresOff;
  }

  private static Transform between(CoordinateReferenceSystem from, CoordinateReferenceSystem to) {
    CoordinateTransform transform = new BasicCoordinateTransform(from, to);
    return position -> {
      try {
        ProjCoordinate moved =
            transform.transform(new ProjCoordinate(position[0], position[1]), new ProjCoordinate());
        position[0] = moved.x;
        position[1] = moved.y;
      } catch (RuntimeException outsideTheProjection) {
        Arrays.fill(position, Double.NaN);
      }
    };
  }
}
