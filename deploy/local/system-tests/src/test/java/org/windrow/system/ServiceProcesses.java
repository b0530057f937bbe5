package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.windrow.cli.Client;
import org.windrow.model.access.Grant;
import org.windrow.model.access.Role;
import org.windrow.model.access.TokenFile;
import org.windrow.model.event.Service;
import org.windrow.model.runtime.ScratchFolder;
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

    /** The checkout whose jar the next start runs. */
    Path release;

    private Replica(Service service, Path release) throws IOException {
      this.release = release;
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
              release
                  .resolve(service.label() + "-service/target/quarkus-app/quarkus-run.jar")
                  .toString());
      Stream.of(
              environment,
              local,
              Map.of(
                  "WINDROW_JAVA_OPTS",
                  "-Xmx384m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
                      + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote"),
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

    /** By SIGTERM. */
    void terminate() {
      process.destroy();
      process.onExit().join();
    }

    void stop() {
      replicas.remove(this);
      terminate();
    }

    int partitions() {
      return Pattern.compile("windrow_partitions\\{.*} (\\d+)")
          .matcher(metrics())
          .results()
          .mapToInt(match -> Integer.parseInt(match.group(1)))
          .sum();
    }

    void wipe() throws IOException {
      new ScratchFolder(disk).close();
    }
  }

  private final String broker;
  private final Path folder;
  private final Map<String, String> more;
  private final Map<List<String>, Client> clients = new ConcurrentHashMap<>();
  private final List<Replica> replicas = new CopyOnWriteArrayList<>();

  /** Starts one replica of each service, with {@code more} in its environment. */
  ServiceProcesses(String broker, Path folder, Map<String, String> more) throws IOException {
    this(broker, folder, more, Root.PATH);
  }

  ServiceProcesses(String broker, Path folder, Map<String, String> more, Path release)
      throws IOException {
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
      add(service, release);
    }
  }

  Replica add(Service service) throws IOException {
    return add(service, Root.PATH);
  }

  Replica add(Service service, Path release) throws IOException {
    Replica replica = new Replica(service, release);
    replica.start();
    replicas.add(replica);
    return replica;
  }

  List<Replica> all(Service service) {
    return replicas.stream().filter(replica -> replica.service == service).toList();
  }

  Replica of(Service service) {
    return all(service).get(0);
  }

  void awaitReady() {
    replicas.forEach(Replica::awaitReady);
  }

  Client client() {
    return client(of(Service.INGEST));
  }

  Client client(Replica ingest) {
    return clients.computeIfAbsent(
        List.of(ingest.url(), of(Service.DASHBOARD).url()),
        urls -> new Client(urls.get(0), urls.get(1), TOKEN));
  }

  @Override
  public void close() {
    replicas.forEach(Replica::kill);
  }
}
