package org.windrow.ingest.format;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.spatial.geometry.WktCrs;
import org.windrow.text.Decimals;

/** The CRS that a GeoTIFF's keys give, as an EPSG code or as well-known text. */
record GeoKeyCrs(Map<Integer, Double> keys, String citations) {
  /** Its further terms are kept under multiples of 10,000 above it. */
  static final int SHIFT = 2062;

  private static final int MODEL_TYPE = 1024;
  private static final int GEOGRAPHIC_CRS = 2048;
  private static final int DATUM = 2050;
  private static final int ELLIPSOID = 2056;
  private static final int SEMI_MAJOR_AXIS = 2057;
  private static final int INVERSE_FLATTENING = 2059;
  private static final int PROJECTED_CRS = 3072;
  private static final int PROJECTION = 3074;
  private static final int METHOD = 3075;
  private static final int LINEAR_UNIT = 3076;
  private static final int UNIT_SIZE = 3077;
  private static final int USER_DEFINED = 32767;
  private static final Pattern ESRI_TEXT = Pattern.compile("ESRI PE String = ([^|]+)");
  private static final Pattern DATUM_NAME = Pattern.compile("Datum = ([\\w ()+-]+)");
  private static final Map<Integer, String> METHODS =
      Map.of(
          1,
          "Transverse_Mercator",
          8,
          "Lambert_Conformal_Conic_2SP",
          9,
          "Lambert_Conformal_Conic_1SP",
          10,
          "Lambert_Azimuthal_Equal_Area",
          11,
          "Albers_Conic_Equal_Area",
          16,
          "Oblique_Stereographic",
          18,
          "Cassini_Soldner",
          22,
          "Polyconic");

  /** Each with the keys under which one method or another has it. */
  private static final Map<String, List<Integer>> PARAMETERS =
      Map.of(
          "standard_parallel_1",
          List.of(3078),
          "standard_parallel_2",
          List.of(3079),
          "central_meridian",
          List.of(3080, 3084, 3088),
          "latitude_of_origin",
          List.of(3081, 3085, 3089),
          "false_easting",
          List.of(3082, 3086),
          "false_northing",
          List.of(3083, 3087),
          "scale_factor",
          List.of(3092));

  private int code(int key) {
    return keys.getOrDefault(key, (double) USER_DEFINED).intValue();
  }

  boolean isGeographic() {
    return code(MODEL_TYPE) == 2;
  }

  double unitMetres() {
    return code(LINEAR_UNIT) == 9002
        ? 0.3048
        : code(LINEAR_UNIT) == 9003 ? 1200 / 3937.0 : keys.getOrDefault(UNIT_SIZE, 1.0);
  }

  Optional<String> text() {
    int code = code(isGeographic() ? GEOGRAPHIC_CRS : PROJECTED_CRS);
    if (code != USER_DEFINED && code != 0) {
      return Optional.of("EPSG:" + code);
    }
    return cited(ESRI_TEXT).or(() -> isGeographic() ? geographic() : projected());
  }

  private Optional<String> projected() {
    String form = "PROJCS[\"unnamed\",%s,%s,UNIT[\"unit\"," + unitMetres() + "]]";
    return geographic().flatMap(base -> projection().map(method -> form.formatted(base, method)));
  }

  private Optional<String> cited(Pattern pattern) {
    return pattern.matcher(citations).results().findFirst().map(match -> match.group(1));
  }

  private Optional<String> geographic() {
    // EPSG numbers its older datums 2000 above their geographic CRSs.
    int code =
        code(GEOGRAPHIC_CRS) != USER_DEFINED
            ? code(GEOGRAPHIC_CRS)
            : code(DATUM) / 1000 == 6 ? code(DATUM) - 2000 : 0;
    if (code != 0) {
      return Optional.of(WktCrs.geographic(code));
    }
    boolean modern = code(ELLIPSOID) == 7019 || code(ELLIPSOID) == 7030;
    if (!modern && !(keys.containsKey(SEMI_MAJOR_AXIS) && keys.containsKey(INVERSE_FLATTENING))) {
      return Optional.empty();
    }
    String shift =
        !keys.containsKey(SHIFT)
            ? ""
            : IntStream.range(0, 7)
                .mapToObj(k -> Decimals.exact(keys.getOrDefault(SHIFT + 10_000 * k, 0.0)))
                .collect(Collectors.joining(",", ",TOWGS84[", "]"));
    String spheroid =
        "SPHEROID[\"unnamed\",%s,%s]"
            .formatted(
                keys.getOrDefault(SEMI_MAJOR_AXIS, 6_378_137.0),
                keys.getOrDefault(INVERSE_FLATTENING, 298.257222101));
    return Optional.of(
        "GEOGCS[\"unnamed\",DATUM[\"%s\",%s%s],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]]"
            .formatted(cited(DATUM_NAME).orElse("unnamed"), spheroid, shift));
  }

  private Optional<String> projection() {
    int zone = code(PROJECTION) % 100;
    if (code(PROJECTION) / 200 == 80 && zone >= 1 && zone <= 60) {
      double east = 500_000 / unitMetres();
      double north = code(PROJECTION) > 16_100 ? 1e7 / unitMetres() : 0;
      Map<Integer, Double> utm =
          Map.of(METHOD, 1.0, 3080, 6.0 * zone - 183, 3082, east, 3083, north, 3092, 0.9996);
      return new GeoKeyCrs(utm, "").projection();
    }
    StringBuilder parameters = new StringBuilder();
    for (Map.Entry<String, List<Integer>> parameter : new TreeMap<>(PARAMETERS).entrySet()) {
      parameter.getValue().stream()
          .filter(keys::containsKey)
          .map(key -> ",PARAMETER[\"" + parameter.getKey() + "\"," + keys.get(key) + "]")
          .findFirst()
          .ifPresent(parameters::append);
    }
    return Optional.ofNullable(METHODS.get(code(METHOD)))
        .map(method -> "PROJECTION[\"" + method + "\"]" + parameters);
  }
}
