package org.windrow.messaging.consume;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.cache.Event;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.Restorer;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.Service;

/**
 * Brings the cache up to date on the partitions that a replica gains, beside the intake of those
 * that it has.
 *
 * <p>A replica that stops hands its partitions on at once, so that their readings are screened. It
 * may only be restarting, so those who stand in wait a while before they read any history.
 */
final class Handover implements AutoCloseable {
  /** Until a partition is restored, the intake passes over its records. */
  private final Map<TopicPartition, Long> passedOver = new HashMap<>();

  private final Service service;
  private final FieldCache cache;
  private final Ownership ownership;
  private final Duration delay;
  private final Retries retries;
  private final IntConsumer onRestored;
  private final Lane history;

  /** A partition that was being served must not wait behind another's history. */
  private final Lane repeat;

  private record Lane(ScheduledExecutorService thread, Restorer restorer) {}

  Handover(
      Service service,
      FieldCache cache,
      Ownership ownership,
      Duration delay,
      Supplier<Restorer> restorers,
      Retries retries,
      IntConsumer onRestored) {
    this.service = service;
    this.cache = cache;
    this.ownership = ownership;
    this.delay = delay;
    this.retries = retries;
    this.onRestored = onRestored;
    history = lane(service.label() + "-history", restorers.get());
    repeat = lane(service.label() + "-resync", restorers.get());
  }

  private static Lane lane(String name, Restorer restorer) {
    return new Lane(
        new ScheduledThreadPoolExecutor(
            1, Threads.named(name), new ThreadPoolExecutor.DiscardPolicy()),
        restorer);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task handles its own failures.
  void restore(Ownership.Tenure tenure) {
    history
        .thread()
        .schedule(
            () -> restore(tenure, history),
            tenure.expected ? 0 : delay.toMillis(),
            TimeUnit.MILLISECONDS);
  }

  void resynchronise(int partition) {
    ownership
        .renew(partition)
        .ifPresent(tenure -> repeat.thread().execute(() -> restore(tenure, repeat)));
  }

  /** Runs between two restores, so that it cannot drop what one is reading. */
  void between(Runnable work) {
    history.thread().execute(() -> retries.persist(history.thread(), work));
  }

  private void restore(Ownership.Tenure tenure, Lane lane) {
    retries.persist(
        lane.thread(),
        () -> {
          if (ownership.holds(tenure)) {
            lane.restorer().restore(service, tenure.partition, () -> ownership.holds(tenure));
          }
          if (!ownership.holds(tenure)) {
            return;
          }
          // The first round takes what came meanwhile, so the intake waits only for a moment's
          // worth.
          lane.restorer().catchUp(passedOver(tenure.partition));
          synchronized (this) {
            lane.restorer().catchUp(passedOver(tenure.partition));
            ownership.restored(tenure);
          }
          onRestored.accept(tenure.partition);
        });
  }

  private synchronized Map<TopicPartition, Long> passedOver(int number) {
    Map<TopicPartition, Long> own = new HashMap<>(passedOver);
    own.keySet().removeIf(partition -> partition.partition() != number);
    return own;
  }

  /**
   * Applies the events of the partitions that are restored, and returns the fields that changed.
   */
  synchronized Set<String> apply(List<Event> events, Map<TopicPartition, Long> reached) {
    List<Integer> leased = ownership.leased();
    Map<TopicPartition, Long> followed = new HashMap<>();
    reached.forEach(
        (partition, next) ->
            (leased.contains(partition.partition()) ? followed : passedOver)
                .merge(partition, next, Math::max));
    return cache.apply(
        events.stream().filter(event -> leased.contains(event.partition())).toList(), followed);
  }

  @Override
  public void close() {
    for (Lane lane : List.of(history, repeat)) {
      Threads.stop(lane.thread());
      lane.restorer().close();
    }
  }
}
