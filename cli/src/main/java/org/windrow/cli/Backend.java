package org.windrow.cli;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.windrow.model.result.ChangeReceipt;
import org.windrow.model.result.FieldStatus;
import org.windrow.quantity.UnitSystem;

/** What takes a field and computes its results: a running Windrow, or this process. */
public interface Backend {
  /** Takes a description with its files, whole or not at all. */
  ChangeReceipt change(FieldFiles files) throws IOException;

  /** Says that no other results will be asked for. A running Windrow computes them all the same. */
  default void limitTo(Predicate<String> results) {}

  /** Takes the plans' plots from a folder of earlier results. A running Windrow has its own. */
  default void loadPlots(Path results) throws IOException {}

  /** Leaves there what {@link #loadPlots} needs. */
  default void savePlots(Path results) throws IOException {}

  Optional<FieldStatus> status(String field);

  /** Returns when it is worth asking for the status again. */
  void awaitChange(Duration waited);

  /**
   * Writes a result file, in any units that are asked for. Returns false if there is no such
   * result.
   */
  boolean download(String field, String path, @Nullable UnitSystem units, Path target)
      throws IOException;

  /** One that computes in this process. The launcher puts it on the class path. */
  interface InProcess extends Backend, Closeable {}
}
