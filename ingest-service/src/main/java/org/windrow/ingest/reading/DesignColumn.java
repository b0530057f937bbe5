package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Source;
import org.windrow.model.input.InputException;

/** Finds the column of a design that holds its treatments. */
final class DesignColumn {
  /** What a drawing program adds to each shape by itself. */
  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          "(ogc)?fid|objectid|uuid|(shape)?(area|leng|length|perimeter)(ha|ac|m|m2)?|acres|hectares|ha");

  private DesignColumn() {}

  /** Empty if none is given and none is called so. */
  static OptionalInt of(Source source, @Nullable String given) {
    Header header = source.header();
    if (given != null) {
      return OptionalInt.of(
          header
              .find(given)
              .orElseThrow(
                  () -> header.missing(given).at(Fact.of("reading.trial-column")).about()));
    }
    int[] found =
        header.called(Vocabulary.TREATMENTS).length > 0
            ? header.called(Vocabulary.TREATMENTS)
            : header.called(Set.of("name"));
    if (found.length > 1) {
      throw question(header);
    }
    return Arrays.stream(found).findFirst();
  }

  static InputException question(Header header) {
    return InputException.of("reading.no-treatment-column", "columns", header.names())
        .asking(header.names(), "treatment");
  }

  /** Whether no attribute could sort the shapes into treatments. */
  static boolean areAlike(Source source) {
    Header header = source.header();
    List<Set<String>> seen =
        header.names().stream().<Set<String>>map(name -> new HashSet<>()).toList();
    int[] rows = {0};
    source.rows(
        row -> {
          IntStream.range(0, seen.size()).forEach(k -> seen.get(k).add(row.cellOrEmpty(k)));
          rows[0]++;
          return true;
        });
    return IntStream.range(0, seen.size())
        .allMatch(
            k -> {
              String name = Header.plain(header.stem(k));
              int values = seen.get(k).size();
              return values < 2
                  || BOOKKEEPING.matcher(name).matches()
                  || (name.equals("id") && values == rows[0]);
            });
  }
}
