package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.json.Json;
import org.windrow.model.result.CleaningSummary;

/**
 * Machines that send without pause, by every way and to every partition, and count what was
 * acknowledged.
 */
final class SteadyLoad implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofSeconds(1);
  private static final Instant START = Instant.parse("2025-10-14T15:00:00Z");

  private final ServiceProcesses services;
  private final Map<String, Integer> acknowledged = new ConcurrentHashMap<>();
  private final ExecutorService machines = Executors.newCachedThreadPool();
  private final List<Future<?>> streams = new ArrayList<>();
  private volatile boolean sending = true;

  SteadyLoad(Gateways gateways, ServiceProcesses services, Cluster cluster) {
    this.services = services;
    for (Gateways.Way way : Gateways.Way.values()) {
      List<String> fields =
          IntStream.range(0, ServiceProcesses.PARTITIONS)
              .mapToObj(
                  partition ->
                      IntStream.iterate(0, n -> n + 1)
                          .mapToObj(n -> way + "-" + n)
                          .filter(id -> cluster.partitionOf(id) == partition)
                          .findFirst()
                          .orElseThrow())
              .toList();
      fields.forEach(
          field ->
              services
                  .client()
                  .describe(
                      DescriptionReader.read(
                          "layers: [{id: yield, cleaning: {preset: none}, mapping: {method: none}}]"
                              .getBytes(UTF_8),
                          field)));
      streams.add(
          machines.submit(
              () -> {
                for (int n = 0; sending; n++) {
                  List<String> reading =
                      List.of(
                          "{\"machine\":\"A\",\"time\":\""
                              + START.plusSeconds(n)
                              + "\",\"lon\":"
                              + (-93.6 + n % 50 * 3e-5)
                              + ",\"lat\":"
                              + (42 + Math.floorDiv(n, 50) * 8e-5)
                              + ",\"value\":9}");
                  gateways.send(
                      way,
                      services,
                      fields.stream().collect(Collectors.toMap(field -> field, field -> reading)));
                  fields.forEach(field -> acknowledged.merge(field, 1, Integer::sum));
                  Threads.pause(INTERVAL);
                }
              }));
    }
  }

  void stop() {
    sending = false;
  }

  /**
   * Stops sending, and returns how many readings there were once each is in its field's result,
   * exactly once.
   */
  int finish() throws Exception {
    stop();
    for (Future<?> stream : streams) {
      stream.get(3, TimeUnit.MINUTES);
    }
    acknowledged.forEach(
        (field, count) ->
            await()
                .atMost(Duration.ofMinutes(6))
                .pollDelay(Duration.ZERO)
                .untilAsserted(
                    () ->
                        assertThat(
                                services
                                    .client()
                                    .result(field, "layers/yield/cleaning.json")
                                    .map(json -> Json.read(json, CleaningSummary.class).read()))
                            .as(field)
                            .contains(count)));
    return acknowledged.values().stream().mapToInt(count -> count).sum();
  }

  @Override
  public void close() {
    stop();
    machines.shutdownNow();
  }
}
