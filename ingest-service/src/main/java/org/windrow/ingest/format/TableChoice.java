package org.windrow.ingest.format;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.Cancellation;

/** Tells a design, a boundary or an AB line from the other tables of its archive or GeoPackage. */
final class TableChoice {
  /** Of more tables than this, none is looked into. */
  static final int MOST_OPENED = 50;

  private static final Pattern OF_A_HARVESTER =
      Pattern.compile("(?i).*(harvest|combine|cosech|colh|dresch|moisson).*");
  private static final int LINES = 1;
  private static final int POLYGONS = 2;

  private TableChoice() {}

  /**
   * The tables that suit the purpose best. A layer's are all alike, since any may be the one meant.
   */
  static <T> List<T> likeliest(
      Request request, List<T> tables, Function<T, String> name, Function<T, Source> open) {
    if (tables.size() == 1 || tables.size() > MOST_OPENED) {
      return tables;
    }
    Predicate<T> boundary = table -> Request.isBoundary(name.apply(table));
    IntFunction<Predicate<T>> holding =
        wanted -> table -> attempt(() -> dimension(open.apply(table))).orElse(wanted) == wanted;
    Predicate<T> valued =
        table -> attempt(() -> request.holdsValue().test(open.apply(table).header())).orElse(true);
    List<Predicate<T>> signs =
        switch (request.purpose()) {
          case BOUNDARY -> List.of(boundary, holding.apply(POLYGONS));
          case DESIGN -> List.of(valued, holding.apply(POLYGONS), boundary.negate());
          case AB_LINE ->
              List.of(
                  holding.apply(LINES),
                  boundary.negate(),
                  table -> !OF_A_HARVESTER.matcher(name.apply(table)).matches());
          default -> List.of();
        };
    List<T> left = tables;
    for (Predicate<T> sign : signs) {
      left = narrowed(left, sign);
    }
    return left;
  }

  /** Those that show a sign, unless none does. */
  static <T> List<T> narrowed(List<T> all, Predicate<T> sign) {
    List<T> showing = all.size() < 2 ? all : all.stream().filter(sign).toList();
    return showing.isEmpty() ? all : showing;
  }

  /**
   * Empty for a table that cannot be read, which is a fault only if it is the one that is meant.
   */
  static <T> Optional<T> attempt(Supplier<T> look) {
    try {
      return Optional.of(look.get());
    } catch (InputException | UncheckedIOException e) {
      Cancellation.check();
      return Optional.empty();
    }
  }

  /** That of the first shape; 0 for points, and for a table with no shapes. */
  private static int dimension(Source source) {
    int[] dimension = {0};
    source.rows(
        row -> {
          Geometry shape = row.shape();
          dimension[0] = shape == null ? 0 : shape.getDimension();
          return shape == null && source.hasShapes();
        });
    return dimension[0];
  }
}
