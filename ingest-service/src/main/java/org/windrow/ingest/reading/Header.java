package org.windrow.ingest.reading;

import static org.windrow.model.InputException.quote;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.model.InputException;
import org.windrow.model.Spelling;

/** The column names of a table, matched whatever their case and spacing. */
record Header(List<String> names) {
  private static final Pattern WITH_UNIT =
      Pattern.compile("(.{1,200}?)\\s*[(\\[]([^()\\[\\]]{1,30})[)\\]]");

  /** The column of that name, by its exact spelling if there is one. */
  OptionalInt find(String name) {
    OptionalInt exact = only(name, candidate -> candidate.equals(name));
    return exact.isPresent()
        ? exact
        : only(name, candidate -> plain(candidate).equals(plain(name)));
  }

  int require(String setting, String name) {
    return find(name)
        .orElseThrow(
            () ->
                new InputException(
                    setting
                        + ": there is no column "
                        + quote(name)
                        + "; "
                        + Spelling.suggest(name, names)));
  }

  /** The columns that go by one of some usual names, apart from a unit in brackets. */
  int[] called(Collection<String> usualNames) {
    Set<String> wanted = usualNames.stream().map(Header::plain).collect(Collectors.toSet());
    return IntStream.range(0, names.size())
        .filter(
            i -> {
              Matcher match = WITH_UNIT.matcher(names.get(i));
              return wanted.contains(plain(match.matches() ? match.group(1) : names.get(i)));
            })
        .toArray();
  }

  Optional<String> unit(int column) {
    return Optional.of(WITH_UNIT.matcher(names.get(column)))
        .filter(Matcher::matches)
        .map(match -> match.group(2));
  }

  private OptionalInt only(String name, Predicate<String> matches) {
    int[] found =
        IntStream.range(0, names.size()).filter(i -> matches.test(names.get(i))).toArray();
    if (found.length > 1) {
      throw new InputException(
          found.length + " columns are called " + quote(name) + "; rename all but one");
    }
    return Arrays.stream(found).findFirst();
  }

  static String plain(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[\\s\\h_.-]", "");
  }
}
