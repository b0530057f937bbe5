package org.windrow.messaging.observe;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.windrow.model.data.Names;
import org.windrow.model.event.Service;

/**
 * Every metric that Windrow has. None names a field, since those who scrape them may not know of
 * it.
 */
public final class Meters {
  private static final String SERVICE = "service";
  private static final Duration[] COMPUTE_BUCKETS =
      LongStream.of(100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_200_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private Meters() {}

  /** {@code step} is how far they have come: live, uploaded, screened or cleaned. */
  public static void readings(String step, int count) {
    Metrics.counter("windrow.readings", "step", step).increment(count);
  }

  public static void removals(String step, String reason, int count) {
    Metrics.counter("windrow.removals", "step", step, "reason", reason).increment(count);
  }

  public static void deadLetters(Service service, int count) {
    Metrics.counter("windrow.dead.letters", SERVICE, service.label()).increment(count);
  }

  /**
   * Results that failed for want of memory or time, or by a bug. Counted from 0, so that alerts see
   * the first.
   */
  public static void faults(Service service, int count) {
    Metrics.counter("windrow.faults", SERVICE, service.label()).increment(count);
  }

  public static void request(int status) {
    Metrics.counter("windrow.requests", "status", String.valueOf(status)).increment();
  }

  /** {@code outcome} is done, refused for a reason in the data, or fault. */
  public static void computed(Service service, String result, String outcome, Duration time) {
    Timer.builder("windrow.compute")
        .tags(SERVICE, service.label(), "result", Names.kind(result), "outcome", outcome)
        .serviceLevelObjectives(COMPUTE_BUCKETS)
        .register(Metrics.globalRegistry)
        .record(time);
  }

  /** Fields that wait to be computed, or are being. */
  public static void backlogFields(Service service, Supplier<Number> count) {
    gauge("windrow.backlog.fields", service, count);
  }

  public static void backlogRecords(Service service, Supplier<Number> count) {
    gauge("windrow.backlog.records", service, count);
  }

  public static void partitions(Service service, Supplier<Number> count) {
    gauge("windrow.partitions", service, count);
  }

  /** Those whose readings are screened here, but whose results wait for the cache. */
  public static void partitionsWaiting(Service service, Supplier<Number> count) {
    gauge("windrow.partitions.waiting", service, count);
  }

  public static void cacheBytes(Service service, Supplier<Number> size) {
    gauge("windrow.cache.bytes", service, size);
  }

  /** {@code outcome} is stored, rejected or retained. */
  public static void mqttMessages(String outcome, int count) {
    Metrics.counter("windrow.mqtt.messages", "outcome", outcome).increment(count);
  }

  /**
   * The sessions that this replica should hold and does not, and the messages that wait for Kafka.
   */
  public static void mqtt(Supplier<Number> sessionsDown, Supplier<Number> waiting) {
    gauge("windrow.mqtt.sessions.down", Service.INGEST, sessionsDown);
    gauge("windrow.mqtt.waiting", Service.INGEST, waiting);
  }

  public static void kafkaUp(Service service, Supplier<Number> up) {
    gauge("windrow.kafka.up", service, up);
  }

  private static void gauge(String name, Service service, Supplier<Number> value) {
    Gauge.builder(name, value).tag(SERVICE, service.label()).register(Metrics.globalRegistry);
  }
}
