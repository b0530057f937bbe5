package org.windrow.ingest.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.LazyList;
import org.windrow.text.Decimals;

/** A feature table of an OGC GeoPackage. */
final class GeoPackage implements Format {
  private static final int[] ENVELOPE_BYTES = {0, 32, 48, 48, 64};
  private static final int FIRST_CURVE = 8;
  private static final int LAST_CURVE = 12;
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
      FeatureTable table = request.choose(Request.TABLE, tables, each -> List.of(each.name()));
      List<String> names = new ArrayList<>();
      try (ResultSet none =
          statement.executeQuery("SELECT * FROM " + quoted(table.name()) + " LIMIT 0")) {
        for (int i = 1; i <= none.getMetaData().getColumnCount(); i++) {
          names.add(none.getMetaData().getColumnName(i));
        }
      }
      names.removeIf(table.geometryColumn()::equalsIgnoreCase);
      return new Source("GeoPackage", names, action -> rows(upload, table, names, action))
          .withShapes(table.crs());
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  private static Connection connect(Upload upload) throws SQLException {
    return new org.sqlite.JDBC()
        .connect("jdbc:sqlite:" + upload.file().toUri() + "?mode=ro&immutable=1", new Properties());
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
        for (int i = 0; i < values.length; i++) {
          values[i] = rows.getObject(i + 2);
        }
        List<String> cells = new LazyList<>(values.length, i -> text(values[i]));
        if (!action.test(new Row(number, 0, cells, shape))) {
          return;
        }
      }
    } catch (SQLException | ParseException e) {
      throw new IOException(e);
    }
  }

  private static String text(@Nullable Object value) {
    return value instanceof Double real
        ? Decimals.exact(real)
        : value == null || value instanceof byte[] ? "" : value.toString();
  }

  private static @Nullable Geometry shape(byte @Nullable [] blob) throws ParseException {
    if (blob == null) {
      return null;
    }
    byte[] wkb = Arrays.copyOfRange(blob, 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7], blob.length);
    int type =
        ByteBuffer.wrap(wkb)
                .order(wkb[0] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
                .getInt(1)
            % 1000;
    if (type >= FIRST_CURVE && type <= LAST_CURVE) {
      throw InputException.of("format.curves");
    }
    return new WKBReader().read(wkb);
  }

  private static String quoted(String identifier) {
    return '"' + identifier.replace("\"", "\"\"") + '"';
  }
}
