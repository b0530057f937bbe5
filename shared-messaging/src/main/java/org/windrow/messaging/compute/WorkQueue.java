package org.windrow.messaging.compute;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.windrow.messaging.runtime.Threads;

/**
 * Runs a step for each stale field on a bounded pool. A field is queued once however often it is
 * marked, never runs twice at once, and goes to the back after each step. While large jobs hold all
 * the workers, one more takes the small ones.
 */
final class WorkQueue implements AutoCloseable {
  private static final int REVIEWS_AT_ONCE = 32;

  private final java.util.function.Consumer<String> step;
  private final int size;
  private final ScheduledThreadPoolExecutor workers;
  private final Set<String> stale = new HashSet<>();
  private final Set<String> running = new HashSet<>();
  private final Set<String> large = new HashSet<>();
  private final Set<String> waitingForRoom = new LinkedHashSet<>();
  private final Set<String> unreviewed = new LinkedHashSet<>();
  private final Map<String, Future<?>> reminders = new HashMap<>();

  WorkQueue(String name, int size, java.util.function.Consumer<String> step) {
    this.step = step;
    this.size = size;
    workers =
        new ScheduledThreadPoolExecutor(
            size, Threads.named(name), new ThreadPoolExecutor.DiscardPolicy());
    workers.setRemoveOnCancelPolicy(true);
  }

  synchronized void mark(String field) {
    if (stale.add(field) && !running.contains(field)) {
      workers.execute(() -> run(field));
    }
  }

  /**
   * Marks a field that is probably up to date. These join the queue a few at a time, so as not to
   * fill it.
   */
  synchronized void review(String field) {
    boolean first = unreviewed.isEmpty();
    unreviewed.add(field);
    if (first) {
      workers.execute(this::admitReviews);
    }
  }

  private synchronized void admitReviews() {
    for (String field : unreviewed.stream().limit(REVIEWS_AT_ONCE).toList()) {
      unreviewed.remove(field);
      mark(field);
    }
    if (!unreviewed.isEmpty()) {
      workers.execute(this::admitReviews);
    }
  }

  /**
   * Lets a running step start a large job, unless as many run as there are workers. The field is
   * then marked again when it is next in line.
   */
  synchronized boolean tryLarge(String field) {
    if (large.size() >= size && !large.contains(field)) {
      waitingForRoom.add(field);
      return false;
    }
    provedLarge(field);
    return true;
  }

  /** Counts a running step as large until it ends. */
  synchronized void provedLarge(String field) {
    large.add(field);
    resize();
  }

  private void resize() {
    workers.setCorePoolSize(large.size() >= size ? size + 1 : size);
  }

  /** The fields that are running, or wait for any reason but a delay. */
  synchronized Set<String> fields() {
    Set<String> fields = new HashSet<>();
    List.of(stale, running, unreviewed, waitingForRoom).forEach(fields::addAll);
    return fields;
  }

  /** Marks the field after a delay, in place of any earlier such request. */
  synchronized void markLater(String field, Duration delay) {
    Future<?> earlier =
        reminders.put(
            field,
            workers.schedule(() -> mark(field), delay.toMillis() + 1, TimeUnit.MILLISECONDS));
    if (earlier != null) {
      earlier.cancel(false);
    }
  }

  private void run(String field) {
    synchronized (this) {
      stale.remove(field);
      running.add(field);
      Future<?> reminder = reminders.remove(field);
      if (reminder != null) {
        reminder.cancel(false);
      }
    }
    try {
      step.accept(field);
    } finally {
      finish(field);
    }
  }

  private synchronized void finish(String field) {
    large.remove(field);
    resize();
    // Asked after any step, as the one that was called last may no longer have needed the room.
    if (large.size() < size && !waitingForRoom.isEmpty()) {
      String next = waitingForRoom.iterator().next();
      waitingForRoom.remove(next);
      mark(next);
    }
    running.remove(field);
    if (stale.contains(field)) {
      workers.execute(() -> run(field));
    }
  }

  @Override
  public void close() {
    Threads.stop(workers);
  }
}
