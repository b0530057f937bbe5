package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.windrow.cli.Client;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.system.ServiceProcesses.Replica;
import org.windrow.testbroker.BrokerCluster;
import org.windrow.testbroker.TestBroker;

/**
 * Fields stream into separate processes, while those are restarted, scaled, killed, frozen and fed
 * rubbish. -Dwindrow.faultRounds=N runs the long version, on three brokers, and
 * -Dwindrow.faultSeed=N changes it.
 */
@Tag("slow")
class FaultTest {
  private static final boolean LONG = Integer.getInteger("windrow.faultRounds") != null;
  private static final int ROUNDS = Integer.getInteger("windrow.faultRounds", 1);
  private static final int FIELDS = LONG ? 50 : 9;
  private static final int KINDS = LONG ? 5 : 3;
  private static final int READINGS = 400 * ROUNDS;
  private static final int BATCH = 10;
  private static final Duration PAST_THE_SESSION = Duration.ofSeconds(13);
  private static final List<Service> COMPUTING =
      List.of(Service.CLEANING, Service.GEOSTAT, Service.ZONING, Service.TRIAL_ANALYSIS);
  private static final Path LOGS = Root.PATH.resolve("deploy/local/system-tests/target/faults");

  private interface Fault {
    void strike() throws Exception;
  }

  private final Random random = new Random(Long.getLong("windrow.faultSeed", 1));
  private final List<SimulatedField> kinds =
      IntStream.range(0, KINDS)
          .mapToObj(seed -> new SimulatedField(StripTrial.Settings.typical(READINGS, seed)))
          .toList();
  private final List<List<String>> readings =
      kinds.stream().map(SimulatedField::liveReadings).toList();
  private BrokerCluster brokers;
  private String address;
  private Gateways gateways;
  private ServiceProcesses services;
  private Cluster cluster;
  private Admin admin;

  /** How many of each field's readings may be sent so far. */
  private volatile int released;

  @Test
  @Timeout(value = 6, unit = TimeUnit.HOURS)
  void nothingIsLostOrSeenHalfOrOutOfOrder() throws Exception {
    new ScratchFolder(LOGS).close();
    ExecutorService machines = Executors.newFixedThreadPool(KINDS);
    try (BrokerCluster nodes = LONG ? new BrokerCluster(LOGS.resolve("kafka")) : null;
        TestBroker single = LONG ? null : new TestBroker(LOGS.resolve("kafka"));
        Gateways ways = new Gateways(address(nodes, single), LOGS.resolve("mqtt"));
        ServiceProcesses processes =
            new ServiceProcesses(address(nodes, single), LOGS, settings(ways));
        Admin kafka = Admin.create(Map.of("bootstrap.servers", address(nodes, single)))) {
      brokers = nodes;
      address = address(nodes, single);
      gateways = ways;
      services = processes;
      admin = kafka;
      services.awaitReady();
      cluster = Cluster.existing(Map.of("bootstrap.servers", address));
      for (int field = 0; field < FIELDS; field++) {
        services.client().describe(description("field-" + field));
      }
      List<Future<?>> streams =
          IntStream.range(0, KINDS)
              .<Future<?>>mapToObj(kind -> machines.submit(() -> stream(kind)))
              .toList();
      released = READINGS / 2;
      List<Fault> faults =
          IntStream.range(0, ROUNDS).boxed().flatMap(round -> faults().stream()).toList();
      try (SteadyLoad load = new SteadyLoad(gateways, services, cluster)) {
        Scaling.upAndDown(
            services,
            LONG
                ? List.of(Service.INGEST, Service.CLEANING, Service.DASHBOARD)
                : List.of(Service.CLEANING),
            LONG ? 3 : 1);
        if (LONG) {
          Scaling.upAndDown(
              services, List.of(Service.GEOSTAT, Service.ZONING, Service.TRIAL_ANALYSIS), 3);
        } else {
          load.stop();
        }
        for (int i = 0; i < faults.size(); i++) {
          released = READINGS / 2 + READINGS / 2 * (i + 1) / faults.size();
          faults.get(i).strike();
        }
        services.awaitReady();
        System.out.println(load.finish() + " steady readings came through, each once");
      }
      for (Future<?> stream : streams) {
        stream.get(3, TimeUnit.MINUTES);
      }
      compareWithAnUndisturbedRun();
      if (LONG) {
        Topics.awaitDone(services.client(), "vast", 400);
        assertThat(
                services
                    .client()
                    .status("vast")
                    .orElseThrow()
                    .results()
                    .get("layers/yield/surface")
                    .error())
            .contains("memory");
      }
      ResultHistory.check(cluster);
    } finally {
      machines.shutdownNow();
      if (cluster != null) {
        cluster.close();
      }
    }
  }

  private static String address(BrokerCluster nodes, TestBroker single) {
    return LONG ? nodes.address() : single.address();
  }

  private static Map<String, String> settings(Gateways gateways) {
    Map<String, String> settings = new HashMap<>(gateways.settings());
    // Twenty JVMs share the cores, so a restart is slow.
    settings.putAll(
        Map.of(
            "WINDROW_REPLICATION",
            LONG ? "3" : "1",
            "KAFKA_TRANSACTION_TIMEOUT_MS",
            "15000",
            "WINDROW_HANDOVER_DELAY",
            LONG ? "PT90S" : "PT40S",
            "WINDROW_INDEX_EVERY",
            "PT10S"));
    return settings;
  }

  private static FieldDescription description(String id) {
    return DescriptionReader.read(
        """
        layers: [{id: yield, mapping: {variogram: {model: exponential, fit: wls}}, autocorrelation: {permutations: 19}}]
        zoning: {classes: [2]}
        trials: [{id: t, rate: nitrogen, lmm: {trend: none, covariance: {partialSill: 0.5, range: 50, nugget: 0.2}}}]
        """
            .getBytes(UTF_8),
        id);
  }

  private void stream(int kind) {
    for (int from = 0; from < READINGS; ) {
      int start = from;
      await().forever().until(() -> released > start);
      int to = from == 0 ? READINGS / 2 : Math.min(READINGS, from + BATCH);
      gateways.send(
          List.of(Gateways.Way.values()).get(kind % Gateways.Way.values().length),
          services,
          IntStream.iterate(kind, field -> field < FIELDS, field -> field + KINDS)
              .boxed()
              .collect(
                  Collectors.toMap(
                      field -> "field-" + field, field -> readings.get(kind).subList(start, to))));
      from = to;
    }
  }

  /** Later services are killed first, while the earlier ones still give them work to publish. */
  private List<Fault> faults() {
    List<Fault> others =
        new ArrayList<>(List.of(this::freezeAReplica, this::wipeADisk, this::sendRubbish));

    if (LONG) {
      others.add(this::killABroker);
      others.add(this::sendAFieldTooLargeToCompute);
      Collections.shuffle(others, random);
    }
    List<Fault> all = new ArrayList<>(List.of(services::awaitReady));

    Stream.of(
            Service.TRIAL_ANALYSIS,
            Service.ZONING,
            Service.GEOSTAT,
            Service.CLEANING,
            Service.INGEST)
        .forEach(service -> all.add(() -> killWhilePublishing(services.of(service))));
    all.add(() -> restart(services.of(Service.DASHBOARD)));
    all.addAll(others);
    return all;
  }

  private static void restart(Replica replica) throws IOException {
    replica.kill();
    replica.start();
  }

  private void killWhilePublishing(Replica replica) throws IOException {
    freezeWhilePublishing(replica);
    restart(replica);
  }

  /** Leaves the process stopped, with a transaction that Kafka has seen begin and not end. */
  private void freezeWhilePublishing(Replica replica) {
    AtomicInteger polls = new AtomicInteger();
    await(replica.service.label() + " publishing")
        .atMost(Duration.ofMinutes(3))
        .pollInterval(Duration.ofMillis(5))
        .ignoreException(InputException.class)
        .until(
            () -> {
              if (polls.getAndIncrement() % 100 == 0) {
                giveEveryServiceWork();
              }
              if (isPublishing(replica)) {
                replica.signal("STOP");
                Thread.sleep(200);
                if (isPublishing(replica)) {
                  return true;
                }
                replica.signal("CONT");
              }
              return false;
            });
  }

  private boolean isPublishing(Replica replica) throws InterruptedException {
    try {
      return admin
          .listTransactions(
              new ListTransactionsOptions()
                  .filterStates(List.of(TransactionState.ONGOING))
                  .timeoutMs(2000))
          .all()
          .get()
          .stream()
          .anyMatch(
              open -> open.transactionalId().startsWith("windrow-" + replica.service.label()));
    } catch (ExecutionException aBrokerIsAway) {
      return false;
    }
  }

  /** A new upload goes through every stage, even when the streams have nothing new. */
  private void giveEveryServiceWork() throws IOException {
    Path file =
        new SimulatedField(StripTrial.Settings.typical(READINGS, random.nextInt()))
            .write(LOGS.resolve("upload"), "upload")
            .resolveSibling("yield.csv");
    services.client().describe(description("upload"));
    services.client().upload("upload", "layers/yield", file);
  }

  private void killABroker() throws Exception {
    int node = random.nextInt(BrokerCluster.NODES);
    await()
        .atMost(Duration.ofMinutes(2))
        .ignoreExceptions()
        .until(
            () ->
                admin
                    .describeTopics(admin.listTopics().names().get())
                    .allTopicNames()
                    .get()
                    .values()
                    .stream()
                    .flatMap(topic -> topic.partitions().stream())
                    .allMatch(partition -> partition.isr().size() == BrokerCluster.NODES));
    brokers.kill(node);
    Thread.sleep(PAST_THE_SESSION.toMillis());
    brokers.start(node);
  }

  /**
   * A second replica takes over, so the one that wakes holds results that are no longer its to
   * publish.
   */
  private void freezeAReplica() throws Exception {
    Replica frozen = services.of(COMPUTING.get(random.nextInt(COMPUTING.size())));
    frozen.awaitReady();
    freezeWhilePublishing(frozen);
    Replica heir = services.add(frozen.service);
    Thread.sleep(PAST_THE_SESSION.toMillis());
    heir.awaitReady();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> heir.partitions() == ServiceProcesses.PARTITIONS);
    frozen.signal("CONT");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> heir.partitions() == ServiceProcesses.PARTITIONS / 2);
    heir.stop();
  }

  private void wipeADisk() throws IOException {
    Replica replica =
        services.of(List.of(Service.values()).get(random.nextInt(Service.values().length)));
    replica.kill();
    replica.wipe();
    replica.start();
  }

  private void sendRubbish() throws IOException {
    // Compressed, 30 MB pass the broker's limit.
    byte[] oversized = ("{\"text\":\"" + "a".repeat(30 << 20) + "\"}").getBytes(UTF_8);
    try (var gateway =
        new org.apache.kafka.clients.producer.KafkaProducer<>(
            Map.<String, Object>of(
                "bootstrap.servers",
                address,
                "compression.type",
                "zstd",
                "max.request.size",
                64 << 20,
                "buffer.memory",
                64 << 20),
            new org.apache.kafka.common.serialization.StringSerializer(),
            new org.apache.kafka.common.serialization.ByteArraySerializer())) {
      for (Topic topic : Topic.values()) {
        byte[] noise = new byte[1 + random.nextInt(500)];
        random.nextBytes(noise);
        for (byte[] value : List.of(noise, "{\"half\": [".getBytes(UTF_8), oversized)) {
          String field = "field-" + random.nextInt(FIELDS);
          assertThat(
                  gateway.send(
                      new ProducerRecord<>(
                          topic.kafkaName(),
                          cluster.partitionOf(field),
                          topic == Topic.READINGS_RAW ? field : field + "/rubbish",
                          value)))
              .succeedsWithin(Duration.ofMinutes(2));
        }
      }
    }
  }

  private void sendAFieldTooLargeToCompute() {
    await()
        .atMost(Duration.ofMinutes(2))
        .ignoreException(InputException.class)
        .until(
            () -> {
              services
                  .client()
                  .describe(
                      DescriptionReader.read(
                          "cellSize: 0.055\nlayers: [{id: yield}]".getBytes(UTF_8), "vast"));
              return services
                      .client()
                      .append(
                          "vast",
                          "yield",
                          new SimulatedField(StripTrial.Settings.typical(400, 0)).liveReadings())
                      .records()
                  > 0;
            });
  }

  private void compareWithAnUndisturbedRun() throws IOException {
    Client calm = SharedStack.client();
    for (int kind = 0; kind < KINDS; kind++) {
      calm.describe(description("calm-" + kind));
      calm.append("calm-" + kind, "yield", readings.get(kind));
    }
    for (int field = 0; field < FIELDS; field++) {
      String id = "field-" + field;
      FieldStatus expected = Topics.awaitDone(calm, "calm-" + field % KINDS, READINGS);
      assertThat(expected.state()).isEqualTo(FieldStatus.State.DONE);
      Topics.awaitDone(services.client(), id, READINGS);
      await()
          .atMost(Duration.ofMinutes(1))
          .pollDelay(Duration.ZERO)
          .untilAsserted(
              () ->
                  assertThat(Topics.revisions(services.client().status(id).orElseThrow()))
                      .as(id)
                      .isEqualTo(Topics.revisions(expected)));
      assertThat(services.client().result(id, "layers/yield/points.csv").orElseThrow())
          .isEqualTo(calm.result(expected.field(), "layers/yield/points.csv").orElseThrow());
    }
  }
}
