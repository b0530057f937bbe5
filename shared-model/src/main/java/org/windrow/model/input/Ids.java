package org.windrow.model.input;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Ids of fields, layers and trials. They appear in paths and record keys, so they are plain. */
public final class Ids {
  private static final Pattern VALID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  private Ids() {}

  public static String require(String what, @Nullable String id) {
    if (id == null) {
      throw new InputException(what + " is missing; give an id such as 'north-40'");
    }
    if (!VALID.matcher(id).matches()) {
      throw new InputException(
          what
              + " "
              + InputException.quote(id)
              + " is not a valid id; use up to 64 letters (A to Z), digits, dots, hyphens and"
              + " underscores, starting with a letter or digit");
    }
    return id;
  }
}
