package org.windrow.ingest.farm;

import java.util.Locale;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;

/** Ids from names. */
final class Slugs {
  private static final int LONGEST = 24;

  private Slugs() {}

  static String of(String name, String otherwise) {
    String plain =
        StringUtils.stripAccents(name).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    String slug = StringUtils.strip(StringUtils.left(StringUtils.strip(plain, "-"), LONGEST), "-");
    return slug.isEmpty() ? otherwise : slug;
  }

  /** With -2 or the like if it is taken, as it then is. */
  static String unused(String id, Set<String> taken) {
    String free = id;
    for (int copy = 2; !taken.add(free); copy++) {
      free = id + "-" + copy;
    }
    return free;
  }
}
