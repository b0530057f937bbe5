package org.windrow.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.model.data.Names;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.ZonesSummary;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.geometry.Points;

/**
 * Times one map of a large layer, and zones on five such maps, each from the setting that asks for
 * it.
 */
final class MapBenchmark {
  private static final int LAYERS = 5;
  private static final int POINTS_IN_A_CELL = 4;
  private static final int WARM_UP_POINTS = 100_000;

  private MapBenchmark() {}

  static void run(int points, Path scratch) throws IOException {
    try (LocalStack stack = WarmStack.start()) {
      Client client = new Client(stack.url());
      measure(client, "warm-up", WARM_UP_POINTS, scratch);
      System.out.println(measure(client, "large", points, scratch));
      WarmStack.report(stack, "large");
    }
  }

  private static String measure(Client client, String field, int count, Path scratch)
      throws IOException {
    Points points =
        Layouts.passes(
            10 * Math.ceil(Math.sqrt((double) count / POINTS_IN_A_CELL)),
            10,
            10.0 / POINTS_IN_A_CELL,
            1);
    double[] common = new SimulatedLayer(150, 0, 0).read(points);
    for (int layer = 0; layer < LAYERS; layer++) {
      double[] own = new SimulatedLayer(30 + 20 * layer, 0.5, 1 + layer).read(points);
      List<String> rows = new ArrayList<>(List.of("x,y,value"));
      for (int i = 0; i < own.length; i++) {
        rows.add(String.format("%.2f,%.2f,%.4f", points.x()[i], points.y()[i], own[i] + common[i]));
      }
      Files.write(scratch.resolve("layer" + layer + ".csv"), rows);
    }
    WarmStack.analyse(client, scratch, description(field, 0, 0));
    double mapping = secondsUntil(client, description(field, 1, 1), Names.surface("layer0"));
    secondsUntil(client, description(field, LAYERS, 1), "");
    double zoning = secondsUntil(client, description(field, LAYERS, LAYERS), Names.ZONES);
    return String.format(
        "%,d points mapped onto %,d cells in %.1f s; %d layers zoned in %.1f s",
        points.size(),
        Json.read(client.result(field, "zones/zones.json").orElseThrow(), ZonesSummary.class)
            .cells(),
        mapping,
        LAYERS,
        zoning);
  }

  private static String description(String field, int mapped, int zoned) {
    return "id: "
        + field
        + "\nlayers:\n"
        + IntStream.range(0, LAYERS)
            .mapToObj(
                layer ->
                    "- {id: layer%d, file: layer%1$d.csv, kind: soil, crs: '%s', mapping: {method: %s}}\n"
                        .formatted(layer, StripTrial.CRS, layer < mapped ? "kriging" : "none"))
            .collect(Collectors.joining())
        + (zoned == 0
            ? ""
            : "zoning: {layers: "
                + IntStream.range(0, zoned).mapToObj(layer -> "layer" + layer).toList()
                + "}");
  }

  /** Sets a description and times one of its results, then waits for the rest. */
  private static double secondsUntil(Client client, String description, String result) {
    FieldDescription field =
        DescriptionReader.read(description.getBytes(StandardCharsets.UTF_8), null);
    long started = System.nanoTime();
    String revision = client.describe(field).revision();
    double seconds = Double.NaN;
    while (true) {
      FieldStatus status = client.status(field.id()).orElseThrow();
      if (status.description().equals(revision)) {
        FieldStatus.Result timed = status.results().get(result);
        if (Double.isNaN(seconds) && timed != null && timed.state() == FieldStatus.State.DONE) {
          seconds = Waiting.since(started);
        }
        if (status.state() != FieldStatus.State.PENDING) {
          WarmStack.requireDone(status);
          return seconds;
        }
      }
      LockSupport.parkNanos(100_000_000);
    }
  }
}
