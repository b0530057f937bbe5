package org.windrow.ingest.format;

import java.util.HashMap;
import java.util.Map;
import javax.imageio.plugins.tiff.GeoTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.spatial.Stats;

/**
 * Where a GeoTIFF lies.
 *
 * @param toMap takes pixel coordinates, with (0, 0) at the first pixel's outer corner, to the CRS
 * @param noData NaN if there is no such value
 */
record GeoKeys(
    AffineTransformation toMap, @Nullable String crs, double pixelMetres, double noData) {
  private static final int GDAL_NO_DATA = 42113;
  private static final int MODEL_TYPE = 1024;
  private static final int RASTER_TYPE = 1025;
  private static final int GEOGRAPHIC_CRS = 2048;
  private static final int PROJECTED_CRS = 3072;
  private static final int LINEAR_UNIT = 3076;
  private static final int USER_DEFINED = 32767;
  private static final double METRES_PER_DEGREE = 111_320;

  static GeoKeys of(TIFFDirectory tags) {
    double[] directory = numbers(tags, GeoTIFFTagSet.TAG_GEO_KEY_DIRECTORY);
    Map<Integer, Integer> keys = new HashMap<>();
    for (int at = 4; at + 3 < directory.length; at += 4) {
      if (directory[at + 1] == 0) {
        keys.put((int) directory[at], (int) directory[at + 3]);
      }
    }
    AffineTransformation toMap = transformation(tags);
    // Under "pixel is point", the tie point is the centre of its pixel.
    if (keys.getOrDefault(RASTER_TYPE, 1) == 2) {
      toMap.composeBefore(AffineTransformation.translationInstance(-0.5, -0.5));
    }
    boolean geographic = keys.getOrDefault(MODEL_TYPE, 0) == 2;
    int code = keys.getOrDefault(geographic ? GEOGRAPHIC_CRS : PROJECTED_CRS, USER_DEFINED);
    double side = Math.sqrt(Math.abs(toMap.getDeterminant()));
    double metres =
        side
            * (geographic || side < 1e-3
                ? METRES_PER_DEGREE
                    * Math.sqrt(Math.abs(Math.cos(Math.toRadians(toMap.getMatrixEntries()[5]))))
                : keys.getOrDefault(LINEAR_UNIT, 9001) == 9001 ? 1 : 0.3048);
    TIFFField noData = tags.getTIFFField(GDAL_NO_DATA);
    return new GeoKeys(
        toMap,
        code == USER_DEFINED ? null : "EPSG:" + code,
        metres,
        noData == null
            ? Double.NaN
            : Decimals.parse(noData.getAsString(0).strip()).orElse(Double.NaN));
  }

  private static AffineTransformation transformation(TIFFDirectory tags) {
    double[] matrix = numbers(tags, GeoTIFFTagSet.TAG_MODEL_TRANSFORMATION);
    if (matrix.length == 16) {
      return new AffineTransformation(
          matrix[0], matrix[1], matrix[3], matrix[4], matrix[5], matrix[7]);
    }
    double[] scale = numbers(tags, GeoTIFFTagSet.TAG_MODEL_PIXEL_SCALE);
    double[] tie = numbers(tags, GeoTIFFTagSet.TAG_MODEL_TIE_POINT);
    if (scale.length < 2 || tie.length < 6) {
      throw new InputException(
          "the image does not say where it lies; georeference it and export it as a GeoTIFF");
    }
    return new AffineTransformation(
        scale[0], 0, tie[3] - tie[0] * scale[0], 0, -scale[1], tie[4] + tie[1] * scale[1]);
  }

  private static double[] numbers(TIFFDirectory tags, int tag) {
    TIFFField field = tags.getTIFFField(tag);
    return field == null ? new double[0] : Stats.tabulate(field.getCount(), field::getAsDouble);
  }
}
