package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.windrow.cli.Client;
import org.windrow.model.ScratchFolder;
import org.windrow.model.access.Grant;
import org.windrow.model.access.Role;
import org.windrow.model.access.TokenFile;
import org.windrow.model.event.Service;
import org.windrow.testbroker.Ports;

/**
 * The services as docker-compose.yml runs them, each from its own jar, but as processes on
 * loopback.
 */
final class ServiceProcesses implements AutoCloseable {
  static final int PARTITIONS = 4;
  static final String TOKEN = TokenFile.newToken();

  /** One copy of a service. It keeps its port and its disk when it is started again. */
  final class Replica {
    final Service service;
    final int port;
    final Path disk;
    final Path log;
    private Process process;

    private Replica(Service service) throws IOException {
      this.service = service;
      port = Ports.reserve();
      disk = folder.resolve(service.label() + "-" + port);
      log = folder.resolve(service.label() + "-" + port + ".log");
    }

    void start() throws IOException {
      Map<String, String> environment = Deployment.environment(service);
      Map<String, String> local =
          Map.of(
              "KAFKA_BOOTSTRAP_SERVERS",
              broker,
              "QUARKUS_HTTP_HOST",
              "127.0.0.1",
              "QUARKUS_HTTP_PORT",
              String.valueOf(port),
              "WINDROW_CACHE_DIR",
              disk.toString(),
              "WINDROW_PARTITIONS",
              String.valueOf(PARTITIONS),
              "WINDROW_TOKENS_FILE",
              folder.resolve("tokens.json").toString());
      assertThat(environment).containsKeys(local.keySet().toArray(String[]::new));
      ProcessBuilder builder =
          new ProcessBuilder(
              Root.PATH.resolve("deploy/image/start").toString(),
              Root.PATH
                  .resolve(service.label() + "-service/target/quarkus-app/quarkus-run.jar")
                  .toString());
      Stream.of(
              environment,
              local,
              Map.of("WINDROW_JAVA_OPTS", "-Xmx384m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"),
              more)
          .forEach(builder.environment()::putAll);
      process =
          builder
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
              .start();
    }

    void awaitReady() {
      ProcessBuilder check = new ProcessBuilder(Root.PATH.resolve("deploy/image/ready").toString());
      check.environment().put("QUARKUS_HTTP_PORT", String.valueOf(port));
      await(service.label() + " being ready")
          .atMost(Duration.ofMinutes(3))
          .pollInterval(Duration.ofMillis(300))
          .until(
              () -> {
                assertThat(process.isAlive()).as(() -> Programs.text(log)).isTrue();
                return check.start().waitFor() == 0;
              });
    }

    String url() {
      return "http://127.0.0.1:" + port;
    }

    String metrics() {
      return Http.send("GET", url() + "/q/metrics", "").body();
    }

    void signal(String name) throws IOException {
      Programs.run("", "bash", "-c", "kill -" + name + " " + process.pid());
    }

    void kill() {
      process.destroyForcibly().onExit().join();
    }

    void stop() {
      process.destroy();
      process.onExit().join();
      replicas.remove(this);
    }

    void wipe() throws IOException {
      new ScratchFolder(disk).close();
    }
  }

  private final String broker;
  private final Path folder;
  private final Map<String, String> more;
  private final List<Replica> replicas = new CopyOnWriteArrayList<>();

  /** Starts one replica of each service, with {@code more} in its environment. */
  ServiceProcesses(String broker, Path folder, Map<String, String> more) throws IOException {
    this.broker = broker;
    this.folder = Files.createDirectories(folder);
    this.more = more;
    new TokenFile(
            List.of(
                new Grant(
                    "test",
                    Role.MANAGER,
                    List.of(Grant.ALL_FARMS),
                    Grant.hash(TOKEN),
                    null,
                    1000,
                    null)))
        .write(folder.resolve("tokens.json"));
    for (Service service : Service.values()) {
      add(service);
    }
  }

  Replica add(Service service) throws IOException {
    Replica replica = new Replica(service);
    replica.start();
    replicas.add(replica);
    return replica;
  }

  Replica of(Service service) {
    return replicas.stream()
        .filter(replica -> replica.service == service)
        .findFirst()
        .orElseThrow();
  }

  void awaitReady() {
    replicas.forEach(Replica::awaitReady);
  }

  Client client() {
    return new Client(of(Service.INGEST).url(), of(Service.DASHBOARD).url(), TOKEN);
  }

  @Override
  public void close() {
    replicas.forEach(Replica::kill);
  }
}
