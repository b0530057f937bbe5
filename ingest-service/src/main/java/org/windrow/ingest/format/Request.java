package org.windrow.ingest.format;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;

/**
 * What the user asks of a file.
 *
 * @param resolution the side, in metres, to which a raster is reduced
 * @param noData the value with which a raster is filled where it has no data, or "none"
 * @param isHeader tells the header of a text table from its title
 * @param holdsValue tells a table that has the wanted column from others beside it
 */
public record Request(
    Map<String, List<String>> where,
    @Nullable String encoding,
    @Nullable String separator,
    @Nullable Double resolution,
    @Nullable String noData,
    Predicate<Header> isHeader,
    Predicate<Header> holdsValue,
    Purpose purpose) {
  /** For a file that is neither a raster nor one of several tables. */
  public Request(
      Map<String, List<String>> where,
      @Nullable String encoding,
      @Nullable String separator,
      Predicate<Header> isHeader,
      Purpose purpose) {
    this(where, encoding, separator, null, null, isHeader, header -> true, purpose);
  }

  /** Tests whether a table has the column that a setting names. */
  public static Predicate<Header> column(String name) {
    String wanted = Header.plain(name);
    return header ->
        header.called(Set.of(wanted)).length > 0
            || header.names().stream().map(Header::plain).anyMatch(wanted::equals);
  }

  /** What the file is read as, which decides what is looked for in it and which settings it has. */
  public enum Purpose {
    HARVEST("crs"),
    APPLIED("crs"),
    LAYER("crs"),
    POOL(""),
    BOUNDARY("boundaryCrs"),
    DESIGN("designCrs"),
    EXCLUSIONS("exclusionsCrs"),
    AB_LINE("abLineCrs");

    public final String crsSetting;

    Purpose(String crsSetting) {
      this.crsSetting = crsSetting;
    }

    public boolean isLayer() {
      return this == HARVEST || this == APPLIED || this == LAYER;
    }
  }

  /** The parts that a guidance system's export calls its boundaries. */
  private static final Pattern BOUNDARY_NAME =
      Pattern.compile("(?i).*(boundar|bndry|grenze|limite|contorno|contour|perimet).*");

  /** Keys of {@code where} that choose a part of the file, unless a column has that name. */
  public static final String TASK = "task";

  public static final String TABLE = "table";

  static boolean isBoundary(String name) {
    return BOUNDARY_NAME.matcher(name).matches();
  }

  Request withHeader(Predicate<Header> test) {
    return new Request(where, encoding, separator, resolution, noData, test, holdsValue, purpose);
  }

  /**
   * The part that {@code where} names, or the only one. Each is listed by its names, the id first.
   */
  <T> T choose(String key, List<T> parts, Function<T, List<String>> names) {
    List<String> listed =
        parts.stream().map(part -> String.join(" ", names.apply(part)).strip()).toList();
    List<String> wanted = where.get(key);
    if (wanted == null && parts.size() == 1) {
      return parts.get(0);
    }

    if (wanted == null || wanted.size() > 1) {
      boolean canChoose = purpose.isLayer() || purpose == Purpose.POOL;
      InputException several =
          InputException.of(
              "format.several-parts",
              "key",
              key,
              "count",
              parts.size(),
              "parts",
              listed,
              "canChoose",
              canChoose);
      throw canChoose ? several.asking(listed, "where", key) : several;
    }
    String name = wanted.get(0);
    List<T> called =
        parts.stream()
            .filter(part -> names.apply(part).stream().anyMatch(name::equalsIgnoreCase))
            .toList();
    if (listed.contains(name) || called.size() == 1) {
      return listed.contains(name) ? parts.get(listed.indexOf(name)) : called.get(0);
    }
    if (!called.isEmpty()) {
      return new Request(Map.of(), encoding, separator, isHeader, purpose)
          .choose(key, called, names);
    }
    Fact meant = Spelling.suggestion(name, listed);
    throw InputException.of("format.no-such-part", "key", key, "name", name, "suggestion", meant)
        .asking(listed, "where", key);
  }
}
