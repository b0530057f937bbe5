package org.windrow.model.data;

import org.jspecify.annotations.Nullable;

/** A stored result is not in a form that this release knows. The user's data are not at fault. */
public final class UnreadableResultException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UnreadableResultException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
