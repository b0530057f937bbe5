package org.windrow.spatial.geometry;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.measure.IncommensurableException;
import org.apache.sis.measure.Units;
import org.apache.sis.metadata.iso.citation.Citations;
import org.apache.sis.referencing.CRS;
import org.apache.sis.referencing.CommonCRS;
import org.apache.sis.referencing.IdentifiedObjects;
import org.apache.sis.referencing.crs.AbstractCRS;
import org.apache.sis.referencing.cs.AxesConvention;
import org.apache.sis.referencing.cs.CoordinateSystems;
import org.apache.sis.referencing.datum.DatumOrEnsemble;
import org.apache.sis.referencing.datum.DefaultGeodeticDatum;
import org.apache.sis.referencing.operation.CoordinateOperationContext;
import org.apache.sis.referencing.operation.CoordinateOperationFinder;
import org.apache.sis.referencing.operation.DefaultCoordinateOperationFactory;
import org.apache.sis.referencing.operation.transform.MathTransforms;
import org.opengis.metadata.Identifier;
import org.opengis.referencing.crs.GeographicCRS;
import org.opengis.referencing.cs.CoordinateSystem;
import org.opengis.referencing.datum.Ellipsoid;
import org.opengis.referencing.datum.GeodeticDatum;
import org.opengis.referencing.operation.CoordinateOperation;
import org.opengis.referencing.operation.MathTransform;
import org.opengis.referencing.operation.TransformException;
import org.opengis.util.FactoryException;

/** Takes a datum's longitudes and latitudes to WGS 84, by the best shift that holds at a place. */
final class Datum {
  private static final double SAME_AXIS_METRES = 0.5;

  /** Esri gives a prime meridian in degrees where the standard asks for grads. */
  private static final double SAME_MERIDIAN_DEGREES = 0.3;

  private static final Map<Integer, Datum> KNOWN = new ConcurrentHashMap<>();

  /** Its accuracy is as {@link CrsDefinition#accuracy} gives it. */
  record Shift(MathTransform toLonLat, double metres) {}

  private final GeographicCRS system;
  private final List<EpsgData.Listed> listed;
  private final Shift elsewhere;
  private final Map<Integer, Optional<Shift>> built = new ConcurrentHashMap<>();

  private Datum(GeographicCRS system, List<EpsgData.Listed> listed, Shift elsewhere) {
    this.system = system;
    this.listed = listed;
    this.elsewhere = elsewhere;
  }

  /**
   * The datum of a CRS, by its code, its own shift or its name. Empty if it is unknown, and on an
   * old ellipsoid.
   */
  static Optional<Datum> of(GeographicCRS system) throws FactoryException {
    Identifier code = IdentifiedObjects.getIdentifier(system, Citations.EPSG);
    GeodeticDatum datum = DatumOrEnsemble.asDatum(system);
    if (datum instanceof DefaultGeodeticDatum described
        && code == null
        && described.getBursaWolfParameters().length > 0) {
      GeographicCRS normal =
          (GeographicCRS) AbstractCRS.castOrCopy(system).forConvention(AxesConvention.NORMALIZED);
      return Optional.of(
          new Datum(
              system,
              List.of(),
              new Shift(
                  new CoordinateOperationFinder(
                          null,
                          DefaultCoordinateOperationFactory.provider(),
                          new CoordinateOperationContext())
                      .createOperation(normal, CommonCRS.WGS84.normalizedGeographic())
                      .getMathTransform(),
                  0)));
    }
    if (code != null && code.getCode().matches("\\d{4,6}")) {
      return Optional.of(coded(Integer.parseInt(code.getCode())));
    }
    for (String name : List.of(system.getName().getCode(), datum.getName().getCode())) {
      for (int candidate : EpsgData.named(name)) {
        if (sameEarth(coded(candidate).system, system)) {
          return Optional.of(coded(candidate));
        }
      }
    }
    return Optional.of(new Datum(system, List.of(), unshifted(system)))
        .filter(unknown -> Double.isNaN(unknown.elsewhere.metres()));
  }

  private static Datum coded(int code) throws FactoryException {
    Datum known = KNOWN.get(code);
    if (known == null) {
      if (!(CRS.getHorizontalComponent(EpsgData.crs(code)) instanceof GeographicCRS system)) {
        throw new FactoryException("not geographic");
      }
      known =
          code == 4326 || code == 4979
              ? new Datum(system, List.of(), new Shift(MathTransforms.identity(2), 0))
              : new Datum(system, EpsgData.shiftsFrom(code), unshifted(system));
      KNOWN.put(code, known);
    }
    return known;
  }

  private static Shift unshifted(GeographicCRS system) {
    return new Shift(
        MathTransforms.translation(CRS.getGreenwichLongitude(system), 0),
        sameEarth(system, CommonCRS.WGS84.geographic()) ? Double.NaN : Double.POSITIVE_INFINITY);
  }

  private static boolean sameEarth(GeographicCRS a, GeographicCRS b) {
    return Math.abs(axis(a) - axis(b)) < SAME_AXIS_METRES
        && Math.abs(CRS.getGreenwichLongitude(a) - CRS.getGreenwichLongitude(b))
            < SAME_MERIDIAN_DEGREES;
  }

  private static double axis(GeographicCRS system) {
    Ellipsoid ellipsoid = DatumOrEnsemble.asDatum(system).getEllipsoid();
    return ellipsoid
        .getAxisUnit()
        .getConverterTo(Units.METRE)
        .convert(ellipsoid.getSemiMajorAxis());
  }

  /** From longitude and latitude in degrees to the order and units of some axes. */
  static MathTransform toAxes(CoordinateSystem axes) throws FactoryException {
    try {
      return MathTransforms.linear(
          CoordinateSystems.swapAndScaleAxes(
              CommonCRS.WGS84.normalizedGeographic().getCoordinateSystem(), axes));
    } catch (IncommensurableException | IllegalArgumentException e) {
      throw new FactoryException("unknown axes", e);
    }
  }

  double greenwichLongitude() {
    return CRS.getGreenwichLongitude(system);
  }

  Shift at(double lon, double lat) {
    return listed.stream()
        .filter(shift -> shift.holdsAt(lon, lat))
        .flatMap(shift -> built.computeIfAbsent(shift.code(), code -> build(shift)).stream())
        .findFirst()
        .orElse(elsewhere);
  }

  /** Empty for a shift that needs a grid file, or a method that SIS lacks. */
  private static Optional<Shift> build(EpsgData.Listed shift) {
    try {
      CoordinateOperation operation = EpsgData.operation(shift.code());
      return Optional.of(
          new Shift(
              MathTransforms.concatenate(
                  toAxes(operation.getSourceCRS().getCoordinateSystem()),
                  operation.getMathTransform(),
                  toAxes(operation.getTargetCRS().getCoordinateSystem()).inverse()),
              shift.metres()));
    } catch (FactoryException | TransformException | RuntimeException e) {
      return Optional.empty();
    }
  }
}
