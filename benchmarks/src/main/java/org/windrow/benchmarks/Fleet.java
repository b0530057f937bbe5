package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.windrow.broker.EmbeddedBroker;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.model.ScratchFolder;
import org.windrow.model.event.Service;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.result.FieldStatus;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;

/** The six services as separate processes, on a broker in this one. */
final class Fleet implements AutoCloseable {
  static final int PARTITIONS = 12;

  private final Path folder;
  private final String heap;
  private final EmbeddedBroker broker;
  private final Map<Service, Process> processes = new EnumMap<>(Service.class);
  private final Map<Service, Integer> ports = new EnumMap<>(Service.class);
  private final Client client;

  Fleet(Path scratch, String heap) throws IOException {
    folder = scratch.resolve("fleet");
    this.heap = heap;
    new ScratchFolder(folder).close();
    broker = new EmbeddedBroker(folder.resolve("kafka"), LocalStack.freePort());
    for (Service service : Service.values()) {
      ports.put(service, LocalStack.freePort());
      start(service);
    }
    client = new Client(url(Service.INGEST), url(Service.DASHBOARD));
    Arrays.stream(Service.values()).forEach(this::awaitReady);
  }

  Client client() {
    return client;
  }

  /** The field is to be cleaned, mapped and zoned, and its trial analysed by the mixed model. */
  void describe(String id) {
    client.describe(
        DescriptionReader.read(
            "layers: [{id: yield}]\ntrials: [{id: t, rate: nitrogen, lmm: {trend: none, covariance: {model: exponential}}}]"
                .getBytes(UTF_8),
            id));
  }

  void harvest(String id, List<String> readings) {
    describe(id);
    client.append(id, "yield", readings);
  }

  static List<String> readings(int count, int seed) {
    return new SimulatedField(StripTrial.Settings.typical(count, seed)).liveReadings();
  }

  /** Waits for every result of a field, and refuses to count one that failed. */
  void awaitResults(String id, int readings) {
    Waiting.forResults(client, id, readings);
    FieldStatus status = client.status(id).orElseThrow();
    if (status.state() == FieldStatus.State.FAILED) {
      throw new IllegalStateException(status.toString());
    }
  }

  void awaitReady(Service service) {
    Client own = new Client(url(service));
    Waiting.until(own::isReady);
  }

  void kill(Service service) {
    requireNonNull(processes.get(service)).destroyForcibly().onExit().join();
  }

  void start(Service service) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            "deploy/image/start", service.label() + "-service/target/quarkus-app/quarkus-run.jar");
    builder
        .environment()
        .putAll(
            Map.of(
                "KAFKA_BOOTSTRAP_SERVERS", broker.address(),
                "QUARKUS_HTTP_PORT", String.valueOf(ports.get(service)),
                "WINDROW_CACHE_DIR", folder.resolve("cache").toString(),
                "WINDROW_PARTITIONS", String.valueOf(PARTITIONS),
                "WINDROW_JAVA_OPTS", "-Xmx" + heap));
    processes.put(
        service,
        builder
            .redirectErrorStream(true)
            .redirectOutput(
                ProcessBuilder.Redirect.appendTo(folder.resolve(service.label() + ".log").toFile()))
            .start());
  }

  /** The total of a class histogram, which collects first. */
  double liveMegabytes(Service service) throws IOException {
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
    return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) / 1e6;
  }

  private String url(Service service) {
    return "http://127.0.0.1:" + ports.get(service);
  }

  @Override
  public void close() {
    processes.keySet().forEach(this::kill);
    broker.close();
  }
}
