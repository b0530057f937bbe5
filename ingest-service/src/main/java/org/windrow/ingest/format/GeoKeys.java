package org.windrow.ingest.format;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.imageio.plugins.tiff.GeoTIFFTagSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.windrow.model.input.InputException;

/**
 * Where a GeoTIFF lies, by its own tags or by the files beside it.
 *
 * @param toMap takes pixel coordinates, with (0, 0) at the first pixel's outer corner, to the CRS
 */
record GeoKeys(AffineTransformation toMap, @Nullable String crs, double pixelMetres) {
  private static final int RASTER_TYPE = 1025;
  private static final double METRES_PER_DEGREE = 111_320;

  static GeoKeys of(TiffDirectory tags, Upload upload, List<Xml> auxiliary) throws IOException {
    double[] directory = tags.numbers(GeoTIFFTagSet.TAG_GEO_KEY_DIRECTORY);
    double[] reals = tags.numbers(GeoTIFFTagSet.TAG_GEO_DOUBLE_PARAMS);
    Map<Integer, Double> keys = new HashMap<>();
    for (int at = 4; at + 3 < directory.length; at += 4) {
      if (directory[at + 1] == 0 || directory[at + 1] == GeoTIFFTagSet.TAG_GEO_DOUBLE_PARAMS) {
        keys.put(
            (int) directory[at],
            directory[at + 1] == 0 ? directory[at + 3] : reals[(int) directory[at + 3]]);
      }
      if (directory[at] == GeoKeyCrs.SHIFT) {
        for (int k = 1; k < Math.min(7, directory[at + 2]); k++) {
          keys.put(GeoKeyCrs.SHIFT + 10_000 * k, reals[(int) directory[at + 3] + k]);
        }
      }
    }
    GeoKeyCrs keyed = new GeoKeyCrs(keys, tags.text(GeoTIFFTagSet.TAG_GEO_ASCII_PARAMS));
    Optional<AffineTransformation> tagged = transformation(tags);
    // Under "pixel is point", the tie point is the centre of its pixel.
    AffineTransformation toMap =
        tagged.isEmpty()
            ? beside(upload, auxiliary)
            : keys.getOrDefault(RASTER_TYPE, 1.0) == 2 ? fromCorner(tagged.get()) : tagged.get();
    Optional<String> prj = upload.textBeside(".prj");
    String crs = text(auxiliary, "SRS").or(keyed::text).or(() -> prj).orElse(null);
    double side = Math.sqrt(Math.abs(toMap.getDeterminant()));
    double latitude = Math.toRadians(toMap.getMatrixEntries()[5]);
    double degree = METRES_PER_DEGREE * Math.sqrt(Math.abs(Math.cos(latitude)));
    return new GeoKeys(
        toMap, crs, side * (keyed.isGeographic() || side < 1e-3 ? degree : keyed.unitMetres()));
  }

  private static AffineTransformation fromCorner(AffineTransformation fromCentre) {
    return fromCentre.composeBefore(AffineTransformation.translationInstance(-0.5, -0.5));
  }

  private static Optional<String> text(List<Xml> auxiliary, String name) {
    return auxiliary.stream()
        .map(data -> data.textOf(name))
        .filter(text -> !text.isEmpty())
        .findFirst();
  }

  private static Optional<AffineTransformation> transformation(TiffDirectory tags)
      throws IOException {
    double[] matrix = tags.numbers(GeoTIFFTagSet.TAG_MODEL_TRANSFORMATION);
    if (matrix.length == 16) {
      return Optional.of(
          new AffineTransformation(
              matrix[0], matrix[1], matrix[3], matrix[4], matrix[5], matrix[7]));
    }
    double[] scale = tags.numbers(GeoTIFFTagSet.TAG_MODEL_PIXEL_SCALE);
    double[] tie = tags.numbers(GeoTIFFTagSet.TAG_MODEL_TIE_POINT);
    return scale.length < 2 || tie.length < 6
        ? Optional.empty()
        : Optional.of(
            new AffineTransformation(
                scale[0], 0, tie[3] - tie[0] * scale[0], 0, -scale[1], tie[4] + tie[1] * scale[1]));
  }

  private static AffineTransformation beside(Upload upload, List<Xml> auxiliary)
      throws IOException {
    Optional<String> world = upload.textBeside(".tfw");
    double[] terms =
        Arrays.stream(
                world
                    .or(() -> text(auxiliary, "GeoTransform"))
                    .orElseThrow(() -> InputException.of("format.image-unplaced"))
                    .split(world.isPresent() ? "\\s+" : ",", -1))
            .mapToDouble(term -> Double.parseDouble(term.replace(',', '.')))
            .toArray();
    return world.isPresent()
        ? fromCorner(
            new AffineTransformation(terms[0], terms[2], terms[4], terms[1], terms[3], terms[5]))
        : new AffineTransformation(terms[1], terms[2], terms[0], terms[4], terms[5], terms[3]);
  }
}
