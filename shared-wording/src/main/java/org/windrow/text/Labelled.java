package org.windrow.text;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** An enum that users spell in lower case with hyphens. */
public interface Labelled {
  String name();

  @JsonValue
  default String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
