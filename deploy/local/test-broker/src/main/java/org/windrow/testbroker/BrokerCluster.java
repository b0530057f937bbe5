package org.windrow.testbroker;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.broker.EmbeddedBroker;

/** Three Kafka nodes on loopback, each in a process that a test can kill. */
public final class BrokerCluster implements AutoCloseable {
  public static final int NODES = 3;

  private final Path folder;
  private final List<Integer> ports = new ArrayList<>();
  private final List<Integer> controllerPorts = new ArrayList<>();
  private final Map<Integer, Process> processes = new HashMap<>();

  public BrokerCluster(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    for (int node = 0; node < NODES; node++) {
      ports.add(Ports.reserve());
      controllerPorts.add(Ports.reserve());
    }
    for (int node = 0; node < NODES; node++) {
      start(node);
    }
  }

  public String address() {
    return ports.stream().map(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
  }

  public void start(int node) throws IOException {
    processes.put(
        node,
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:-BytecodeVerificationRemote",
                "-cp",
                System.getProperty("java.class.path"),
                Node.class.getName(),
                folder.resolve("node-" + node).toString(),
                String.valueOf(ports.get(node)),
                "node.id=" + node,
                "listeners=PLAINTEXT://127.0.0.1:"
                    + ports.get(node)
                    + ",CONTROLLER://127.0.0.1:"
                    + controllerPorts.get(node),
                "controller.quorum.voters="
                    + IntStream.range(0, NODES)
                        .mapToObj(other -> other + "@127.0.0.1:" + controllerPorts.get(other))
                        .collect(Collectors.joining(",")),
                "offsets.topic.replication.factor=3",
                "transaction.state.log.replication.factor=3",
                "transaction.state.log.min.isr=2",
                "offsets.topic.num.partitions=3",
                "transaction.state.log.num.partitions=3",
                "transaction.abort.timed.out.transaction.cleanup.interval.ms=1000")
            .redirectErrorStream(true)
            .redirectOutput(
                ProcessBuilder.Redirect.appendTo(folder.resolve("node-" + node + ".log").toFile()))
            .start());
  }

  public void kill(int node) {
    requireNonNull(processes.remove(node)).destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    List.copyOf(processes.keySet()).forEach(this::kill);
  }

  /** Runs one node, from its folder, its port and its settings, until the test's JVM has gone. */
  public static final class Node {
    private Node() {}

    public static void main(String[] arguments) throws IOException {
      java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.WARNING);
      try (EmbeddedBroker broker =
          new EmbeddedBroker(
              Path.of(arguments[0]),
              Integer.parseInt(arguments[1]),
              "windrow-test-cluster-0",
              Arrays.stream(arguments)
                  .skip(2)
                  .map(setting -> setting.split("=", 2))
                  .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])))) {
        System.out.println("Serving " + broker.address());
        System.in.transferTo(OutputStream.nullOutputStream());
        Runtime.getRuntime().halt(0);
      }
    }
  }
}
