package org.windrow.messaging.compute;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Lets only a few fields that are being harvested compute at once in this JVM, in the order in
 * which they asked. There is always more to refresh, and it must not take the cores from incoming
 * readings. Large jobs have turns of their own, so a small one never waits for them.
 */
public final class LiveJobLimiter {

  private final Turns small;
  private final Turns large;

  public LiveJobLimiter(int limit) {
    small = new Turns(limit);
    large = new Turns(limit);
  }

  /** Takes a turn, or else joins the queue; {@code wake} runs when it is worth asking again. */
  boolean tryStart(String name, boolean isLarge, Runnable wake) {
    (isLarge ? small : large).leave(name);
    return (isLarge ? large : small).tryStart(name, wake);
  }

  /** Ends a turn, or gives up a place in the queue. */
  void leave(String name) {
    small.leave(name);
    large.leave(name);
  }

  private static final class Turns {
    private final int limit;
    private final Map<String, Runnable> waiting = new LinkedHashMap<>();
    private final Set<String> running = new HashSet<>();

    Turns(int limit) {
      this.limit = limit;
    }

    synchronized boolean tryStart(String name, Runnable wake) {
      waiting.putIfAbsent(name, wake);
      if (waiting.keySet().stream().limit(limit - running.size()).noneMatch(name::equals)) {
        return false;
      }
      waiting.remove(name);
      return running.add(name);
    }

    void leave(String name) {
      List<Runnable> next;
      synchronized (this) {
        boolean present = running.remove(name) || waiting.remove(name) != null;
        next = waiting.values().stream().limit(present ? limit - running.size() : 0).toList();
      }
      next.forEach(Runnable::run);
    }
  }
}
