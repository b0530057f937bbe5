package org.windrow.ingest.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.WktCrs;
import org.windrow.text.Decimals;

/**
 * A CRS in PROJJSON, as its EPSG code or else as well-known text, whose x is east as GeoParquet's
 * is.
 */
final class ProjJson {
  private static final String DEGREE = "UNIT[\"degree\",0.0174532925199433]";
  private static final int WGS84_DATUM = 6326;

  /** EPSG's shifts whose rotations turn the other way than those of well-known text. */
  private static final Set<Integer> COORDINATE_FRAME = Set.of(1032, 1038, 9607);

  /** Three translations, three rotations and a scale, in EPSG's order. */
  private static final int FIRST_OF_A_SHIFT = 8605;

  private ProjJson() {}

  static String text(JsonNode crs) {
    return text(crs, "");
  }

  private static String text(JsonNode crs, String shift) {
    if (crs.has("components")) {
      return text(crs.at("/components/0"), shift);
    }
    if (crs.has("source_crs")) {
      return text(crs.get("source_crs"), shift(crs.path("transformation")));
    }
    if (epsg(crs) > 0) {
      return "EPSG:" + epsg(crs);
    }
    if (crs.at("/id/code").asText().startsWith("CRS84")) {
      return Crs.WGS84.name();
    }
    if (crs.has("base_crs")) {
      return projected(crs, shift);
    }
    return epsg(datum(crs)) == WGS84_DATUM
        ? Crs.WGS84.name()
        : datum(crs).isMissingNode() ? crs.path("name").asText() : geographic(crs, shift);
  }

  /** 0 if it has no such code. */
  private static int epsg(JsonNode element) {
    return Stream.concat(Stream.of(element.path("id")), element.path("ids").valueStream())
        .filter(id -> id.path("authority").asText().equalsIgnoreCase("EPSG"))
        .mapToInt(id -> id.path("code").asInt())
        .findFirst()
        .orElse(0);
  }

  private static JsonNode datum(JsonNode crs) {
    return crs.has("datum") ? crs.get("datum") : crs.path("datum_ensemble");
  }

  private static String projected(JsonNode crs, String shift) {
    JsonNode base = crs.get("base_crs");
    JsonNode conversion = crs.path("conversion");
    double metres = size(crs.at("/coordinate_system/axis/0/unit"));
    int utm = epsg(conversion);
    if ((epsg(base) == 4326 || epsg(datum(base)) == WGS84_DATUM)
        && metres == 1
        && utm / 200 == 80
        && utm % 100 >= 1
        && utm % 100 <= 60) {
      return "EPSG:" + (utm - 16_000 + 32_600);
    }
    String parameters =
        conversion
            .path("parameters")
            .valueStream()
            .map(
                parameter ->
                    ",PARAMETER[%s,%s]"
                        .formatted(
                            name(parameter),
                            Decimals.exact(
                                measure(parameter)
                                    / (isLength(parameter.path("unit")) ? metres : 1))))
            .collect(Collectors.joining());
    JsonNode method = conversion.path("method");
    return "PROJCS[%s,%s,PROJECTION[%s]%s,UNIT[\"unit\",%s]]"
        .formatted(
            name(crs.path("name").asText().equals("unknown") ? method : crs),
            geographic(base, shift),
            name(method),
            parameters,
            metres);
  }

  private static String geographic(JsonNode crs, String shift) {
    JsonNode datum = datum(crs);
    // EPSG numbers its older datums 2000 above their geographic CRSs.
    int code = epsg(crs) > 0 ? epsg(crs) : epsg(datum) / 1000 == 6 ? epsg(datum) - 2000 : 0;
    if (code > 0 && !datum.has("prime_meridian")) {
      return WktCrs.geographic(code);
    }
    JsonNode ellipsoid = datum.path("ellipsoid");
    double major = measure(ellipsoid.path(ellipsoid.has("radius") ? "radius" : "semi_major_axis"));
    double minor = measure(ellipsoid.path("semi_minor_axis"));
    double inverseFlattening =
        minor > 0 && minor < major
            ? major / (major - minor)
            : ellipsoid.path("inverse_flattening").asDouble();
    return "GEOGCS[%s,DATUM[%s,SPHEROID[%s,%s,%s]%s],PRIMEM[\"meridian\",%s],%s]"
        .formatted(
            name(crs),
            name(datum),
            name(ellipsoid),
            major,
            inverseFlattening,
            shift,
            measure(datum.at("/prime_meridian/longitude")),
            DEGREE);
  }

  private static String shift(JsonNode transformation) {
    double[] terms = new double[7];
    boolean any = false;
    for (JsonNode parameter : transformation.path("parameters")) {
      int term = epsg(parameter) - FIRST_OF_A_SHIFT;
      if (term >= 0 && term < terms.length) {
        double turn = COORDINATE_FRAME.contains(epsg(transformation.path("method"))) ? -1 : 1;
        // In metres, seconds of arc and parts in a million.
        terms[term] = measure(parameter) * (term < 3 ? 1 : term < 6 ? 3600 * turn : 1e6);
        any = true;
      }
    }
    return any
        ? Arrays.stream(terms)
            .mapToObj(Decimals::exact)
            .collect(Collectors.joining(",", ",TOWGS84[", "]"))
        : "";
  }

  private static String name(JsonNode element) {
    return '"' + element.path("name").asText("unnamed").replace("\"", "") + '"';
  }

  /** A bare number, or a value with its unit, in metres or degrees. */
  private static double measure(JsonNode value) {
    return value.isObject()
        ? value.path("value").asDouble() * size(value.path("unit"))
        : value.asDouble();
  }

  private static boolean isLength(JsonNode unit) {
    return unit.asText().equals("metre") || unit.path("type").asText().equals("LinearUnit");
  }

  /** The units that go by a name alone are the metre, the degree and unity. */
  private static double size(JsonNode unit) {
    double factor = unit.path("conversion_factor").asDouble(1);
    return unit.path("type").asText().equals("AngularUnit") ? Math.toDegrees(factor) : factor;
  }
}
