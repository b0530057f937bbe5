package org.windrow.ingest.format;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.runtime.LazyList;
import org.windrow.quantity.Quantity;
import org.windrow.text.Decimals;

/**
 * A GeoTIFF, as a point for each block of pixels. A block's mean is the smooth part of a Haar
 * wavelet transform, by which Rudolph takes drone images to a metre. An RGB image also gives the
 * green-red index, which is found for each pixel before it is averaged.
 */
final class GeoTiffFormat implements Format {
  private static final double DEFAULT_RESOLUTION_METRES = 1;
  private static final double POINTS_BY_DEFAULT = 1e6;
  private static final int FULL_SIZE_MASK = 4;

  @Override
  public boolean recognises(String head) {
    return Stream.of("II*\0", "MM\0*", "II+\0", "MM\0+").anyMatch(head::startsWith);
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    Optional<Upload> aux = upload.beside(upload.fileName() + ".aux.xml");
    List<Xml> auxiliary = aux.isPresent() ? Xml.all(aux.get(), "PAMDataset") : List.of();
    try (FileChannel file = FileChannel.open(upload.file())) {
      TiffDirectory tags = TiffDirectory.all(file).get(0);
      TiffPixels image = new TiffPixels(tags, 0);
      GeoKeys keys = GeoKeys.of(tags, upload, auxiliary);
      RasterBands bands = new RasterBands(tags, image.bands, auxiliary);
      int block = block(image, keys, request.resolution());
      List<String> names = List.copyOf(bands.names().keySet());
      Source source =
          new Source("GeoTIFF", names, action -> rows(upload, block, keys, bands, action));
      boolean masked =
          upload.beside(upload.fileName() + ".msk").isPresent() || mask(file, false) != null;
      try (TiffPixels sampled = new TiffPixels(tags, bands.noData[0])) {
        RasterFill fill = RasterFill.of(sampled, bands, masked, request);
        bands.leaveOut(fill);
        if (request.noData() == null && !Double.isNaN(fill.around())) {
          source.notes().add(Fact.of("format.fill-left-out", "value", fill.around()));
        }
      }
      if (block > 1) {
        Quantity pixel = Quantity.metres(keys.pixelMetres());
        source.notes().add(Fact.of("format.pixels-averaged", "pixel", pixel, "block", block));
      }
      return source.withShapes(keys.crs());
    }
  }

  private static int block(TiffPixels image, GeoKeys keys, @Nullable Double resolution) {
    double pixels = (double) image.width * image.height;
    double wanted = requireNonNullElse(resolution, DEFAULT_RESOLUTION_METRES) / keys.pixelMetres();
    double fewest = resolution == null ? Math.ceil(Math.sqrt(pixels / POINTS_BY_DEFAULT)) : 1;
    int side = Math.min(image.width, image.height);
    int block = Math.max(1, (int) Math.min(side, Math.max(Math.rint(wanted), fewest)));
    if (pixels / block / block > Limits.RECORDS_PER_LAYER) {
      throw InputException.of("format.resolution-too-fine", "most", Limits.RECORDS_PER_LAYER)
          .about("resolution");
    }
    return block;
  }

  private static void rows(
      Upload upload, int block, GeoKeys keys, RasterBands bands, Predicate<Row> action)
      throws IOException {
    Optional<Upload> maskFile = upload.beside(upload.fileName() + ".msk");

    try (FileChannel file = FileChannel.open(upload.file());
        FileChannel masks = FileChannel.open(maskFile.orElse(upload).file());
        TiffPixels image = new TiffPixels(TiffDirectory.all(file).get(0), bands.noData[0]);
        TiffPixels mask = mask(masks, maskFile.isPresent())) {
      if (mask != null && (mask.width != image.width || mask.height != image.height)) {
        throw new IOException("mismatched mask");
      }
      List<Integer> columns = List.copyOf(bands.names().values());
      int number = 0;
      for (int top = 0; top < image.height; top += block) {
        int lines = Math.min(block, image.height - top);
        BlockMeans blocks = new BlockMeans(image, mask, bands, block, lines);
        for (int left = 0; left < image.width; left += block) {
          int across = Math.min(block, image.width - left);
          double[] means = blocks.means(left / block, across * lines);
          if (Arrays.stream(means).noneMatch(Double::isFinite)) {
            continue;
          }
          Coordinate centre = new Coordinate(left + across / 2.0, top + lines / 2.0);
          Coordinate position = keys.toMap().transform(centre, new Coordinate());
          List<String> cells =
              new LazyList<>(columns.size(), i -> Decimals.exact(means[columns.get(i)]));
          if (!action.test(
              new Row(++number, 0, cells, FeatureRows.GEOMETRY.createPoint(position)))) {
            return;
          }
        }
      }
    }
  }

  private static @Nullable TiffPixels mask(FileChannel file, boolean apart) throws IOException {
    for (TiffDirectory image : TiffDirectory.all(file)) {
      if (apart || image.number(BaselineTIFFTagSet.TAG_NEW_SUBFILE_TYPE, 0) == FULL_SIZE_MASK) {
        return new TiffPixels(image, 0);
      }
    }
    return null;
  }
}
