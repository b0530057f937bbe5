package org.windrow.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real, persistent Kafka node inside this JVM, on loopback only. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int NODE = 1;

  private final KafkaRaftServer server;
  private final int port;

  /** Starts on the data in a folder, or formats it if it is new. */
  public EmbeddedBroker(Path directory, int port) throws IOException {
    this(directory, port, Uuid.randomUuid().toString(), Map.of());
  }

  /** As one node of a named cluster, or with any other settings of its own. */
  public EmbeddedBroker(Path directory, int port, String cluster, Map<String, String> overrides)
      throws IOException {
    this.port = port;
    String logs = Files.createDirectories(directory).toAbsolutePath().toString();
    Properties settings = settings(logs, port, freePort());
    settings.putAll(overrides);
    if (!Files.exists(directory.resolve("meta.properties"))) {
      format(logs, cluster, Integer.parseInt(settings.getProperty("node.id")));
    }
    server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
    server.startup();
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public String address() {
    return HOST + ":" + port;
  }

  private static void format(String logs, String cluster, int node) throws IOException {
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(node)
          .setClusterId(cluster)
          .setDirectories(List.of(logs))
          .setMetadataLogDirectory(logs)
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw new IOException("cannot format " + logs + ": " + e.getMessage(), e);
    }
  }

  private static Properties settings(String logs, int port, int controllerPort) {
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", String.valueOf(NODE));
    settings.put("log.dirs", logs);
    settings.put(
        "listeners",
        "PLAINTEXT://" + HOST + ":" + port + ",CONTROLLER://" + HOST + ":" + controllerPort);
    settings.put("advertised.listeners", "PLAINTEXT://" + HOST + ":" + port);
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("controller.quorum.voters", NODE + "@" + HOST + ":" + controllerPort);
    settings.put("auto.create.topics.enable", "false");
    for (String key :
        List.of(
            "offsets.topic.replication.factor",
            "offsets.topic.num.partitions",
            "transaction.state.log.replication.factor",
            "transaction.state.log.min.isr",
            "transaction.state.log.num.partitions")) {
      settings.put(key, "1");
    }
    settings.put("group.initial.rebalance.delay.ms", "0");
    // A laptop's stack may rest from one harvest to the next.
    settings.put("offsets.retention.minutes", String.valueOf(Duration.ofDays(3650).toMinutes()));
    // The default takes 128 MB of the heap that the services share.
    settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(8 << 20));
    settings.put("log.cleaner.backoff.ms", "3000");
    // After a crash the node cannot register again until its old session has run out.
    settings.put("broker.heartbeat.interval.ms", "500");
    return settings;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
