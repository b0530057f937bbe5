package org.windrow.model.runtime;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.wording.Wording;

/** The temporary folder is full, or cannot be written. The same work may succeed later. */
public final class ScratchException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Fact reason;

  ScratchException(Fact reason, @Nullable IOException cause) {
    super(null, cause);
    this.reason = reason;
  }

  ScratchException(IOException cause) {
    this(
        Fact.verbatim(
            requireNonNullElse(
                cause instanceof FileSystemException withPath
                    ? withPath.getReason()
                    : cause.getMessage(),
                cause.getClass().getSimpleName())),
        cause);
  }

  /** Without the folder's path, which is for whoever runs the process. */
  public Fact fact() {
    return Fact.of("status.no-scratch", "cause", reason);
  }

  @Override
  public String getMessage() {
    return ProcessFolder.PARENT + ": " + Wording.DEFAULT.say(fact());
  }
}
