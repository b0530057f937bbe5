package org.windrow.ingest.format;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.LazyList;
import org.windrow.text.Decimals;

/** A feature table of an OGC GeoPackage. */
final class GeoPackage implements Format {
  private static final int[] ENVELOPE_BYTES = {0, 32, 48, 48, 64};

  private static final List<String> CATALOGUE =
      List.of("gpkg_geometry_columns", "gpkg_spatial_ref_sys");

  private record FeatureTable(String name, String geometryColumn, @Nullable String crs) {}

  @Override
  public boolean recognises(String head) {
    return head.startsWith("SQLite format 3\0");
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    try (Connection database = connect(upload);
        Statement statement = database.createStatement()) {
      List<FeatureTable> tables = featureTables(statement);
      if (tables.isEmpty()) {
        throw InputException.of("format.no-features");
      }
      Map<FeatureTable, Source> sources = new HashMap<>();
      Function<FeatureTable, Source> opener =
          table -> sources.computeIfAbsent(table, key -> source(upload, statement, table));
      return opener.apply(
          request.choose(
              Request.TABLE,
              TableChoice.likeliest(request, tables, FeatureTable::name, opener),
              each -> List.of(each.name())));
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  private static Source source(Upload upload, Statement statement, FeatureTable table) {
    List<String> names = new ArrayList<>();
    try (ResultSet none =
        statement.executeQuery("SELECT * FROM " + quoted(table.name()) + " LIMIT 0")) {
      for (int i = 1; i <= none.getMetaData().getColumnCount(); i++) {
        names.add(none.getMetaData().getColumnName(i));
      }
    } catch (SQLException e) {
      throw new UncheckedIOException(new IOException(e));
    }
    names.removeIf(table.geometryColumn()::equalsIgnoreCase);
    return new Source("GeoPackage", names, action -> rows(upload, table, names, action))
        .withShapes(table.crs());
  }

  private static Connection connect(Upload upload) throws SQLException {
    Properties limits = new Properties();
    limits.setProperty("limit_length", String.valueOf(Vertices.MOST_BYTES));
    return new org.sqlite.JDBC()
        .connect("jdbc:sqlite:" + upload.file().toUri() + "?mode=ro&immutable=1", limits);
  }

  /** Stored tables only, since a view is a query of the file's choosing and need never end. */
  private static List<FeatureTable> featureTables(Statement statement) throws SQLException {
    Set<String> stored = new HashSet<>();
    try (ResultSet rows =
        statement.executeQuery("SELECT name FROM pragma_table_list WHERE type = 'table'")) {
      while (rows.next()) {
        stored.add(rows.getString(1));
      }
    }
    List<FeatureTable> tables = new ArrayList<>();
    if (!stored.containsAll(CATALOGUE)) {
      return tables;
    }
    try (ResultSet rows =
        statement.executeQuery(
            "SELECT table_name, column_name, organization, organization_coordsys_id, definition"
                + " FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) ORDER"
                + " BY 1")) {
      while (rows.next()) {
        String crs =
            "EPSG".equalsIgnoreCase(rows.getString(3))
                ? "EPSG:" + rows.getInt(4)
                : String.valueOf(rows.getString(5)).contains("DATUM[") && rows.getInt(4) > 0
                    ? rows.getString(5)
                    : null;
        if (stored.contains(rows.getString(1))) {
          tables.add(new FeatureTable(rows.getString(1), rows.getString(2), crs));
        }
      }
    }
    return tables;
  }

  private static void rows(
      Upload upload, FeatureTable table, List<String> names, Predicate<Row> action)
      throws IOException {
    String columns =
        Stream.concat(Stream.of(table.geometryColumn()), names.stream())
            .map(GeoPackage::quoted)
            .collect(Collectors.joining(", "));
    try (Connection database = connect(upload);
        Statement statement = database.createStatement();
        ResultSet rows =
            statement.executeQuery("SELECT " + columns + " FROM " + quoted(table.name()))) {
      for (int number = 1; rows.next(); number++) {
        Geometry shape = shape(rows.getBytes(1));
        Object[] values = new Object[names.size()];
        long characters = 0;
        for (int i = 0; i < values.length; i++) {
          Object value = rows.getObject(i + 2);
          values[i] = value instanceof byte[] ? "" : value;
          characters += value instanceof String text ? text.length() : 0;
          Row.requireShort(characters);
        }
        List<String> cells = new LazyList<>(values.length, i -> text(values[i]));
        if (!action.test(new Row(number, 0, cells, shape))) {
          return;
        }
      }
    } catch (SQLException e) {
      if (e.getErrorCode() == org.sqlite.SQLiteErrorCode.SQLITE_TOOBIG.code) {
        throw Vertices.tooMany();
      }
      throw new IOException(e);
    }
  }

  private static String text(@Nullable Object value) {
    return value instanceof Double real
        ? Decimals.exact(real)
        : value == null ? "" : value.toString();
  }

  private static @Nullable Geometry shape(byte @Nullable [] blob) throws IOException {
    if (blob == null) {
      return null;
    }
    return Wkb.read(Arrays.copyOfRange(blob, 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7], blob.length));
  }

  private static String quoted(String identifier) {
    return '"' + identifier.replace("\"", "\"\"") + '"';
  }
}
