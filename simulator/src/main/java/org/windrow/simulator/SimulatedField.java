package org.windrow.simulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.json.Json;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/** A strip trial as a user would have it: a faulty yield log, a soil survey and a few samples. */
public final class SimulatedField {
  private static final double FAULT_SHARE = 0.01;
  private static final double SURVEY_METRES = 20;
  private static final int SAMPLES = 40;
  private static final Instant START = Instant.parse("2025-10-14T15:00:00Z");

  private final StripTrial trial;
  private final Points lonLat;
  private final double[] logged;

  public SimulatedField(StripTrial.Settings settings) {
    this(settings, FAULT_SHARE);
  }

  /** A field in which {@code faultShare} of the readings are zero or far too high. */
  public SimulatedField(StripTrial.Settings settings, double faultShare) {
    trial = StripTrial.simulate(settings);
    lonLat = Crs.named(StripTrial.CRS).toLonLat(trial.points());
    SplittableRandom random = new SplittableRandom(settings.seed() + 1);
    logged =
        Arrays.stream(trial.yields())
            .map(
                value ->
                    random.nextDouble() >= faultShare
                        ? value
                        : random.nextBoolean() ? 0 : value * random.nextDouble(2, 10))
            .toArray();
  }

  /** The field's description. With {@code yieldFile} null, the yield layer is live. */
  public static String description(String id, @Nullable String yieldFile) {
    return """
    {
      "id": "%s",
      "layers": [
        {"id": "yield", %s"crop": "corn"},
        {"id": "conductivity", "file": "soil.csv", "kind": "soil"},
        {"id": "elevation", "file": "soil.csv", "kind": "soil"},
        {"id": "organic-matter", "file": "samples.csv", "kind": "soil", "mapping": {"method": "none"}}
      ],
      "zoning": {"layers": ["conductivity", "elevation"]},
      "trials": [{"id": "nitrogen", "layer": "yield", "rate": "nitrogen", "rateUnit": "kg/ha",
                      "usualRate": 120, "prices": {"grain": 180, "input": 1.2, "currency": "$"}}]
    }
    """
        .formatted(id, yieldFile == null ? "" : "\"file\": \"" + yieldFile + "\", ");
  }

  /** Writes the data, their truth and a description, and returns the description's path. */
  public Path write(Path folder, String id) throws IOException {
    Files.createDirectories(folder);
    write(
        folder.resolve("yield.csv"),
        "lon,lat,yield (t/ha),nitrogen,swath width (m),time",
        lonLat,
        logged,
        trial.rates(),
        Stats.tabulate(logged.length, i -> StripTrial.SWATH_METRES),
        Stats.tabulate(logged.length, i -> (double) START.getEpochSecond() + i));
    write(
        folder.resolve("truth.csv"),
        "lon,lat,yield,response",
        lonLat,
        trial.yields(),
        trial.responses());
    SplittableRandom random = new SplittableRandom(trial.settings().seed() + 2);
    RandomField soil = StripTrial.soil(trial.settings());
    int[] sites = trial.points().thinned(SURVEY_METRES);
    double[] fertility = soil.at(trial.points().select(sites));
    double[] relief =
        new RandomField(200, trial.settings().seed() + 3).at(trial.points().select(sites));
    write(
        folder.resolve("soil.csv"),
        "lon,lat,conductivity (mS/m),elevation (m)",
        lonLat.select(sites),
        Stats.tabulate(sites.length, i -> 30 + 6 * fertility[i] + 1.5 * random.nextGaussian()),
        Stats.tabulate(sites.length, i -> 300 - 0.8 * fertility[i] + relief[i]));
    int[] sampled = Stats.sample(sites.length, SAMPLES);
    write(
        folder.resolve("samples.csv"),
        "lon,lat,organic matter (%)",
        lonLat.select(sites).select(sampled),
        Stats.tabulate(
            sampled.length, i -> 3.5 + 0.5 * fertility[sampled[i]] + 0.15 * random.nextGaussian()));
    return Files.writeString(folder.resolve("field.json"), description(id, "yield.csv"));
  }

  /** The yield log as live readings, one line each, in the order of harvest. */
  public List<String> liveReadings() {
    return IntStream.range(0, logged.length)
        .mapToObj(
            i ->
                Json.MAPPER
                    .createObjectNode()
                    .put("machine", "A")
                    .put("time", START.plusSeconds(i).toString())
                    .put("lon", rounded(lonLat.x()[i], 8))
                    .put("lat", rounded(lonLat.y()[i], 8))
                    .put("value", rounded(logged[i], 5))
                    .put("swathWidth", StripTrial.SWATH_METRES)
                    .put("nitrogen", trial.rates()[i])
                    .toString())
        .toList();
  }

  private static void write(Path file, String header, Points positions, double[]... columns)
      throws IOException {
    Stream<String> rows =
        IntStream.range(0, positions.size())
            .mapToObj(
                i ->
                    DoubleStream.concat(
                            DoubleStream.of(
                                rounded(positions.x()[i], 8), rounded(positions.y()[i], 8)),
                            Arrays.stream(columns).mapToDouble(column -> rounded(column[i], 5)))
                        .mapToObj(Decimals::exact)
                        .collect(Collectors.joining(",")));
    Files.write(file, Stream.concat(Stream.of(header), rows).toList());
  }

  static double rounded(double value, int decimals) {
    return Math.rint(value * Math.pow(10, decimals)) / Math.pow(10, decimals);
  }
}
