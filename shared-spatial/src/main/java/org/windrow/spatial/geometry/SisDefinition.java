package org.windrow.spatial.geometry;

import java.util.Arrays;
import org.apache.sis.io.wkt.Convention;
import org.apache.sis.io.wkt.WKTFormat;
import org.apache.sis.measure.Units;
import org.apache.sis.referencing.CRS;
import org.apache.sis.referencing.crs.AbstractCRS;
import org.apache.sis.referencing.cs.AxesConvention;
import org.apache.sis.referencing.operation.transform.MathTransforms;
import org.opengis.referencing.crs.CoordinateReferenceSystem;
import org.opengis.referencing.crs.GeographicCRS;
import org.opengis.referencing.crs.ProjectedCRS;
import org.opengis.referencing.crs.SingleCRS;
import org.opengis.referencing.operation.MathTransform;
import org.opengis.referencing.operation.TransformException;
import org.opengis.util.FactoryException;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;

/** A CRS by Apache SIS: a projection, if it has one, on a datum. */
record SisDefinition(
    boolean isGeographic,
    boolean isInMetres,
    MathTransform fromDegrees,
    MathTransform toDegrees,
    Datum datum)
    implements CrsDefinition {
  private static final double LARGEST_COORDINATE = 1e8;

  static CrsDefinition coded(int code) {
    try {
      return of(EpsgData.crs(code));
    } catch (FactoryException | TransformException | IllegalArgumentException e) {
      throw new InputException(Fact.of("spatial.unknown-code", "crs", "EPSG:" + code), e);
    }
  }

  static CrsDefinition described(String wkt)
      throws java.text.ParseException, FactoryException, TransformException {
    WKTFormat format = EpsgData.format(Convention.WKT1);
    if (!(format.parseObject(wkt) instanceof CoordinateReferenceSystem system)) {
      throw new FactoryException("no CRS");
    }
    return of(system);
  }

  private static CrsDefinition of(CoordinateReferenceSystem given)
      throws FactoryException, TransformException {
    SingleCRS system = CRS.getHorizontalComponent(given);
    if (!((system instanceof ProjectedCRS projected ? projected.getBaseCRS() : system)
        instanceof GeographicCRS base)) {
      throw new FactoryException("not horizontal");
    }
    SingleCRS eastFirst =
        (SingleCRS) AbstractCRS.castOrCopy(system).forConvention(AxesConvention.RIGHT_HANDED);
    MathTransform fromDegrees =
        eastFirst instanceof ProjectedCRS projected
            ? MathTransforms.concatenate(
                Datum.toAxes(projected.getBaseCRS().getCoordinateSystem()),
                projected.getConversionFromBase().getMathTransform())
            : Datum.toAxes(eastFirst.getCoordinateSystem());
    return new SisDefinition(
        system instanceof GeographicCRS,
        Units.METRE.equals(system.getCoordinateSystem().getAxis(0).getUnit()),
        fromDegrees,
        fromDegrees.inverse(),
        Datum.of(base).orElseThrow(() -> new FactoryException("unknown datum")));
  }

  @Override
  public Transform toLonLat(double nearX, double nearY) {
    double[] near = {nearX, nearY};
    by(toDegrees).apply(near);
    return by(
        MathTransforms.concatenate(
            toDegrees, datum.at(near[0] + datum.greenwichLongitude(), near[1]).toLonLat()));
  }

  @Override
  public Transform fromLonLat(double nearLon, double nearLat) {
    try {
      return by(
          MathTransforms.concatenate(datum.at(nearLon, nearLat).toLonLat().inverse(), fromDegrees));
    } catch (TransformException e) {
      return position -> Arrays.fill(position, Double.NaN);
    }
  }

  @Override
  public double accuracy(double lon, double lat) {
    return datum.at(lon, lat).metres();
  }

  private static Transform by(MathTransform transform) {
    return position -> {
      if (!(Math.abs(position[0]) + Math.abs(position[1]) < LARGEST_COORDINATE)) {
        Arrays.fill(position, Double.NaN);
        return;
      }
      try {
        transform.transform(position, 0, position, 0, 1);
      } catch (TransformException outsideTheProjection) {
        Arrays.fill(position, Double.NaN);
      }
    };
  }
}
