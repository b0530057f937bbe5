package org.windrow.messaging.compute;

/**
 * The name that format 1 gave to the limiter.
 *
 * @deprecated use {@link LiveJobLimiter}
 */
@Deprecated
public final class LiveTurns extends LiveJobLimiter {
  public LiveTurns(int limit) {
    super(limit);
  }
}
