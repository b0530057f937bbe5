package org.windrow.spatial.geometry;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.apache.sis.io.wkt.Convention;
import org.apache.sis.io.wkt.WKTFormat;
import org.apache.sis.referencing.factory.sql.EPSGFactory;
import org.apache.sis.setup.InstallationResources;
import org.jspecify.annotations.Nullable;
import org.opengis.referencing.crs.CoordinateReferenceSystem;
import org.opengis.referencing.operation.CoordinateOperation;
import org.opengis.util.FactoryException;

/**
 * The EPSG data set. SIS builds its objects, but takes many seconds to search it, so that is done
 * here.
 */
final class EpsgData {
  /** Held, since a logger that is collected forgets its level. */
  private static final List<Logger> LOGGERS =
      List.of(Logger.getLogger("org.apache.sis"), Logger.getLogger("hsqldb.db"));

  private static final String NAMES =
      """
      WITH c AS (SELECT * FROM EPSG."Coordinate Reference System"
        WHERE COORD_REF_SYS_KIND = 'geographic 2D' AND NOT DEPRECATED)
      SELECT COORD_REF_SYS_CODE, CAST(COORD_REF_SYS_NAME AS VARCHAR(200)) FROM c
      UNION ALL SELECT COORD_REF_SYS_CODE, DATUM_NAME FROM c JOIN EPSG."Datum" USING (DATUM_CODE)
      UNION ALL SELECT COORD_REF_SYS_CODE, CAST(ALIAS AS VARCHAR(200)) FROM c JOIN EPSG."Alias"
        ON OBJECT_TABLE_NAME = 'Coordinate Reference System' AND OBJECT_CODE = COORD_REF_SYS_CODE
      UNION ALL SELECT COORD_REF_SYS_CODE, CAST(ALIAS AS VARCHAR(200)) FROM c JOIN EPSG."Alias"
        ON OBJECT_TABLE_NAME = 'Datum' AND OBJECT_CODE = DATUM_CODE
      """;

  /** ETRS89 and SIRGAS 2000 serve where there is no shift to WGS 84, which they are close to. */
  private static final String SHIFTS =
      """
      SELECT COORD_OP_CODE, COORD_OP_ACCURACY,
        BBOX_WEST_BOUND_LON, BBOX_EAST_BOUND_LON, BBOX_SOUTH_BOUND_LAT, BBOX_NORTH_BOUND_LAT
      FROM EPSG."Coordinate_Operation" o
        JOIN EPSG."Usage" u ON OBJECT_TABLE_NAME = 'Coordinate_Operation' AND OBJECT_CODE = COORD_OP_CODE
        JOIN EPSG."Extent" e ON e.EXTENT_CODE = u.EXTENT_CODE
      WHERE SOURCE_CRS_CODE = ? AND TARGET_CRS_CODE IN (4326, 4258, 4674) AND NOT o.DEPRECATED
      ORDER BY TARGET_CRS_CODE <> 4326, COORD_OP_ACCURACY NULLS LAST,
        (BBOX_EAST_BOUND_LON - BBOX_WEST_BOUND_LON) * (BBOX_NORTH_BOUND_LAT - BBOX_SOUTH_BOUND_LAT) DESC,
        COORD_OP_CODE DESC
      """;

  private static final Map<String, List<Integer>> NAMED = new HashMap<>();
  private static @Nullable EPSGFactory factory;

  static {
    // The data set's database would otherwise replace the application's logging.
    System.setProperty("hsqldb.reconfig_logging", "false");
    LOGGERS.forEach(logger -> logger.setLevel(Level.SEVERE));
  }

  /** A datum shift, with its accuracy and the area in which it holds. */
  record Listed(int code, double metres, double west, double east, double south, double north) {
    boolean holdsAt(double lon, double lat) {
      return lat >= south
          && lat <= north
          && (west <= east ? lon >= west && lon <= east : lon >= west || lon <= east);
    }
  }

  private EpsgData() {}

  static CoordinateReferenceSystem crs(int code) throws FactoryException {
    return factory().createCoordinateReferenceSystem(String.valueOf(code));
  }

  static WKTFormat format(Convention convention) {
    WKTFormat format = new WKTFormat();
    format.setConvention(convention);
    return format;
  }

  static CoordinateOperation operation(int code) throws FactoryException {
    return factory().createCoordinateOperation(String.valueOf(code));
  }

  /** The shifts from a geographic CRS, the most accurate first. */
  static List<Listed> shiftsFrom(int code) {
    List<Listed> shifts = new ArrayList<>();
    try (Connection database = database().getConnection();
        PreparedStatement query = database.prepareStatement(SHIFTS)) {
      query.setInt(1, code);
      try (ResultSet rows = query.executeQuery()) {
        while (rows.next()) {
          shifts.add(
              new Listed(
                  rows.getInt(1),
                  rows.getDouble(2),
                  rows.getDouble(3),
                  rows.getDouble(4),
                  rows.getDouble(5),
                  rows.getDouble(6)));
        }
      }
    } catch (SQLException e) {
      throw new IllegalStateException("the EPSG data set cannot be read", e);
    }
    return shifts;
  }

  /** The geographic CRSs that go by a name, or whose datum does, in EPSG's spelling or Esri's. */
  static synchronized List<Integer> named(String name) {
    if (NAMED.isEmpty()) {
      Map<String, List<Integer>> found = new HashMap<>();
      try (Connection database = database().getConnection();
          Statement query = database.createStatement();
          ResultSet rows = query.executeQuery(NAMES)) {
        while (rows.next()) {
          found
              .computeIfAbsent(plain(rows.getString(2)), key -> new ArrayList<>())
              .add(rows.getInt(1));
        }
      } catch (SQLException e) {
        throw new IllegalStateException("the EPSG data set cannot be read", e);
      }
      NAMED.putAll(found);
    }
    return NAMED.getOrDefault(plain(name), List.of());
  }

  private static String plain(String name) {
    return java.text.Normalizer.normalize(name, java.text.Normalizer.Form.NFD)
        .toLowerCase(Locale.ROOT)
        .replaceFirst("^(d|gcs)_", "")
        .replace("_s_", "south")
        .replace("+", "plus")
        .replaceAll("[^a-z0-9]|geodetic|datum|adj|ensemble", "")
        .replaceAll("19(\\d\\d)", "$1")
        .replace("northamerican", "nad");
  }

  /**
   * Our own, since the one that SIS shares looks for its data by JNDI, which the services keep
   * switched off.
   */
  private static synchronized EPSGFactory factory() throws FactoryException {
    if (factory == null) {
      factory = new EPSGFactory(Map.of("dataSource", database()));
    }
    return factory;
  }

  private static DataSource database() {
    for (InstallationResources resources :
        ServiceLoader.load(InstallationResources.class, EpsgData.class.getClassLoader())) {
      try {
        if (resources.getAuthorities().contains("Embedded")
            && resources.getResource("Embedded", 0) instanceof DataSource source) {
          return source;
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    throw new IllegalStateException("the EPSG data set is not on the class path");
  }
}
