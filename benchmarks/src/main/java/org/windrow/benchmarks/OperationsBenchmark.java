package org.windrow.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;
import org.windrow.cli.Client;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.runtime.ScratchFolder;

/**
 * What restarts, deletions and scale steps cost as history grows, and how two dashboards share it.
 */
final class OperationsBenchmark {
  private static final int READINGS = 1000;

  /** Long enough for quiet layers to be archived and then indexed. */
  private static final Duration REST = Duration.ofSeconds(65);

  private static final Duration STEP = Duration.ofSeconds(30);

  private final Fleet fleet;
  private final Cluster cluster;
  private final Admin admin;

  private OperationsBenchmark(Fleet fleet, Cluster cluster, Admin admin) {
    this.fleet = fleet;
    this.cluster = cluster;
    this.admin = admin;
  }

  private interface Run {
    void on(OperationsBenchmark benchmark) throws IOException;
  }

  static void history(int fields, Path scratch) throws IOException {
    run(
        scratch,
        benchmark -> {
          benchmark.store(0, fields / 10);
          benchmark.deleteAndRestart(fields / 10);
          benchmark.store(fields / 10, fields);
          benchmark.deleteAndRestart(fields);
          benchmark.shareDashboards(fields);
        });
  }

  static void handover(int fields, Path scratch) throws IOException {
    run(
        scratch,
        benchmark -> {
          benchmark.store(0, fields);
          benchmark.scaleCleaning();
        });
  }

  private static void run(Path scratch, Run run) throws IOException {
    try (Fleet fleet = Fleet.forCleaning(scratch, Map.of());
        Cluster cluster = Cluster.existing(fleet.kafka());
        Admin admin = Admin.create(fleet.kafka())) {
      run.on(new OperationsBenchmark(fleet, cluster, admin));
    }
  }

  private static String id(int number) {
    return "farm" + number % 50 + ".field-" + number;
  }

  private void store(int from, int to) {
    List<String> readings = Fleet.readings(READINGS, 1);
    IntStream.range(from, to)
        .parallel()
        .forEach(
            number -> {
              fleet.describePlain(id(number));
              fleet.client().append(id(number), "yield", readings);
            });
    IntStream.range(from, to).forEach(number -> fleet.awaitResults(id(number), READINGS));
    Threads.pause(REST);
  }

  private void deleteAndRestart(int fields) throws IOException {
    try (TopicReader reader = new TopicReader(cluster)) {
      Map<TopicPartition, Long> ends = reader.ends(cluster.partitions(Topic.READINGS_RAW));
      long started = System.nanoTime();
      fleet.client().delete(id(fields - 1));
      Waiting.until(
          () ->
              fleet.client().status(id(fields - 1)).isEmpty()
                  && reader.starts(ends.keySet()).entrySet().stream()
                      .allMatch(
                          start -> start.getValue() >= ends.getOrDefault(start.getKey(), 0L)));
      System.out.printf(
          "%,d fields: a deletion has cut every raw log after %.1f s%n",
          fields, Waiting.since(started));
    }
    for (Service service : List.of(Service.CLEANING, Service.DASHBOARD)) {
      Fleet.Replica replica = fleet.of(service);
      replica.stop();
      double onItsDisk = start(replica);
      Threads.pause(Duration.ofSeconds(service == Service.CLEANING ? 35 : 5));
      replica.stop();
      new ScratchFolder(replica.disk).close();
      System.out.printf(
          "  %s is ready after %.1f s on its disk, and %.1f s on an empty one%n",
          service.label(), onItsDisk, start(replica));
      Threads.pause(Duration.ofSeconds(5));
    }
  }

  private static double start(Fleet.Replica replica) throws IOException {
    long started = System.nanoTime();
    replica.start();
    replica.awaitReady();
    return Waiting.since(started);
  }

  private void scaleCleaning() throws IOException {
    try (ScreeningProbe probe = new ScreeningProbe(fleet, cluster)) {
      Threads.pause(Duration.ofSeconds(10));
      probe.longest();
      Map<Integer, String> owners = owners();
      Fleet.Replica second = fleet.add(Service.CLEANING);
      Fleet.Replica third = fleet.add(Service.CLEANING);
      second.awaitReady();
      third.awaitReady();
      owners = report("1 to 3", probe, owners);
      third.stop();
      owners = report("3 to 2", probe, owners);
      second.stop();
      report("2 to 1", probe, owners);
    }
  }

  private Map<Integer, String> report(
      String step, ScreeningProbe probe, Map<Integer, String> before) {
    Threads.pause(STEP);
    Map<Integer, Double> delays = probe.longest();
    Map<Integer, String> after = owners();
    Map<Boolean, DoubleSummaryStatistics> byKept =
        delays.entrySet().stream()
            .collect(
                Collectors.partitioningBy(
                    each -> Objects.equals(before.get(each.getKey()), after.get(each.getKey())),
                    Collectors.summarizingDouble(Map.Entry::getValue)));
    DoubleSummaryStatistics kept = requireNonNull(byKept.get(true));
    DoubleSummaryStatistics moved = requireNonNull(byKept.get(false));
    System.out.printf(
        "Cleaning from %s: screening took at most %.1f s on %d kept partitions, and %.1f s on %d"
            + " moved ones%n",
        step, kept.getMax(), kept.getCount(), moved.getMax(), moved.getCount());
    return after;
  }

  private Map<Integer, String> owners() {
    Map<Integer, String> owners = new HashMap<>();
    var groups = admin.describeConsumerGroups(List.of("windrow-cleaning")).all();
    for (var group : groups.toCompletionStage().toCompletableFuture().join().values()) {
      for (var member : group.members()) {
        for (TopicPartition partition : member.assignment().topicPartitions()) {
          owners.put(partition.partition(), member.consumerId());
        }
      }
    }
    return owners;
  }

  /** Each is asked for every field first, so that it holds all that it would keep. */
  private void shareDashboards(int fields) throws IOException {
    Fleet.Replica first = fleet.of(Service.DASHBOARD);
    fetchAll(first, fields);
    double alone = megabytes(first);
    Fleet.Replica second = fleet.add(Service.DASHBOARD);
    second.awaitReady();
    Threads.pause(STEP);
    fetchAll(second, fields);
    fetchAll(first, fields);
    System.out.printf(
        "One dashboard held %.0f MB; two hold %.0f and %.0f MB%n",
        alone, megabytes(first), megabytes(second));
  }

  private static void fetchAll(Fleet.Replica dashboard, int fields) {
    Client client = new Client(dashboard.url());
    long started = System.nanoTime();
    IntStream.range(0, fields)
        .forEach(number -> client.result(id(number), "layers/yield/points.csv?format=chunks"));
    System.out.printf(
        "  A field's points took %.0f ms to fetch%n", Waiting.since(started) * 1000 / fields);
    Threads.pause(Duration.ofSeconds(15));
  }

  private static double megabytes(Fleet.Replica replica) throws IOException {
    try (Stream<Path> files = Files.walk(replica.disk)) {
      return files
              .filter(file -> String.valueOf(file.getFileName()).startsWith("cache.db"))
              .mapToLong(file -> file.toFile().length())
              .sum()
          / 1e6;
    }
  }
}
