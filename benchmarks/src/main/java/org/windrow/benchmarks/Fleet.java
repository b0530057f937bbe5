package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.windrow.benchmarks.commands.Launcher;
import org.windrow.broker.EmbeddedBroker;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.model.event.Service;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;

/** Services as separate processes, on a broker in this one. */
final class Fleet implements AutoCloseable {
  static final int PARTITIONS = 12;

  /** One process, which keeps its port and its disk. */
  final class Replica {
    final Service service;
    final Path disk;
    private final int port;
    private Process process;

    private Replica(Service service) throws IOException {
      this.service = service;
      port = LocalStack.freePort();
      disk = folder.resolve(service.label() + "-" + port);
      process = launch();
    }

    private Process launch() throws IOException {
      Path start = Launcher.ROOT.resolve("deploy/image/start");
      Path app = Launcher.ROOT.resolve(service.label() + "-service/target/quarkus-app");
      ProcessBuilder builder = new ProcessBuilder(start.toString(), app + "/quarkus-run.jar");
      Map<String, String> environment = builder.environment();
      environment.put("KAFKA_BOOTSTRAP_SERVERS", broker.address());
      environment.put("QUARKUS_HTTP_PORT", String.valueOf(port));
      environment.put("WINDROW_CACHE_DIR", disk.toString());
      environment.put("WINDROW_PARTITIONS", String.valueOf(PARTITIONS));
      environment.put("WINDROW_JAVA_OPTS", "-Xmx" + heap);
      environment.putAll(settings);
      Redirect log = Redirect.appendTo(folder.resolve(service.label() + ".log").toFile());
      return builder.redirectErrorStream(true).redirectOutput(log).start();
    }

    void start() throws IOException {
      process = launch();
    }

    void awaitReady() {
      Waiting.until(new Client(url())::isReady);
    }

    void kill() {
      process.destroyForcibly().onExit().join();
    }

    /** By SIGTERM. */
    void stop() {
      process.destroy();
      process.onExit().join();
    }

    String url() {
      return "http://127.0.0.1:" + port;
    }

    /** The total of a class histogram, which collects first. */
    double liveMegabytes() throws IOException {
      Process jcmd =
          new ProcessBuilder("jcmd", String.valueOf(process.pid()), "GC.class_histogram").start();
      String histogram = new String(jcmd.getInputStream().readAllBytes(), UTF_8).strip();
      return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) / 1e6;
    }
  }

  private final Path folder;
  private final String heap;
  private final Map<String, String> settings;
  private final EmbeddedBroker broker;
  private final List<Replica> replicas = new ArrayList<>();
  private final Client client;

  Fleet(Path scratch, String heap) throws IOException {
    this(scratch, heap, List.of(Service.values()), Map.of());
  }

  /** Only the services that take in and clean a layer. */
  static Fleet forCleaning(Path scratch, Map<String, String> settings) throws IOException {
    return new Fleet(
        scratch, "512m", List.of(Service.INGEST, Service.CLEANING, Service.DASHBOARD), settings);
  }

  private Fleet(Path scratch, String heap, List<Service> services, Map<String, String> settings)
      throws IOException {
    folder = scratch.resolve("fleet");
    this.heap = heap;
    this.settings = settings;
    new ScratchFolder(folder).close();
    broker = new EmbeddedBroker(folder.resolve("kafka"), LocalStack.freePort());
    for (Service service : services) {
      add(service);
    }
    client = new Client(of(Service.INGEST).url(), of(Service.DASHBOARD).url());
    replicas.forEach(Replica::awaitReady);
  }

  Replica add(Service service) throws IOException {
    Replica replica = new Replica(service);
    replicas.add(replica);
    return replica;
  }

  /** The first that was started. */
  Replica of(Service service) {
    return replicas.stream()
        .filter(replica -> replica.service == service)
        .findFirst()
        .orElseThrow();
  }

  Client client() {
    return client;
  }

  Map<String, Object> kafka() {
    return Map.of("bootstrap.servers", broker.address());
  }

  /** The field is to be cleaned, mapped and zoned, and its trial analysed by the mixed model. */
  void describe(String id) {
    client.describe(
        DescriptionReader.read(
            "layers: [{id: yield}]\ntrials: [{id: t, rate: nitrogen, lmm: {trend: none, covariance: {model: exponential}}}]"
                .getBytes(UTF_8),
            id));
  }

  /** The field is only to be read, so that many can be stored soon. */
  void describePlain(String id) {
    client.describe(
        DescriptionReader.read(
            "layers: [{id: yield, cleaning: {preset: none}, mapping: {method: none}}]"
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

  @Override
  public void close() {
    replicas.forEach(Replica::kill);
    broker.close();
  }
}
