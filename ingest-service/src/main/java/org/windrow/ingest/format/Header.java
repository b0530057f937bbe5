package org.windrow.ingest.format;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.spatial.Stats;

/** The column names of a table, matched whatever their case, accents and punctuation. */
public record Header(List<String> names) {
  private static final Pattern WITH_BRACKETS =
      Pattern.compile("(?s)(.{1,200}?)\\s*[(\\[\uFF08]([^()\\[\\]]{1,30})[)\\]\uFF09]");
  private static final Pattern NOT_PLAIN = Pattern.compile("[^\\p{L}\\p{N}]");

  /** The column of that name: by its exact spelling, by a loose one, or without its unit. */
  public OptionalInt find(String name) {
    String wanted = plain(name);
    List<IntPredicate> matchers =
        List.of(
            i -> names.get(i).equals(name),
            i -> plain(names.get(i)).equals(wanted),
            i -> plain(stem(i)).equals(wanted));
    for (IntPredicate matcher : wanted.isEmpty() ? matchers.subList(0, 1) : matchers) {
      int[] found = Stats.where(names.size(), matcher);
      if (found.length > 1) {
        throw InputException.of("format.same-name", "count", found.length, "name", name);
      }
      if (found.length == 1) {
        return OptionalInt.of(found[0]);
      }
    }
    return OptionalInt.empty();
  }

  /** The column that a setting names. */
  public int require(String name, String... setting) {
    return find(name)
        .orElseThrow(() -> missing(name).at(String.join(".", setting)).asking(names, setting));
  }

  public InputException missing(String name) {
    return InputException.of(
        "format.no-column", "name", name, "suggestion", Spelling.suggestion(name, names));
  }

  /** The columns that go by one of some plain names, apart from anything in brackets at the end. */
  public int[] called(Collection<String> plainNames) {
    return Stats.where(names.size(), i -> plainNames.contains(plain(stem(i))));
  }

  public OptionalInt first(Collection<String> plainNames) {
    return Arrays.stream(called(plainNames)).findFirst();
  }

  /** A name without the brackets at its end. */
  public String stem(int column) {
    return bracketed(column, 1).orElse(names.get(column));
  }

  /** What stands in the brackets at the end of a name, which is often a unit. */
  public Optional<String> brackets(int column) {
    return bracketed(column, 2);
  }

  private Optional<String> bracketed(int column, int group) {
    return Optional.of(WITH_BRACKETS.matcher(names.get(column)))
        .filter(Matcher::matches)
        .map(match -> match.group(group));
  }

  public static String plain(String name) {
    return NOT_PLAIN
        .matcher(Normalizer.normalize(name, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT))
        .replaceAll("");
  }
}
