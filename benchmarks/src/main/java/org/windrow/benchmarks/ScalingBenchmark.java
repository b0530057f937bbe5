package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.windrow.cleaning.method.LayerCleaner;
import org.windrow.geostat.method.LayerMapper;
import org.windrow.geostat.structure.Autocorrelation;
import org.windrow.ingest.format.Upload;
import org.windrow.ingest.reading.LayerReader;
import org.windrow.model.InputException;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.plan.Job;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Plan;
import org.windrow.model.plan.Task;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.trial.analysis.Analyses;
import org.windrow.zoning.method.ZoningProtocol;

/** The time and memory of each stage on a trial, and on one of ten times its area. */
final class ScalingBenchmark {
  private static final String DESCRIPTION =
      "id: study\n"
          + "layers: [{id: yield}]\n"
          + "trials: [{id: t, rate: nitrogen, prices: {grain: 180, input: 1.2}}]";

  /** A small field is looked at as much sooner as it is smaller, or its peaks would pass unseen. */
  private static final long NANOS_A_READING_TO_THE_FIRST_LOOK = 150;

  private record Cost(double seconds, double megabytes) {}

  private ScalingBenchmark() {}

  static void run(int readings, Path scratch) throws IOException {
    measure(readings / 50, scratch);
    Map<String, Cost> small = measure(readings / 10, scratch);
    Map<String, Cost> large = measure(readings, scratch);
    System.out.printf(
        Locale.ROOT,
        "| Stage | %,d points, s | %,d points, s | Times | MB | MB | Times"
            + " |%n|---|---|---|---|---|---|---|%n",
        readings / 10,
        readings);
    small.forEach(
        (stage, before) -> {
          Cost after = requireNonNull(large.get(stage), stage);
          System.out.printf(
              Locale.ROOT,
              "| %s | %.2f | %.2f | %.1f | %.0f | %.0f | %.1f |%n",
              stage,
              before.seconds(),
              after.seconds(),
              after.seconds() / before.seconds(),
              before.megabytes(),
              after.megabytes(),
              after.megabytes() / before.megabytes());
        });
  }

  private static Map<String, Cost> measure(int readings, Path scratch) throws IOException {
    Path file =
        new SimulatedField(StripTrial.Settings.typical(readings, 1))
            .write(scratch.resolve("field"), "study")
            .resolveSibling("yield.csv");
    Map<String, Document> documents = new HashMap<>();
    Map<String, Cost> costs = new LinkedHashMap<>();
    for (Job job : new Plan(DescriptionReader.read(DESCRIPTION.getBytes(UTF_8), null)).jobs()) {
      Map<String, Document> inputs = new HashMap<>(documents);
      inputs.keySet().retainAll(job.inputs().stream().map(Job.Input::name).toList());
      long held = heapAfterCollecting();
      long most = 0;
      long collecting = 0;
      long started = System.nanoTime();
      CompletableFuture<Optional<Document>> running =
          CompletableFuture.supplyAsync(() -> compute(job.task(), inputs, file));
      // The heap is collected at growing intervals to see what is alive, and those pauses are not
      // counted.
      do {
        running
            .copy()
            .completeOnTimeout(
                Optional.empty(),
                Math.max(
                    NANOS_A_READING_TO_THE_FIRST_LOOK * readings,
                    (System.nanoTime() - started - collecting) / 2),
                TimeUnit.NANOSECONDS)
            .join();
        long paused = System.nanoTime();
        most = Math.max(most, heapAfterCollecting() - held);
        collecting += System.nanoTime() - paused;
      } while (!running.isDone());
      Cost cost =
          new Cost(
              (System.nanoTime() - started - collecting) / 1e9,
              (most + bytes(inputs.values())) / 1e6);
      running
          .join()
          .ifPresent(
              result -> {
                costs.put(job.name().replaceFirst(".*/", ""), cost);
                documents.put(job.name(), result);
              });
    }
    return costs;
  }

  /** Empty for a result that this field does not allow. */
  private static Optional<Document> compute(Task task, Map<String, Document> inputs, Path file) {
    Supplier<Document> cleaned = () -> requireNonNull(inputs.get(Names.cleaning("yield")));
    try {
      return Optional.ofNullable(
          task instanceof Task.ReadLayer read
              ? LayerReader.read(new Upload("yield.csv", file), read)
              : task instanceof Task.CleanLayer clean
                  ? LayerCleaner.clean(clean, inputs, List.of(), null)
                  : task instanceof Task.MapLayer map
                      ? LayerMapper.map(map, cleaned.get(), Optional.empty())
                      : task instanceof Task.TestAutocorrelation test
                          ? Autocorrelation.test(test, cleaned.get())
                          : task instanceof Task.DrawZones zones
                              ? ZoningProtocol.draw(
                                  zones,
                                  zones.layers().stream()
                                      .collect(
                                          Collectors.toMap(
                                              layer -> layer,
                                              layer ->
                                                  requireNonNull(
                                                      inputs.get(Names.surface(layer))))))
                              : inputs.containsKey(Names.layout("t"))
                                      || task instanceof Task.LayOutTrial
                                  ? Analyses.compute(task, inputs, share -> {})
                                  : null);
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  private static long heapAfterCollecting() {
    System.gc();
    return java.lang.management.ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == java.lang.management.MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }

  private static long bytes(Collection<Document> documents) {
    return documents.stream()
        .flatMap(document -> document.parts().values().stream())
        .mapToLong(
            part ->
                part instanceof Table table
                    ? (long) Double.BYTES * table.rows() * table.names().size()
                    : 0)
        .sum();
  }
}
