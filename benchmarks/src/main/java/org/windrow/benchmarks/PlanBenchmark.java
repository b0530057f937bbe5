package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.cli.LocalStack;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.simulator.RandomField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/**
 * Times a plan of two inputs on a field whose past harvests are stored, from its description to its
 * forecast.
 */
final class PlanBenchmark {
  private static final int HARVESTS = 3;
  private static final int RUNS = 3;
  private static final double PASS_METRES = 9;
  private static final double STEP_METRES = 2;
  private static final String PLAN =
      "plans: [{id: p, seed: %d, history: %s, harvesterWidth: 9, inputs: [{id: n, usualRate: 150"
          + " kg/ha, width: 18}, {id: seed, usualRate: 80000, rateUnit: seeds/ha, width: 9}]}]";

  private PlanBenchmark() {}

  static void run(int hectares, Path scratch) throws IOException {
    int passes = (int) Math.ceil(100 * Math.sqrt(hectares) / PASS_METRES);
    int steps = (int) (100 * Math.sqrt(hectares) / STEP_METRES);
    Points points =
        Points.tabulate(
            passes * steps,
            i -> 450_000 + PASS_METRES * Math.floorDiv(i, steps),
            i -> 4_650_000 + STEP_METRES * (i % steps));
    String layers =
        IntStream.range(0, HARVESTS)
            .mapToObj(
                k ->
                    "{id: y%d, file: y%1$d.csv, crs: '%s', mapping: {method: none}}"
                        .formatted(k, StripTrial.CRS))
            .collect(Collectors.joining(", ", "id: field\nlayers: [", "]\n"));
    for (int k = 0; k < HARVESTS; k++) {
      double[] soil = new RandomField(100, k).at(points);
      Random random = new Random(k);
      List<String> rows = new ArrayList<>(List.of("x,y,yield (t/ha)"));
      for (int i = 0; i < soil.length; i++) {
        String value = Decimals.brief(10 + soil[i] + 0.5 * random.nextGaussian());
        rows.add(points.x()[i] + "," + points.y()[i] + "," + value);
      }
      Files.write(scratch.resolve("y" + k + ".csv"), rows);
    }
    try (LocalStack stack = WarmStack.start()) {
      Client client = new Client(stack.url());
      WarmStack.analyse(client, scratch, layers);
      for (int run = 0; run < 2 * RUNS; run++) {
        String history = run % 2 == 0 ? "[y0, y1, y2]" : "[y2]";
        FieldDescription field =
            DescriptionReader.read((layers + PLAN.formatted(run, history)).getBytes(UTF_8), null);
        long started = System.nanoTime();
        WarmStack.analyse(client, new FieldFiles(field, Map.of()));
        System.out.printf(
            "%,d ha, %,d readings in each of %s: %.1f s%n",
            hectares, points.size(), history, Waiting.since(started));
      }
      WarmStack.report(stack, "field");
    }
  }
}
