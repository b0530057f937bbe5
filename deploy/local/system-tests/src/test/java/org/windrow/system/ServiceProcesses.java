package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.model.event.Service;

/** The six services, each from its own jar in its own process. */
final class ServiceProcesses implements AutoCloseable {
  private final String broker;
  private final Path folder;
  private final Map<Service, Process> processes = new EnumMap<>(Service.class);
  private final Map<Service, Integer> ports = new EnumMap<>(Service.class);

  ServiceProcesses(String broker, Path folder) {
    this.broker = broker;
    this.folder = folder;
  }

  void start(Service service, String cacheName) throws IOException {
    ports.put(service, LocalStack.freePort());
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx384m",
            "-XX:TieredStopAtLevel=1",
            "-jar",
            Root.PATH
                .resolve(service.label() + "-service/target/quarkus-app/quarkus-run.jar")
                .toString());
    builder
        .environment()
        .putAll(
            Map.of(
                "KAFKA_BOOTSTRAP_SERVERS",
                broker,
                "QUARKUS_HTTP_PORT",
                ports.get(service).toString(),
                "WINDROW_CACHE_DIR",
                folder.resolve(cacheName).toString(),
                "WINDROW_PARTITIONS",
                "3"));
    processes.put(
        service, builder.redirectErrorStream(true).redirectOutput(log(service).toFile()).start());
  }

  void awaitReady() {

    processes.forEach(
        (service, process) ->
            await()
                .atMost(Duration.ofMinutes(3))
                .until(
                    () -> {
                      assertThat(process.isAlive()).as(Files.readString(log(service))).isTrue();
                      return new Client(url(service)).isReady();
                    }));
  }

  String url(Service service) {
    return "http://127.0.0.1:" + ports.get(service);
  }

  Path log(Service service) {
    return folder.resolve(service.label() + ".log");
  }

  void kill(Service service) {
    processes.remove(service).destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    List.copyOf(processes.keySet()).forEach(this::kill);
  }
}
