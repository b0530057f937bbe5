package org.windrow.ingest.farm;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A combine's logs of square fields, which stand in a row from west to east. */
final class Logs {
  static final String HEADER = "lon,lat,time,yield (t/ha),crop";
  static final int PASSES = 16;
  static final int STEPS = 60;
  static final double SWATH = 9;
  static final double STEP = 2.5;
  static final int READINGS = PASSES * STEPS;

  private Logs() {}

  static double lon(double east) {
    return -93.6 + east / 82_850;
  }

  static double lat(double north) {
    return 42 + north / 111_070;
  }

  static List<String> harvest(double west, String day, String crop) {
    return passes(west, day, crop, pass -> true);
  }

  /** Each day's fixes fall elsewhere along the passes. */
  static List<String> passes(double west, String day, String crop, IntPredicate driven) {
    Random random = new Random(day.hashCode() + (long) west);
    Instant start = Instant.parse(day + "T15:00:00Z").plusSeconds(Math.round(10 * west));
    List<String> rows = new ArrayList<>();
    for (int pass = 0; pass < PASSES; pass++) {
      double offset = random.nextDouble() * STEP;
      for (int step = 0; step < STEPS && driven.test(pass); step++) {
        double north = offset + STEP * (pass % 2 == 0 ? step : STEPS - 1 - step);
        rows.add(
            String.format(
                Locale.ROOT,
                "%.7f,%.7f,%s,%.3f,%s",
                lon(west + SWATH * (pass + 0.5)),
                lat(north),
                start.plusSeconds(pass * (STEPS + 20L) + step),
                9 + random.nextGaussian(),
                crop));
      }
    }
    return rows;
  }

  @SafeVarargs
  static String table(String header, List<String>... parts) {
    List<String> lines = new ArrayList<>(List.of(header));
    for (List<String> part : parts) {
      lines.addAll(part);
    }
    return String.join("\n", lines) + "\n";
  }

  /** The same readings as another program would export them: in bushels, and with no times. */
  static String asGeoJson(List<String> rows) {
    return rows.stream()
        .map(row -> row.split(",", -1))
        .map(
            cells ->
                String.format(
                    Locale.ROOT,
                    "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[%.6f,%.6f]},\"properties\":{\"Yield"
                        + " (bu/ac)\":%.1f,\"Crop\":\"%s\"}}",
                    Double.parseDouble(cells[0]),
                    Double.parseDouble(cells[1]),
                    Double.parseDouble(cells[3]) / 0.062768,
                    cells[4]))
        .collect(Collectors.joining(",", "{\"type\":\"FeatureCollection\",\"features\":[", "]}"));
  }

  static String boundary(String name, double west, double east) {
    String ring =
        Stream.of(
                List.of(west, -2.0),
                List.of(east, -2.0),
                List.of(east, 153.0),
                List.of(west, 153.0),
                List.of(west, -2.0))
            .map(corner -> "[" + lon(corner.get(0)) + "," + lat(corner.get(1)) + "]")
            .collect(Collectors.joining(","));
    return "{\"type\":\"FeatureCollection\",\"features\":[{\"type\":\"Feature\",\"properties\":{\"name\":\""
        + name
        + "\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[["
        + ring
        + "]]}}]}";
  }
}
