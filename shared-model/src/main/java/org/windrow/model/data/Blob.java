package org.windrow.model.data;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The bytes of a file. */
public record Blob(byte[] bytes) implements Part {
  public static Blob of(String text) {
    return new Blob(text.getBytes(UTF_8));
  }

  public String text() {
    return new String(bytes, UTF_8);
  }
}
