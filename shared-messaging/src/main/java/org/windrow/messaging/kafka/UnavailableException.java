package org.windrow.messaging.kafka;

import static java.util.Objects.requireNonNullElse;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;

/** Kafka did not confirm something in time, or a disk has no room. Trying again later is safe. */
public class UnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  static <T> T get(Future<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw new UnavailableException(
          "Kafka did not answer: " + InputException.describe(requireNonNullElse(e.getCause(), e)),
          e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("stopped while waiting for Kafka", e);
    }
  }
}
