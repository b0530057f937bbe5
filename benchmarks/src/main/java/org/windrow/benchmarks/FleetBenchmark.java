package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.windrow.broker.EmbeddedBroker;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.model.Decimals;
import org.windrow.model.ScratchFolder;
import org.windrow.model.event.Service;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;

/**
 * The six services as separate processes: many fields, a restart, and a small field beside a huge
 * one.
 */
final class FleetBenchmark implements AutoCloseable {
  private static final int READINGS = 200;
  private static final int FIELDS_AT_ONCE = 50;
  private static final int CHECKPOINTS = 5;

  private final Path folder;
  private final String heap;
  private final EmbeddedBroker broker;
  private final Map<Service, Process> processes = new EnumMap<>(Service.class);
  private final Map<Service, Integer> ports = new EnumMap<>(Service.class);
  private final Client client;

  private FleetBenchmark(Path scratch, String heap) throws IOException {
    folder = scratch.resolve("fleet");
    this.heap = heap;
    new ScratchFolder(folder).close();
    broker = new EmbeddedBroker(folder.resolve("kafka"), LocalStack.freePort());
    for (Service service : Service.values()) {
      ports.put(service, LocalStack.freePort());
      start(service);
    }
    client = new Client(url(Service.INGEST), url(Service.DASHBOARD));
    Waiting.until(
        () ->
            Arrays.stream(Service.values())
                .allMatch(service -> new Client(url(service)).isReady()));
  }

  /** Each field is cleaned, mapped and zoned, and its trial analysed by the mixed model. */
  static void manyFields(int fields, Path scratch) throws IOException {
    try (FleetBenchmark fleet = new FleetBenchmark(scratch, "512m")) {
      long started = System.nanoTime();
      for (int from = 0; from < fields; from += FIELDS_AT_ONCE) {
        List<String> ids =
            IntStream.range(from, from + FIELDS_AT_ONCE)
                .mapToObj(number -> "field-" + number)
                .toList();
        ids.forEach(fleet::harvest);
        ids.forEach(id -> Waiting.forResults(fleet.client, id, READINGS));
        if ((from + FIELDS_AT_ONCE) % (fields / CHECKPOINTS) == 0) {
          System.out.printf(
              Locale.ROOT,
              "%,d fields in %.0f s; MB of heap alive: %s%n",
              from + FIELDS_AT_ONCE,
              (System.nanoTime() - started) / 1e9,
              Arrays.stream(Service.values())
                  .map(service -> service.label() + " " + fleet.liveMegabytes(service))
                  .toList());
        }
      }
      for (Service service : List.of(Service.CLEANING, Service.GEOSTAT, Service.DASHBOARD)) {
        requireNonNull(fleet.processes.get(service)).destroyForcibly().onExit().join();
        long killed = System.nanoTime();
        fleet.start(service);
        fleet.harvest("after-" + service.label());
        Waiting.until(() -> new Client(fleet.url(service)).isReady());
        Waiting.forResults(fleet.client, "after-" + service.label(), READINGS);
        System.out.printf(
            Locale.ROOT,
            "%s: a new field had all its results %.1f s after kill -9%n",
            service.label(),
            (System.nanoTime() - killed) / 1e9);
      }
    }
  }

  static void besideAHugeField(int readings, Path scratch) throws IOException {
    Path file =
        new SimulatedField(StripTrial.Settings.typical(readings, 1))
            .write(scratch.resolve("field"), "huge")
            .resolveSibling("yield.csv");
    try (FleetBenchmark fleet = new FleetBenchmark(scratch, "1500m")) {
      AtomicInteger count = new AtomicInteger();
      DoubleSupplier small =
          () -> {
            String id = "small-" + count.getAndIncrement();
            long started = System.nanoTime();
            fleet.harvest(id);
            Waiting.forResults(fleet.client, id, READINGS);
            return (System.nanoTime() - started) / 1e9;
          };
      fleet.client.describe(description("warm"));
      fleet.client.upload(
          "warm",
          "layers/yield",
          new SimulatedField(StripTrial.Settings.typical(readings / 10, 1))
              .write(scratch.resolve("warm"), "warm")
              .resolveSibling("yield.csv"));
      double[] alone = Arrays.copyOfRange(DoubleStream.generate(small).limit(50).toArray(), 40, 50);
      fleet.client.describe(description("huge"));
      fleet.client.upload("huge", "layers/yield", file);
      CompletableFuture<Double> huge =
          CompletableFuture.supplyAsync(() -> Waiting.forResults(fleet.client, "huge", readings));
      double[] beside = DoubleStream.generate(small).takeWhile(seconds -> !huge.isDone()).toArray();
      System.out.printf(
          Locale.ROOT,
          "a small field alone: median %.2f s; %d of them while %,d points computed for %.0f s:"
              + " median %.2f s, most %.2f s%n",
          Stats.median(alone),
          beside.length,
          readings,
          huge.join(),
          Stats.median(beside),
          Stats.max(beside));
      System.out.println(Arrays.stream(beside).mapToObj(Decimals::rough).toList());
    }
  }

  private static FieldDescription description(String id) {
    return DescriptionReader.read(
        "layers: [{id: yield}]\ntrials: [{id: t, rate: nitrogen, lmm: {trend: none, covariance: {model: exponential}}}]"
            .getBytes(UTF_8),
        id);
  }

  private void harvest(String id) {
    client.describe(description(id));
    client.append(
        id,
        "yield",
        new SimulatedField(StripTrial.Settings.typical(READINGS, id.hashCode())).liveReadings());
  }

  private String url(Service service) {
    return "http://127.0.0.1:" + ports.get(service);
  }

  private void start(Service service) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            "deploy/image/start", service.label() + "-service/target/quarkus-app/quarkus-run.jar");
    builder
        .environment()
        .putAll(
            Map.of(
                "KAFKA_BOOTSTRAP_SERVERS",
                broker.address(),
                "QUARKUS_HTTP_PORT",
                String.valueOf(ports.get(service)),
                "WINDROW_CACHE_DIR",
                folder.resolve("cache").toString(),
                "WINDROW_JAVA_OPTS",
                "-Xmx" + heap));
    processes.put(
        service,
        builder
            .redirectErrorStream(true)
            .redirectOutput(
                ProcessBuilder.Redirect.appendTo(folder.resolve(service.label() + ".log").toFile()))
            .start());
  }

  /** The total of a class histogram, which collects first. */
  private String liveMegabytes(Service service) {
    try {
      String histogram =
          new String(
                  new ProcessBuilder(
                          "jcmd",
                          String.valueOf(requireNonNull(processes.get(service)).pid()),
                          "GC.class_histogram")
                      .start()
                      .getInputStream()
                      .readAllBytes(),
                  UTF_8)
              .strip();
      return String.format(
          Locale.ROOT,
          "%.1f",
          Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) / 1e6);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    processes.values().forEach(process -> process.destroyForcibly().onExit().join());
    broker.close();
  }
}
