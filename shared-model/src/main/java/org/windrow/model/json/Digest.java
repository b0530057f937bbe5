package org.windrow.model.json;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A short content hash. Equal content has an equal revision, wherever it was computed. */
public final class Digest {
  private final MessageDigest sha;

  public Digest() {
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  public static String ofJson(Object value) {
    return new Digest().add(Json.write(value)).finish();
  }

  public Digest add(byte[] bytes) {
    sha.update(bytes);
    return this;
  }

  public String finish() {
    return HexFormat.of().formatHex(sha.digest(), 0, 12);
  }

  public String whole() {
    return HexFormat.of().formatHex(sha.digest());
  }
}
