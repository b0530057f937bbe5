package org.windrow.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.job.Task;
import org.windrow.testbroker.TestBroker;

/** The two gauges on which replicas are added. */
@Tag("slow")
class BacklogTest implements Stage {
  private static final int RECORDS = 3000;
  private static final int FIELDS = 5;

  private final CompletableFuture<Void> mayScreen = new CompletableFuture<>();
  private final CompletableFuture<Void> mayCompute = new CompletableFuture<>();
  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();

  @Override
  public Document compute(Task task, Inputs inputs) {
    mayCompute.join();
    return Document.of(Map.of());
  }

  @Override
  public Optional<Table> screen(Task task, List<LiveReading> readings) {
    mayScreen.join();
    return Optional.empty();
  }

  private double backlog(String of) {
    return meters.get("windrow.backlog." + of).gauge().value();
  }

  @Test
  void countsUnreadRecordsOnceAndFieldsUntilTheyAreComputed(@TempDir Path folder)
      throws IOException {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(1));
    Metrics.globalRegistry.clear();
    Metrics.addRegistry(meters);
    try (TestBroker broker = new TestBroker(folder.resolve("kafka"));
        Cluster cluster = new Cluster(Map.of("bootstrap.servers", broker.address()), 1)) {
      Outbox outbox = new Outbox(cluster, Service.INGEST);
      for (int i = 0; i < RECORDS; i++) {
        outbox.add(
            Topic.READINGS_RAW,
            RecordKey.of("field-" + i % FIELDS),
            "readings",
            "{\"machine\":\"A\",\"time\":\"2025-10-14T15:00:02Z\",\"lon\":1,\"lat\":2,\"value\":3}"
                .getBytes(UTF_8));
      }
      cluster.send(outbox.records());
      try (Replica replica =
          new Replica(broker.address(), folder, Service.CLEANING, this, Duration.ofMinutes(5))) {
        try {
          await()
              .untilAsserted(
                  () -> assertThat(backlog("records")).isBetween(RECORDS - 500.0, RECORDS - 1.0));
        } finally {
          mayScreen.complete(null);
        }
        await()
            .during(Duration.ofSeconds(1))
            .until(() -> backlog("records") == 0 && backlog("fields") == FIELDS);
        mayCompute.complete(null);
        await().until(() -> backlog("fields") == 0);
        await()
            .until(
                () ->
                    replica
                        .subscription
                        .cache()
                        .fields()
                        .progress("field-0")
                        .current(Names.cleaning("yield"))
                        .isPresent());
      }
    } finally {
      Metrics.removeRegistry(meters);
    }
  }
}
