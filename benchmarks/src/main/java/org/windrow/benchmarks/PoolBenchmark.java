package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.model.data.Names;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.json.Json;
import org.windrow.model.result.EstimatesSummary;
import org.windrow.model.result.FieldStatus;
import org.windrow.spatial.Stats;

/**
 * Times a pool of stored rate trials, from the upload or deletion of a member to the pool's new
 * result.
 */
final class PoolBenchmark {
  private static final int TRIALS_IN_A_FIELD = 4;
  private static final int RUNS = 5;

  private PoolBenchmark() {}

  static void run(int trials, Path scratch) throws IOException {
    List<String> fields =
        IntStream.range(0, trials / TRIALS_IN_A_FIELD).mapToObj(k -> "field-" + k).toList();
    String description =
        IntStream.range(0, TRIALS_IN_A_FIELD)
            .mapToObj(k -> "{id: t" + k + ", rate: n" + k + ", rateUnit: kg/ha}")
            .collect(Collectors.joining(", ", "layers: [{id: plots, crs: none}]\ntrials: [", "]"));
    Random random = new Random(1);
    try (LocalStack stack = WarmStack.start()) {
      Client client = new Client(stack.url());
      for (String field : fields) {
        client.describe(DescriptionReader.read(description.getBytes(UTF_8), field));
        client.upload(field, "layers/plots", plots(random, scratch));
      }
      fields.forEach(field -> Waiting.until(() -> isDone(client, field)));
      List<String> members = fields.stream().map(field -> field + "/*").toList();
      String pool = "pool: {prices: {grain: 200, input: 1}, trials: " + members + "}";
      client.describe(DescriptionReader.read(pool.getBytes(UTF_8), "pool"));
      System.out.printf(
          "the first result, of %,d trials: %.1f s%n",
          fields.size() * TRIALS_IN_A_FIELD, Waiting.until(() -> isDone(client, "pool")));
      for (String field : fields.subList(0, RUNS)) {
        List<Double> before = controlYields(client, field);
        client.upload(field, "layers/plots", plots(random, scratch));
        long started = System.nanoTime();
        Waiting.until(
            () ->
                isDone(client, field)
                    && Collections.disjoint(before, controlYields(client, field)));
        double member = Waiting.since(started);
        // The pool has taken in a member's last change once it lists the same control yields.
        List<Double> after = controlYields(client, field);
        Waiting.until(() -> pooledYields(client, field).equals(after));
        System.out.printf(
            "a new upload: the member after %.1f s, and the pool %.1f s later%n",
            member, Waiting.since(started) - member);
      }
      client.delete(fields.get(0));
      System.out.printf(
          "a deletion: %.1f s%n",
          Waiting.until(() -> pooledYields(client, fields.get(0)).isEmpty()));
    }
  }

  private static boolean isDone(Client client, String field) {
    return client
        .status(field)
        .filter(status -> status.state() == FieldStatus.State.DONE)
        .isPresent();
  }

  private static List<Double> controlYields(Client client, String field) {
    return IntStream.range(0, TRIALS_IN_A_FIELD)
        .mapToObj(
            k ->
                Json.read(
                        client.result(field, Names.estimates("t" + k) + ".json").orElseThrow(),
                        EstimatesSummary.class)
                    .controlYield())
        .toList();
  }

  private static List<Double> pooledYields(Client client, String field) {
    List<String> lines =
        new String(
                client.result("pool", Names.path(Names.POOL, Names.POOLED_TRIALS)).orElseThrow(),
                UTF_8)
            .lines()
            .toList();
    int column = List.of(lines.get(0).split(",", -1)).indexOf("controlYield");
    return lines.stream()
        .filter(line -> line.startsWith(field + ","))
        .map(line -> Double.parseDouble(line.split(",", -1)[column]))
        .toList();
  }

  /** Twenty plots, on which each trial has its own column of rates. */
  private static Path plots(Random random, Path scratch) throws IOException {
    List<int[]> orders =
        IntStream.range(0, TRIALS_IN_A_FIELD)
            .mapToObj(k -> Stats.shuffled(20, random.nextLong()))
            .toList();
    StringBuilder csv = new StringBuilder();
    IntStream.range(0, TRIALS_IN_A_FIELD).forEach(k -> csv.append("n").append(k).append(","));
    csv.append("yield (t/ha)\n");
    for (int plot : Stats.indices(20)) {
      orders.forEach(order -> csv.append(order[plot] % 5 * 50).append(","));
      double gain =
          -orders.stream().mapToDouble(order -> Math.expm1(-(order[plot] % 5) / 1.5)).sum();
      csv.append(8 + 0.3 * random.nextGaussian() + gain).append("\n");
    }
    return Files.writeString(scratch.resolve("plots.csv"), csv);
  }
}
