package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.windrow.cli.Client;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.Service;
import org.windrow.system.ServiceProcesses.Replica;

/** What operators do every day, to several services at once. */
final class Scaling {
  private Scaling() {}

  /**
   * Takes each service from 1 replica to 3, restarts so many of those in turn by SIGTERM, and goes
   * back by 2 to 1.
   */
  static void upAndDown(ServiceProcesses services, List<Service> scaled, int restarts)
      throws IOException {
    for (Service service : scaled) {
      services.add(service);
      services.add(service);
    }
    services.awaitReady();
    List<Replica> all = scaled.stream().flatMap(service -> services.all(service).stream()).toList();
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofMillis(500))
        .untilAsserted(
            () ->
                scaled.forEach(
                    service ->
                        assertThat(services.all(service))
                            .as(service.label())
                            .map(Replica::partitions)
                            .containsExactlyInAnyOrder(1, 1, 2)));
    List<Integer> shares = all.stream().map(Replica::partitions).toList();
    for (int turn = 0; turn < restarts; turn++) {
      int index = turn;
      List<Replica> restarting =
          scaled.stream().map(service -> services.all(service).get(index)).toList();
      for (Replica replica : restarting) {
        replica.terminate();
        replica.start();
      }
      await()
          .atMost(Duration.ofMinutes(2))
          .pollInterval(Duration.ofSeconds(1))
          .until(
              () -> {
                all.stream()
                    .filter(replica -> !restarting.contains(replica))
                    .forEach(
                        other ->
                            assertThat(other.partitions())
                                .as(other.service.label() + " takes over nothing")
                                .isLessThanOrEqualTo(shares.get(all.indexOf(other))));
                return restarting.stream().allMatch(replica -> new Client(replica.url()).isReady());
              });
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(() -> assertThat(all).map(Replica::partitions).isEqualTo(shares));
    }
    for (int step = 0; step < 2; step++) {
      scaled.forEach(service -> services.of(service).stop());
      Threads.pause(Duration.ofSeconds(3));
    }
  }
}
