package org.windrow.benchmarks.commands;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.windrow.benchmarks.peers.PeerFiles;
import org.windrow.benchmarks.peers.PeerJob;
import org.windrow.model.data.Table;
import org.windrow.model.json.Json;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LmmSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/**
 * Whole commands, from file to file, beside the fastest peers on the same input. Their answers are
 * compared.
 */
public final class CommandBenchmark {
  private static final Path CORN =
      Path.of("../shared/reference/cases/corn-yield-kriging/field.json");

  /** Peers are timed beside this checkout alone. */
  private static final boolean WITH_PEERS =
      System.getProperty("windrow.root") == null && !Boolean.getBoolean("alone");

  private static final String MAP =
      """
      cellSize: 5
      layers: [{id: yield, file: field-100k.csv, crs: 'EPSG:32633', units: {value: t/ha}, cleaning: %s, mapping: %s}]
      """;
  private static final String TRIAL =
      """
      layers: [{id: yield, file: field-10k.csv, crs: 'EPSG:32633', units: {value: t/ha}, cleaning: {preset: none}, mapping: {method: none}}]
      trials: [{id: t, rate: rate, %s}]
      """;

  /** In seconds. {@code alone} is with no stack, for only the result that the peer gives. */
  private record Times(double warm, double cold, double alone) {}

  private interface Comparison {
    String describe() throws IOException;
  }

  private final Path folder;
  private final Launcher windrow;

  private CommandBenchmark(Path folder, Launcher windrow) {
    this.folder = folder;
    this.windrow = windrow;
  }

  /** With no names, all jobs. */
  public static void run(List<String> names, Path scratch) throws IOException {
    Path folder = scratch.resolve("commands");
    try (Launcher windrow = new Launcher(folder)) {
      windrow.seconds("Rscript", "benchmarks/peers/fields.R", folder);
      CommandBenchmark jobs = new CommandBenchmark(folder, windrow);
      for (String name :
          names.isEmpty() ? List.of("map", "kriging", "idw", "corn", "lmm", "gwr") : names) {
        System.out.println(name);
        switch (name) {
          case "map" -> jobs.map();
          case "kriging" -> jobs.kriging();
          case "idw" -> jobs.inverseDistance();
          case "corn" -> windrow.cold(CORN);
          case "lmm" -> jobs.mixedModel();
          case "gwr" -> jobs.gwr();
          default -> throw new IllegalArgumentException("no job is called " + name);
        }
      }
    }
  }

  private void map() throws IOException {
    Times ours =
        time(
            "surface",
            MAP.formatted(
                "{preset: protocol, radius: 20}",
                "{neighbours: 40, variogram: {model: exponential, cutoff: 150, lags: 15}}"));
    peer(
        "spdep and gstat",
        ours,
        () -> maps(folder.resolve("map.csv")),
        "Rscript",
        "benchmarks/peers/map.R",
        folder);
  }

  private void kriging() throws IOException {
    Times ours =
        time(
            "surface",
            MAP.formatted(
                "{preset: none}",
                "{neighbours: 40, variogram: {model: exponential, nugget: 0.1, partialSill: 0.4,"
                    + " range: 60}}"));
    peer("SAGA", ours, () -> maps(cellsOf("saga.sdat")), "benchmarks/peers/saga", folder);
  }

  private void inverseDistance() throws IOException {
    Times ours = time("surface", MAP.formatted("{preset: none}", "{method: idw, neighbours: 12}"));
    peer("gdal_grid", ours, () -> maps(cellsOf("gdal.tif")), "benchmarks/peers/gdal", folder);
  }

  private void mixedModel() throws IOException {
    Times ours =
        time("lmm", TRIAL.formatted("lmm: {trend: none, covariance: {model: exponential}}"));
    peer(
        "BRISC",
        ours,
        this::effects,
        fromCondaForge("Rscript"),
        "benchmarks/peers/brisc.R",
        folder);
  }

  private String effects() throws IOException {
    Table theirs = PeerFiles.read(folder.resolve("brisc.csv"));
    Path ours = windrow.results().resolve("trials/t/lmm.json");
    Map<String, Effect> effects = Json.read(Files.readAllBytes(ours), LmmSummary.class).effects();
    double apart = 0;
    for (int k = 0; k < theirs.rows(); k++) {
      Effect effect = requireNonNull(effects.get(Decimals.exact(theirs.column("rate")[k])));
      apart =
          Math.max(apart, Math.abs(effect.estimate() - theirs.column("estimate")[k]) / effect.se());
    }
    return String.format("effects at most %.2f SE apart", apart);
  }

  private void gwr() throws IOException {
    Times ours = time("gwr", TRIAL.formatted("gwr: {model: local, bandwidth: 45}"));
    peer("mgwr", ours, this::slopes, fromCondaForge("python"), "benchmarks/peers/gwr.py", folder);
  }

  private String slopes() {
    Table ours = PeerFiles.read(windrow.results().resolve("trials/t/gwr-points.csv"));
    Table theirs = PeerFiles.read(folder.resolve("mgwr.csv"));
    double apart = PeerJob.largestDifference(ours.column("response"), theirs.column("slope"));
    return String.format("slopes at most %.0e apart", apart);
  }

  private static String fromCondaForge(String program) {
    String prefix = System.getenv("WINDROW_PEERS");
    return prefix == null ? program : prefix + "/bin/" + program;
  }

  private Times time(String result, String description) throws IOException {
    return new Times(
        windrow.warm(description),
        windrow.cold(windrow.describe(description)),
        WITH_PEERS ? windrow.cold(windrow.describe(description), "--only", result) : Double.NaN);
  }

  private void peer(String name, Times ours, Comparison answers, Object... command)
      throws IOException {
    if (WITH_PEERS) {
      double seconds = windrow.seconds(command);
      System.out.printf(
          "  %s: %.1f s, which is %.1f times the warm stack's, %.1f times that with none and %.1f"
              + " times that of the one result; %s%n",
          name,
          seconds,
          seconds / ours.warm(),
          seconds / ours.cold(),
          seconds / ours.alone(),
          answers.describe());
    }
  }

  private Path cellsOf(String raster) throws IOException {
    Path cells = folder.resolve("cells.csv");
    windrow.seconds(
        "gdal_translate",
        "-of",
        "XYZ",
        "-co",
        "COLUMN_SEPARATOR=,",
        "-co",
        "ADD_HEADER_LINE=YES",
        folder.resolve(raster),
        cells);
    return cells;
  }

  /** Takes a table of x, y and the value. */
  private String maps(Path file) throws IOException {
    Table ours = PeerFiles.read(windrow.results().resolve("layers/yield/surface.csv"));
    Table theirs = PeerFiles.read(file);
    Grid grid = Grid.holding(Points.of(ours), 5);
    double[][] columns = theirs.names().stream().map(theirs::column).toArray(double[][]::new);
    IntUnaryOperator cell = i -> grid.cellAt(columns[0][i], columns[1][i]);
    double[] gaps =
        IntStream.range(0, theirs.rows())
            .filter(i -> cell.applyAsInt(i) >= 0)
            .mapToDouble(i -> Math.abs(columns[2][i] - ours.column("value")[cell.applyAsInt(i)]))
            .toArray();
    return String.format(
        "%,d cells differ by a median of %.0e t/ha, and at most %.0e",
        gaps.length, Stats.median(gaps), Stats.max(gaps));
  }
}
