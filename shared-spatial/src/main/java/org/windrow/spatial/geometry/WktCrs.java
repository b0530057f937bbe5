package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.sis.io.wkt.Convention;
import org.opengis.referencing.operation.TransformException;
import org.opengis.util.FactoryException;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;

/** Reads the well-known text of a file's CRS, which seldom carries an EPSG code. */
public final class WktCrs {
  private static final int MOST_CHARACTERS = 20_000;
  private static final Pattern AUTHORITY =
      Pattern.compile("(?:AUTHORITY|ID)\\[\"EPSG\",\\s*\"?(\\d{4,6})\"?\\]\\s*\\]\\s*$");
  private static final Pattern NAME = Pattern.compile("\"([^\"]{1,100})\"");
  private static final Pattern UTM_ZONE = Pattern.compile("WGS_1984_UTM_Zone_(\\d\\d?)([NS])");
  private static final String ESRI_WGS84 =
      "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],UNIT[\"Degree\",0.0174532925]]";

  private WktCrs() {}

  /** Reads well-known text, or an EPSG code. */
  public static Crs parse(String text) {
    if (!text.contains("[")) {
      return Crs.named(text);
    }
    String name = first(NAME, text).orElse("");
    Fact unknown = Fact.of("spatial.unreadable-crs", "crs", name);
    if (text.length() > MOST_CHARACTERS) {
      throw new InputException(unknown);
    }
    Optional<String> code = first(AUTHORITY, text).or(() -> usual(name, text));
    if (code.isPresent()) {
      return Crs.named(code.get());
    }
    try {
      return new Crs(name + " (WKT)", SisDefinition.described(standard(text)));
    } catch (java.text.ParseException
        | FactoryException
        | TransformException
        | IllegalArgumentException e) {
      throw new InputException(unknown, e);
    }
  }

  /** The text of a geographic CRS, as part of a description that is being put together. */
  public static String geographic(int code) {
    try {
      return EpsgData.format(Convention.WKT1_COMMON_UNITS).format(EpsgData.crs(code));
    } catch (FactoryException e) {
      return "";
    }
  }

  /** Esri's dialect, and what some programs leave out, in the standard's terms. */
  private static String standard(String wkt) {
    String text = wkt.strip().replaceFirst("(?s)^((?:PROJCS|GEOGCS)\\[.*?),\\s*VERTCS\\[.*", "$1");
    if (text.matches("(?s)(PROJCS|GEOGCS)\\[.*") && !text.contains("PRIMEM")) {
      text = text.replaceFirst("UNIT\\[", "PRIMEM[\"Greenwich\",0],UNIT[");
    }
    if (text.contains("\"Lambert_Conformal_Conic\"")
        && !text.toLowerCase(Locale.ROOT).contains("parallel_2")) {
      Optional<String> parallel = first(parameter("Standard_Parallel_1"), text);
      if (parallel.equals(first(parameter("Latitude_Of_Origin"), text))) {
        text =
            parameter("Standard_Parallel_1")
                .matcher(text.replace("Conic\"", "Conic_1SP\""))
                .replaceFirst("");
      }
    }
    if (text.matches("(?s).*\"(Cassini|Lambert_Conformal_Conic)\".*")) {
      if (first(parameter("Scale_Factor"), text)
          .filter(scale -> Double.parseDouble(scale) != 1)
          .isPresent()) {
        throw new IllegalArgumentException("SIS would ignore its scale factor");
      }
      text =
          parameter("Scale_Factor")
              .matcher(text.replace("\"Cassini\"", "\"Cassini_Soldner\""))
              .replaceFirst("");
    }
    return text.contains("South_Orientated") && !text.contains("AXIS")
        ? text.replaceFirst("\\]$", ",AXIS[\"Y\",WEST],AXIS[\"X\",SOUTH]]")
        : text;
  }

  private static Pattern parameter(String name) {
    return Pattern.compile("(?i),\\s*PARAMETER\\[\"" + name + "\",\\s*([-+\\d.eE]+)\\]");
  }

  /** Most files have one of Esri's texts for WGS 84, and need not wait for SIS to start. */
  private static Optional<String> usual(String name, String text) {
    Matcher utm = UTM_ZONE.matcher(name);
    if (!utm.matches()) {
      return Optional.of("4326").filter(code -> plain(text).equals(plain(ESRI_WGS84)));
    }
    int zone = Integer.parseInt(utm.group(1));
    boolean south = utm.group(2).equals("S");
    return Optional.of(String.valueOf((south ? 32700 : 32600) + zone))
        .filter(code -> plain(text).equals(plain(esriUtm(name, zone, south))));
  }

  private static String esriUtm(String name, int zone, boolean south) {
    return String.format(
        Locale.ROOT,
        "PROJCS[\"%s\",%s,PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"False_Easting\",500000],PARAMETER[\"False_Northing\",%d],PARAMETER[\"Central_Meridian\",%d],PARAMETER[\"Scale_Factor\",0.9996],PARAMETER[\"Latitude_Of_Origin\",0],UNIT[\"Meter\",1]]",
        name,
        ESRI_WGS84,
        south ? 10_000_000 : 0,
        6 * zone - 183);
  }

  /** Its parts in a fixed order, since programs differ in that. */
  private static List<String> plain(String text) {
    return Arrays.stream(
            text.toLowerCase(Locale.ROOT)
                .replaceAll("\\s|\\.0+(?=[,\\]])|(?<=0\\.0174532925)\\d+", "")
                .split("\\]+,?", -1))
        .sorted()
        .toList();
  }

  private static Optional<String> first(Pattern pattern, String text) {
    return pattern.matcher(text).results().findFirst().map(match -> match.group(1));
  }
}
