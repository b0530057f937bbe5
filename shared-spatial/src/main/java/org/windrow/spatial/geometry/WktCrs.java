package org.windrow.spatial.geometry;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;

/** Reads the well-known text of a .prj file, which seldom carries an EPSG code. */
public final class WktCrs {
  private static final Pattern AUTHORITY =
      Pattern.compile("(?:AUTHORITY|ID)\\[\"EPSG\",\\s*\"?(\\d{4,6})\"?\\]\\s*\\]\\s*$");
  private static final Pattern DATUM = Pattern.compile("DATUM\\[\"([^\"]*)\"");
  private static final Pattern SPHEROID =
      Pattern.compile("SPHEROID\\[\"[^\"]*\",\\s*([\\d.]+),\\s*([\\d.]+)");
  private static final Pattern SHIFT = Pattern.compile("TOWGS84\\[([-\\d.,eE ]+)\\]");
  private static final Pattern PROJECTION = Pattern.compile("PROJECTION\\[\"([^\"]*)\"");
  private static final Pattern PARAMETER =
      Pattern.compile("PARAMETER\\[\"([^\"]*)\",\\s*([-+\\d.eE]+)");
  private static final Pattern UNIT = Pattern.compile("UNIT\\[\"[^\"]*\",\\s*([\\d.eE-]+)");

  /** Datums that agree with WGS 84 to a metre or two. */
  private static final Pattern MODERN =
      Pattern.compile(
          "WGS(19)?84|WORLDGEODETIC|NAD(19)?83|NORTHAMERICAN(DATUM)?1983|ETRS|EUROPEANTERRESTRIAL|GDA|AUSTRALIA(1994|2020)|SIRGAS|POSGAR|NZGD2000|RGF|SWEREF|HARTEBEESTHOEK|ITRF");

  private static final Map<String, String> PROJECTIONS =
      Map.of(
          "transverse_mercator",
          "tmerc",
          "gauss_kruger",
          "tmerc",
          "lambert_conformal_conic",
          "lcc",
          "lambert_conformal_conic_2sp",
          "lcc",
          "albers",
          "aea",
          "albers_conic_equal_area",
          "aea",
          "lambert_azimuthal_equal_area",
          "laea");
  private static final Map<String, String> PARAMETERS =
      Map.of(
          "latitude_of_origin",
          "lat_0",
          "latitude_of_center",
          "lat_0",
          "central_meridian",
          "lon_0",
          "longitude_of_center",
          "lon_0",
          "standard_parallel_1",
          "lat_1",
          "standard_parallel_2",
          "lat_2",
          "scale_factor",
          "k_0",
          "false_easting",
          "x_0",
          "false_northing",
          "y_0");

  private WktCrs() {}

  /** Reads well-known text, or an EPSG code. */
  public static Crs parse(String text) {
    if (!text.contains("[")) {
      return Crs.named(text);
    }
    Optional<String> code = first(AUTHORITY, text);
    if (code.isPresent()) {
      return Crs.named(code.get());
    }
    String name = first(Pattern.compile("\"([^\"]{1,100})\""), text).orElse("");
    InputException unknown =
        new InputException(
            "the file's CRS "
                + InputException.quote(name)
                + " is not one that can be read from its description; give its EPSG code as 'crs'");
    Optional<String> shift = first(SHIFT, text);
    String datum =
        first(DATUM, text).orElse("").toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
    Matcher spheroid = SPHEROID.matcher(text);
    boolean modern = MODERN.matcher(datum).find();
    if (!spheroid.find() || (!modern && shift.isEmpty())) {
      throw unknown;
    }
    String earth =
        modern
            ? " +datum=WGS84"
            : " +a="
                + spheroid.group(1)
                + " +rf="
                + spheroid.group(2)
                + " +towgs84="
                + shift.orElseThrow().replace(" ", "");
    String projection = first(PROJECTION, text).orElse("").toLowerCase(Locale.ROOT);
    if (projection.isEmpty()) {
      return modern ? Crs.WGS84 : Crs.defined(name, "+proj=longlat" + earth);
    }
    if (projection.equals("mercator_auxiliary_sphere")) {
      return Crs.named("EPSG:3857");
    }
    double metres =
        UNIT.matcher(text)
            .results()
            .reduce((earlier, last) -> last)
            .map(unit -> Double.parseDouble(unit.group(1)))
            .orElseThrow(() -> unknown);
    Map<String, Double> values = new TreeMap<>();
    for (MatchResult parameter : PARAMETER.matcher(text).results().toList()) {
      String key = PARAMETERS.get(parameter.group(1).toLowerCase(Locale.ROOT));
      if (key == null) {
        throw unknown;
      }
      values.put(
          key,
          Double.parseDouble(parameter.group(2))
              * (key.equals("x_0") || key.equals("y_0") ? metres : 1));
    }
    String method = PROJECTIONS.get(projection);
    if (method == null) {
      throw unknown;
    }
    Optional<Crs> utm =
        modern && metres == 1 && method.equals("tmerc") ? utm(values) : Optional.empty();
    return utm.orElseGet(
        () ->
            Crs.defined(
                name,
                "+proj="
                    + method
                    + values.entrySet().stream()
                        .map(
                            value -> " +" + value.getKey() + "=" + Decimals.exact(value.getValue()))
                        .collect(Collectors.joining())
                    + earth
                    + " +to_meter="
                    + metres));
  }

  private static Optional<Crs> utm(Map<String, Double> values) {
    double zone = (values.getOrDefault("lon_0", 0.0) + 183) / 6;
    double northing = values.getOrDefault("y_0", 0.0);
    boolean isUtm =
        zone == Math.rint(zone)
            && values.getOrDefault("k_0", 1.0) == 0.9996
            && values.getOrDefault("x_0", 0.0) == 500_000
            && values.getOrDefault("lat_0", 0.0) == 0
            && (northing == 0 || northing == 1e7);
    return isUtm
        ? Optional.of(Crs.named("EPSG:" + ((northing == 0 ? 32600 : 32700) + (int) zone)))
        : Optional.empty();
  }

  private static Optional<String> first(Pattern pattern, String text) {
    return pattern.matcher(text).results().findFirst().map(match -> match.group(1));
  }
}
