package org.windrow.ingest.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.LazyList;
import org.windrow.spatial.Stats;

/**
 * A sampler's positions with a laboratory's results, by the column that names the samples in both.
 * Rows count as the positions do. A sample that either lacks keeps its row, with empty cells.
 */
final class SampleJoin {
  private static final int MOST_CELLS = 2_000_000;
  private static final Pattern SAMPLE =
      Pattern.compile(
          "(id|no|n|nr|num|numero|cod|codigo)?(de|da)?(sample|samp|smpl|muestra|amostra|proben?|echantillon)(id|no|nr|num|number|nummer|name|code)?");
  private static final Pattern LABEL =
      Pattern.compile("(point|punto|ponto|punkt|site)?(id|no|nr|name|nombre|nome|nom|label)?");

  /** What a program numbers by itself, in whatever order the rows stand. */
  private static final Set<String> COUNTERS =
      Set.of("fid", "objectid", "ogcfid", "row", "index", "");

  private static final Pattern WHOLE_NUMBER = Pattern.compile("0*(\\d+)([.,]0*)?");

  /** Columns of the positions, and as many of the results. A lower rank is a surer sign. */
  private record Key(int rank, List<Integer> left, List<Integer> right) {}

  private final Header left;
  private final Header right;
  private final List<Row> positions;
  private final List<Row> results;

  private SampleJoin(Source positions, Source results) {
    left = positions.header();
    right = results.header();
    this.positions = held(positions);
    this.results = held(results);
  }

  static boolean namesSamples(Header header) {
    return header.names().stream().map(Header::plain).anyMatch(SAMPLE.asMatchPredicate());
  }

  /** {@code name} is that of the results' file. */
  static Source of(Source positions, Source results, String name) {
    SampleJoin join = new SampleJoin(positions, results);
    Key key = join.key(name);
    int[] added =
        Stats.where(
            join.right.names().size(),
            column ->
                join.left.names().stream()
                    .noneMatch(own -> isSame(own, join.right.names().get(column))));
    List<String> names =
        Stream.concat(
                join.left.names().stream(), Arrays.stream(added).mapToObj(join.right.names()::get))
            .toList();
    List<Row> rows = join.rows(key, added);
    Source source =
        new Source(
            positions.format(),
            names,
            action -> {
              for (Row row : rows) {
                if (!action.test(row)) {
                  return;
                }
              }
            });
    Stream.of(positions, results)
        .forEach(
            part -> {
              part.separator()
                  .ifPresent(separator -> source.asText(part.encoding().orElse(UTF_8), separator));
              source.notes().addAll(part.notes());
              source.warnings().addAll(part.warnings());
            });
    source
        .notes()
        .add(
            Fact.of(
                "format.samples-joined",
                "file",
                name,
                "columns",
                key.right().stream().map(join.right.names()::get).toList()));
    return positions.hasShapes() ? source.withShapes(positions.crs().orElse(null)) : source;
  }

  private static boolean isSame(String name, String other) {
    return name.equals(other) || Header.plain(name).equals(Header.plain(other));
  }

  private static List<Row> held(Source source) {
    int width = source.header().names().size();
    List<Row> rows = new ArrayList<>();
    long[] characters = {0};
    source.rows(
        row -> {
          if ((rows.size() + 1L) * Math.max(width, 20) > MOST_CELLS) {
            throw InputException.of(
                "format.too-many-samples", "most", MOST_CELLS / Math.max(width, 20));
          }
          List<String> cells = IntStream.range(0, width).mapToObj(row::cellOrEmpty).toList();
          characters[0] += cells.stream().mapToLong(String::length).sum();
          Row.requireShort(characters[0]);
          return rows.add(new Row(row.number(), row.line(), cells, row.shape()));
        });
    return rows;
  }

  /** The surest key that fits. Several as sure must pair the rows alike. */
  private Key key(String file) {
    List<Key> fitting =
        candidates().stream()
            .filter(this::fits)
            .sorted(Comparator.comparingInt(Key::rank))
            .toList();
    if (fitting.isEmpty()) {
      throw InputException.of(
          "format.samples-unmatched",
          "file",
          file,
          "positions",
          left.names(),
          "results",
          right.names());
    }
    List<Key> surest = fitting.stream().filter(key -> key.rank() == fitting.get(0).rank()).toList();
    if (surest.stream().map(key -> Arrays.toString(partners(key))).distinct().count() > 1) {
      throw InputException.of(
          "format.samples-ambiguous",
          "file",
          file,
          "columns",
          surest.stream().map(key -> left.names().get(key.left().get(0))).distinct().toList());
    }
    return surest.get(0);
  }

  private List<Key> candidates() {
    List<String> theirs = right.names().stream().map(Header::plain).toList();
    List<Key> keys = new ArrayList<>();
    Key shared = new Key(2, new ArrayList<>(), new ArrayList<>());
    for (int a = 0; a < left.names().size(); a++) {
      String own = Header.plain(left.names().get(a));
      for (int b = 0; b < theirs.size() && !COUNTERS.contains(own); b++) {
        String other = theirs.get(b);
        boolean samples = SAMPLE.matcher(own).matches() && SAMPLE.matcher(other).matches();
        if (samples || own.equals(other) || (isName(own) && isName(other))) {
          keys.add(new Key(samples ? 0 : own.equals(other) ? 1 : 3, List.of(a), List.of(b)));
        }
        if (own.equals(other)) {
          shared.left().add(a);
          shared.right().add(b);
        }
      }
    }
    // As where samples are numbered anew in each field.
    if (shared.left().size() > 1) {
      keys.add(shared);
    }
    return keys.subList(0, Math.min(keys.size(), TableChoice.MOST_OPENED));
  }

  private static boolean isName(String plain) {
    return !plain.isEmpty() && (SAMPLE.matcher(plain).matches() || LABEL.matcher(plain).matches());
  }

  /** It names each position once, and finds most samples. Columns of unlike names must find all. */
  private boolean fits(Key key) {
    List<String> own = labels(positions, key.left()).filter(label -> !label.isBlank()).toList();
    Set<String> known = new HashSet<>(own);
    Set<String> tested =
        labels(results, key.right()).filter(label -> !label.isBlank()).collect(Collectors.toSet());
    long found = tested.stream().filter(known::contains).count();
    // Row numbers from 0 would meet all but one of the samples from 1, each beside its own.
    boolean numbered = key.rank() == 3 && known.stream().allMatch(WHOLE_NUMBER.asMatchPredicate());
    return known.size() == own.size()
        && (numbered
            ? found > 0 && known.equals(tested)
            : 2 * found > Math.min(known.size(), tested.size()));
  }

  /** Letter case and a number's padding do not matter. */
  private static Stream<String> labels(List<Row> rows, List<Integer> columns) {
    return rows.stream()
        .map(
            row ->
                columns.stream()
                    .map(row::cell)
                    .map(
                        cell -> {
                          Matcher number = WHOLE_NUMBER.matcher(cell);
                          return number.matches() ? number.group(1) : cell.toLowerCase(Locale.ROOT);
                        })
                    .collect(Collectors.joining("\t")));
  }

  /** For each result, the number of its position; −1 if it has none. */
  private int[] partners(Key key) {
    List<String> own = labels(positions, key.left()).toList();
    Map<String, Integer> numbers = new HashMap<>();
    IntStream.range(0, own.size())
        .filter(k -> !own.get(k).isBlank())
        .forEach(k -> numbers.put(own.get(k), k));
    return labels(results, key.right())
        .mapToInt(label -> numbers.getOrDefault(label, -1))
        .toArray();
  }

  /** A position comes once for each of its results, as for several depths. */
  private List<Row> rows(Key key, int[] added) {
    int[] partners = partners(key);
    Map<Integer, List<Row>> byPosition = new HashMap<>();
    IntStream.range(0, partners.length)
        .forEach(
            k ->
                byPosition
                    .computeIfAbsent(partners[k], position -> new ArrayList<>())
                    .add(results.get(k)));
    Row blank = new Row(0, 0, List.of(), null);
    List<Row> rows = new ArrayList<>();
    for (int k = 0; k <= positions.size(); k++) {
      Row position = k < positions.size() ? positions.get(k) : blank;
      for (Row result :
          k < positions.size()
              ? byPosition.getOrDefault(k, List.of(blank))
              : byPosition.getOrDefault(-1, List.of())) {
        int width = left.names().size();
        List<String> cells =
            new LazyList<>(
                width + added.length,
                i -> i < width ? position.cellOrEmpty(i) : result.cellOrEmpty(added[i - width]));
        rows.add(new Row(rows.size() + 1, result.line(), cells, position.shape()));
      }
    }
    return rows;
  }
}
