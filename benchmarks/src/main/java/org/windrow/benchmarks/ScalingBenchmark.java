package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.windrow.cleaning.method.LayerCleaner;
import org.windrow.geostat.method.LayerMapper;
import org.windrow.geostat.structure.Autocorrelation;
import org.windrow.ingest.format.Upload;
import org.windrow.ingest.reading.LayerReader;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Part;
import org.windrow.model.data.Table;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Job;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.trial.analysis.Analyses;
import org.windrow.zoning.method.ZoningProtocol;

/** The time and memory of each stage on a trial, and on one of ten times its area. */
final class ScalingBenchmark {
  private static final String DESCRIPTION =
      "id: study\n"
          + "layers: [{id: yield}]\n"
          + "trials: [{id: t, rate: nitrogen, rateUnit: kg/ha, prices: {grain: 180, input: 1.2}}]";

  /** The heap is looked at so many times in a stage, after equal shares of what it allocates. */
  private static final int LOOKS = 100;

  private ScalingBenchmark() {}

  static void run(int readings, Path scratch) throws IOException {
    Map<String, Cost> first = measure(readings / 10, scratch, stage -> Long.MAX_VALUE);
    ToLongFunction<String> step =
        stage ->
            first.containsKey(stage)
                ? first.get(stage).allocatedBytes() / LOOKS
                : Long.MAX_VALUE / 10;
    Map<String, Cost> small = measure(readings / 10, scratch, step);
    Map<String, Cost> large = measure(readings, scratch, stage -> 10 * step.applyAsLong(stage));
    System.out.printf(
        "| Stage | %,d points, s | %,d points, s | Times | MB | MB | Times"
            + " |%n|---|---|---|---|---|---|---|%n",
        readings / 10, readings);
    small.forEach(
        (stage, before) -> {
          Cost after = requireNonNull(large.get(stage), stage);
          System.out.printf(
              "| %s | %.3f | %.3f | %.1f | %.1f | %.1f | %.1f |%n",
              stage,
              before.seconds(),
              after.seconds(),
              after.seconds() / before.seconds(),
              before.megabytes(),
              after.megabytes(),
              after.megabytes() / before.megabytes());
        });
  }

  private static Map<String, Cost> measure(int readings, Path scratch, ToLongFunction<String> step)
      throws IOException {
    Path file =
        new SimulatedField(StripTrial.Settings.typical(readings, 1))
            .write(scratch.resolve("field"), "study")
            .resolveSibling("yield.csv");
    Map<String, Document> documents = new HashMap<>();
    Map<String, Cost> costs = new LinkedHashMap<>();
    for (Job job : new JobGraph(DescriptionReader.read(DESCRIPTION.getBytes(UTF_8), null)).jobs()) {
      Map<String, Document> inputs = inputs(job, documents);
      String stage = Names.kind(job.name());
      CompletableFuture<Optional<Document>> result = new CompletableFuture<>();
      Cost cost =
          Cost.of(
              () -> result.complete(compute(job.task(), inputs, file)), step.applyAsLong(stage));
      result
          .join()
          .ifPresent(
              document -> {
                costs.put(stage, cost.holding(bytes(inputs.values())));
                documents.put(job.name(), document);
              });
    }
    return costs;
  }

  /** With only the parts that a service would load. */
  private static Map<String, Document> inputs(Job job, Map<String, Document> documents) {
    Map<String, Document> inputs = new HashMap<>();
    for (Job.Input input : job.inputs()) {
      Document document = documents.get(input.name());
      if (document != null) {
        Map<String, Part> parts = new HashMap<>(document.parts());
        parts.keySet().removeIf(part -> !input.needs(part));
        inputs.put(input.name(), new Document(document.summary(), parts));
      }
    }
    return inputs;
  }

  /** Empty for a result that this field does not allow. */
  private static Optional<Document> compute(Task task, Map<String, Document> inputs, Path file) {
    Supplier<Document> cleaned = () -> requireNonNull(inputs.get(Names.cleaning("yield")));
    try {
      if (task instanceof Task.ReadLayer read) {
        return Optional.of(LayerReader.read(new Upload("yield.csv", file), read));
      }
      if (task instanceof Task.CleanLayer clean) {
        return Optional.of(LayerCleaner.clean(clean, inputs, List.of(), null));
      }
      if (task instanceof Task.MapLayer map) {
        return Optional.of(LayerMapper.map(map, cleaned.get(), Optional.empty()));
      }
      if (task instanceof Task.TestAutocorrelation test) {
        return Optional.of(Autocorrelation.test(test, cleaned.get()));
      }
      if (task instanceof Task.DrawZones zones) {
        Document surface = requireNonNull(inputs.get(Names.surface("yield")));
        return Optional.of(ZoningProtocol.draw(zones, Map.of("yield", surface)));
      }
      boolean ofTrial = inputs.containsKey(Names.layout("t")) || task instanceof Task.LayOutTrial;
      return ofTrial ? Optional.of(Analyses.compute(task, inputs, share -> {})) : Optional.empty();
    } catch (InputException e) {
      return Optional.empty();
    }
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
