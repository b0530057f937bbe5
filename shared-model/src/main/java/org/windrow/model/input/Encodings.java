package org.windrow.model.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns the bytes of a user's text file into text. */
public final class Encodings {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** A file's text, and whether its encoding had to be assumed. */
  public record Decoded(String text, Charset charset, boolean assumed) {}

  private Encodings() {}

  /** Decodes by the byte-order mark, the named encoding, UTF-8, or else as Western European. */
  public static Decoded decode(byte[] bytes, @Nullable String named) {
    Charset charset = expected(bytes, named);
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return new Decoded(text.startsWith("\uFEFF") ? text.substring(1) : text, charset, false);
    } catch (CharacterCodingException e) {
      Charset other = fallback(charset, named);
      return new Decoded(new String(bytes, other), other, true);
    }
  }

  /** The encoding to try first, given a file's first bytes. */
  public static Charset expected(byte[] head, @Nullable String named) {
    return marked(head).orElseGet(() -> named == null ? UTF_8 : charset(named));
  }

  /** The encoding to assume once the expected one has failed. */
  public static Charset fallback(Charset failed, @Nullable String named) {
    if (named != null) {
      throw InputException.of("common.not-in-encoding", "encoding", failed.name())
          .about("encoding");
    }
    return failed.equals(UTF_8) ? WESTERN : failed;
  }

  public static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw InputException.of("common.unknown-encoding", "name", name).about("encoding");
    }
  }

  /** UTF-16 shows without a mark too: its ASCII letters have a zero in every second byte. */
  private static Optional<Charset> marked(byte[] bytes) {
    if (bytes.length < 4) {
      return Optional.empty();
    }
    int first = bytes[0] & 0xFF;
    int second = bytes[1] & 0xFF;
    if (first == 0xEF && second == 0xBB) {
      return Optional.of(UTF_8);
    }
    if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0 && bytes[3] == 0)) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0 && bytes[2] == 0)) {
      return Optional.of(StandardCharsets.UTF_16BE);
    }
    return Optional.empty();
  }
}
