package org.windrow.ingest.reading;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.windrow.fact.Fact;

/**
 * Gives a name that was typed in several ways its commonest spelling, or else "Control" and
 * "control." would be two treatments. In a code, such as nP or AaBb, the letter case counts.
 */
final class LabelSpellings {
  /** A column with more holds no treatments, blocks or machines. */
  private static final int MOST_LABELS = 5000;

  private static final Pattern WORD = Pattern.compile("\\p{L}{4,}");

  private LabelSpellings() {}

  static String[] unified(List<String> labels, String column, List<Fact> notes) {
    Map<String, int[]> counts = new LinkedHashMap<>();
    for (int i = 0; i < labels.size() && counts.size() <= MOST_LABELS; i++) {
      counts.computeIfAbsent(labels.get(i), first -> new int[1])[0]++;
    }
    String[] all = labels.toArray(String[]::new);
    if (counts.size() > MOST_LABELS) {
      return all;
    }
    List<Map.Entry<String, int[]>> commonestFirst = new ArrayList<>(counts.entrySet());
    commonestFirst.sort(Comparator.comparingInt(label -> -label.getValue()[0]));
    Map<String, String> usual = new HashMap<>();
    Map<String, String> changes = new LinkedHashMap<>();
    for (Map.Entry<String, int[]> label : commonestFirst) {
      String commoner = usual.putIfAbsent(key(label.getKey()), label.getKey());
      if (commoner != null) {
        changes.put(label.getKey(), commoner);
      }
    }
    if (!changes.isEmpty()) {
      Arrays.setAll(all, i -> changes.getOrDefault(all[i], all[i]));
      Map.Entry<String, String> first = changes.entrySet().iterator().next();
      notes.add(
          Fact.of(
              "tabular.spellings",
              "column",
              column,
              "typed",
              first.getKey(),
              "usual",
              first.getValue()));
    }
    return all;
  }

  private static String key(String label) {
    String plain =
        StringUtils.stripAccents(Normalizer.normalize(label, Normalizer.Form.NFKC))
            .toLowerCase(Locale.ROOT);
    boolean hasWord =
        WORD.matcher(plain)
            .results()
            .anyMatch(
                word ->
                    StringUtils.containsAny(word.group(), "aeiouy")
                        && word.group().chars().distinct().count() > 2);
    return hasWord ? StringUtils.stripEnd(StringUtils.normalizeSpace(plain), ".") : label;
  }
}
