package org.windrow.dashboard.export;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.BiFunction;

/** A file that a result can be written as. */
public record Export(
    String name, String mediaType, BiFunction<StoredResult, ResultUnits, Writing> prepare) {
  /**
   * Writes a file whose inputs are all in hand, so that it cannot turn out half old and half new.
   */
  public interface Writing {
    void writeTo(OutputStream out) throws IOException;
  }
}
