package org.windrow.system;

import java.time.Instant;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The files of about a hectare, by its south-west corner. */
record Parcel(double lon, double lat) {
  static final Parcel IOWA = new Parcel(-93.6, 42);
  static final Parcel MONTANA = new Parcel(-109.5, 47.1);
  static final int READINGS = 600;

  Parcel north(double metres) {
    return new Parcel(lon, lat + metres / 111_195);
  }

  String harvest() {
    return table("yield (t/ha)", i -> String.valueOf(value(i)));
  }

  /** Times and positions, and then these columns. */
  String table(String header, IntFunction<String> cells) {
    return "time,lon,lat,"
        + header
        + "\n"
        + lines(i -> "%s,%s,%s,%s".formatted(time(i), lon(i), lat(i), cells.apply(i)));
  }

  String readings() {
    return lines(
        i ->
            "{\"machine\":\"A\",\"time\":\"%s\",\"lon\":%s,\"lat\":%s,\"value\":%s}"
                .formatted(time(i), lon(i), lat(i), value(i)));
  }

  String boundary() {
    String ring = "[%1$s,%2$s],[%3$s,%2$s],[%3$s,%4$s],[%1$s,%4$s],[%1$s,%2$s]";
    return geometry(
        "Polygon", "[[" + ring.formatted(lon - 1e-4, lat - 1e-4, lon + 13e-4, lat + 1e-3) + "]]");
  }

  String abLine() {
    return geometry("LineString", "[[%s,%s],[%s,%s]]".formatted(lon, lat, lon + 12e-4, lat));
  }

  private static String geometry(String type, String coordinates) {
    return """
    {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {},
      "geometry": {"type": "%s", "coordinates": %s}}]}
    """
        .formatted(type, coordinates);
  }

  private static String lines(IntFunction<String> line) {
    return IntStream.range(0, READINGS).mapToObj(line).collect(Collectors.joining("\n"));
  }

  private static Instant time(int i) {
    return Instant.parse("2025-10-14T15:00:00Z").plusSeconds(i);
  }

  private double lon(int i) {
    return lon + 2e-5 * (i / 60 % 2 == 0 ? i % 60 : 59 - i % 60);
  }

  private double lat(int i) {
    int pass = i / 60;
    return lat + 8e-5 * pass;
  }

  private static double value(int i) {
    return 9 + Math.sin(i / 40.0) + 0.3 * Math.sin(7.0 * i);
  }
}
