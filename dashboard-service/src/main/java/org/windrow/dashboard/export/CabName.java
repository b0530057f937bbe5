package org.windrow.dashboard.export;

import java.math.BigInteger;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.windrow.model.json.Digest;

/**
 * Names for a terminal, which shows 32 characters and replaces a file or task by another of the
 * same name. Ids are longer, and a stick ignores letter case, so a code of the whole ids tells them
 * apart.
 */
final class CabName {
  static final int LENGTH = 32;
  private static final int CODE_LENGTH = 5;
  private static final int ROOM = LENGTH - 1 - CODE_LENGTH;

  private CabName() {}

  static String ofField(String field) {
    return field.length() <= LENGTH ? field : shortened(field, ROOM) + "_" + code(List.of(field));
  }

  /** Takes what the driver knows it by, and whatever else tells it from others of its field. */
  static String of(String field, String title, String identity) {
    String own = shortened(title, Math.max(ROOM / 2, ROOM - 1 - field.length()));
    return (shortened(field, ROOM - 1 - own.length()) + "_" + own).replace('.', '_')
        + "_"
        + code(List.of(field, title, identity));
  }

  /** Long ids differ at either end more often than in the middle. */
  private static String shortened(String id, int length) {
    return StringUtils.abbreviateMiddle(id, "-", length);
  }

  private static String code(List<String> ids) {
    return StringUtils.right(new BigInteger(Digest.ofJson(ids), 16).toString(36), CODE_LENGTH);
  }
}
