package org.windrow.model.input;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Ids of fields, layers and trials. They appear in paths and record keys, so they are plain. */
public final class Ids {
  private static final Pattern VALID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  private Ids() {}

  public static String require(String what, @Nullable String id) {
    if (id == null) {
      throw InputException.of("common.id-missing", "what", what);
    }
    if (!VALID.matcher(id).matches()) {
      throw InputException.of("common.id-invalid", "what", what, "id", id);
    }
    return id;
  }
}
