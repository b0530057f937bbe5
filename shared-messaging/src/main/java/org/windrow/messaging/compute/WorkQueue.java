package org.windrow.messaging.compute;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.windrow.messaging.Threads;

/**
 * Runs a step for each stale field on a bounded pool. A field is queued once however often it is
 * marked, never runs twice at once, and goes to the back after each step.
 */
final class WorkQueue implements AutoCloseable {
  private static final int REVIEWS_AT_ONCE = 32;

  private final java.util.function.Consumer<String> step;
  private final ScheduledThreadPoolExecutor workers;
  private final Set<String> stale = new HashSet<>();
  private final Set<String> running = new HashSet<>();
  private final Set<String> unreviewed = new LinkedHashSet<>();
  private final Map<String, Future<?>> reminders = new HashMap<>();

  WorkQueue(String name, int size, java.util.function.Consumer<String> step) {
    this.step = step;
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

  /** The fields that are queued or running. */
  synchronized Set<String> fields() {
    Set<String> fields = new HashSet<>(stale);
    fields.addAll(running);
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
      synchronized (this) {
        running.remove(field);
        if (stale.contains(field)) {
          workers.execute(() -> run(field));
        }
      }
    }
  }

  @Override
  public void close() {
    Threads.stop(workers);
  }
}
