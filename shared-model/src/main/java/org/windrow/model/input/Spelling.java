package org.windrow.model.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.windrow.fact.Fact;

/** Suggestions for a name that is not known. */
public final class Spelling {
  private Spelling() {}

  public static Optional<String> nearest(String name, Collection<String> known) {
    String wanted = name.substring(0, Math.min(name.length(), 100)).toLowerCase(Locale.ROOT);
    return known.stream()
        .sorted()
        .min(
            Comparator.comparingInt(
                candidate ->
                    LevenshteinDistance.getDefaultInstance()
                        .apply(wanted, candidate.toLowerCase(Locale.ROOT))));
  }

  /** The end of a message: the nearest name and all the choices. */
  public static Fact suggestion(String name, Collection<String> known) {
    return Fact.of(
        "common.suggestion", "nearest", nearest(name, known).orElse(null), "choices", known);
  }
}
