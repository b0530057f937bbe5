package org.windrow.model.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.glaforge.i18n.io.CharsetToolkit;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;

/** Text in an encoding that nobody named. The library tells which it is. */
public final class UserText {
  private static final int SAMPLE_BYTES = 1 << 16;

  private UserText() {}

  public static Charset charset(InputStream in) throws IOException {
    byte[] sample = accents(in);
    return sample.length == 0
        ? UTF_8
        : new CharsetToolkit(sample, Charset.forName("windows-1252")).guessEncoding();
  }

  public static String of(byte[] bytes) {
    try {
      return new String(bytes, charset(new ByteArrayInputStream(bytes)))
          .replaceFirst("^\uFEFF", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The library takes an array, and a file's first accent may come after a gigabyte, so the ASCII
   * is left out. Each run ends in six spaces, since the library skips the last six bytes.
   */
  private static byte[] accents(InputStream in) throws IOException {
    ByteArrayOutputStream sample = new ByteArrayOutputStream();
    byte[] gap = " ".repeat(6).getBytes(UTF_8);
    byte[] piece = new byte[SAMPLE_BYTES];
    boolean inRun = false;
    for (int count = in.read(piece); count >= 0; count = in.read(piece)) {
      for (int at = 0; at < count; at++) {
        if (piece[at] < 0) {
          sample.write(piece[at]);
          inRun = true;
        } else if (inRun) {
          sample.writeBytes(gap);
          inRun = false;
        }
      }
      if (sample.size() > SAMPLE_BYTES) {
        return sample.toByteArray();
      }
    }
    sample.write(gap, 0, inRun ? gap.length : 0);
    return sample.toByteArray();
  }
}
