package org.windrow.model.runtime;

import java.util.concurrent.CancellationException;

/** Long computations call this now and then, so that a superseded one stops. */
public final class Cancellation {
  private Cancellation() {}

  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }
}
