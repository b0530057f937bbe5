package org.windrow.ingest.format;

import static java.util.Objects.requireNonNullElse;

import java.awt.Rectangle;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.IIOException;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFImageReadParam;
import javax.imageio.stream.FileImageInputStream;
import org.locationtech.jts.geom.Coordinate;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.LazyList;
import org.windrow.model.Limits;

/**
 * A GeoTIFF, as a point for each block of pixels. A block's mean is the smooth part of a Haar
 * wavelet transform, by which Rudolph takes drone images to a metre. An RGB image also gives the
 * green-red index, which is found for each pixel before it is averaged.
 */
final class GeoTiff implements Format {
  private static final double DEFAULT_RESOLUTION_METRES = 1;
  private static final double POINTS_BY_DEFAULT = 1e6;
  private static final int SAMPLES_AT_ONCE = 8 << 20;
  private static final int MAX_BANDS = 32;

  private record Layout(
      int width, int height, int bands, boolean rgb, boolean alpha, int block, GeoKeys keys) {
    int columns() {
      return bands + (rgb ? 1 : 0);
    }
  }

  @Override
  public boolean recognises(String head) {
    return Stream.of("II*\0", "MM\0*", "II+\0", "MM\0+").anyMatch(head::startsWith);
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    if (upload.head().substring(2, 4).contains("+")) {
      throw new InputException(
          "BigTIFF is not supported; export it as an ordinary GeoTIFF, cropped to the field");
    }
    Layout layout;
    try (FileImageInputStream in = new FileImageInputStream(upload.file().toFile())) {
      layout = layout(reader(in), request);
    }
    List<String> names =
        new ArrayList<>(
            IntStream.rangeClosed(1, layout.bands())
                .mapToObj(band -> layout.bands() == 1 ? "value" : "band " + band)
                .toList());
    if (layout.rgb()) {
      names.add("green-red");
    }
    Source source =
        new Source("GeoTIFF", names, action -> rows(upload, layout, action))
            .withShapes(layout.keys().crs());
    if (layout.block() > 1) {
      source
          .notes()
          .add(
              "pixels of "
                  + Decimals.brief(layout.keys().pixelMetres())
                  + " m were averaged in blocks of "
                  + layout.block()
                  + " a side");
    }
    return source;
  }

  private static ImageReader reader(FileImageInputStream in) {
    ImageReader reader = ImageIO.getImageReadersByFormatName("tiff").next();
    reader.setInput(in);
    return reader;
  }

  private static Raster read(ImageReader reader, Rectangle region) throws IOException {
    TIFFImageReadParam parameters = new TIFFImageReadParam();
    parameters.setReadUnknownTags(true);
    parameters.setSourceRegion(region);
    try {
      return reader.read(0, parameters).getRaster();
    } catch (IIOException e) {
      if (!String.valueOf(e.getMessage()).matches("(?i).*(predictor|unsupported compression).*")) {
        throw e;
      }
      throw new InputException(
          "its compression is not supported; export it with LZW, Deflate or none, and without a"
              + " predictor",
          e);
    }
  }

  private static Layout layout(ImageReader probe, Request request) throws IOException {
    int width = probe.getWidth(0);
    int height = probe.getHeight(0);
    int bands = probe.getRawImageType(0).getNumBands();
    if ((double) width * height * bands > Limits.FILE_BYTES
        || (double) probe.getTileWidth(0) * probe.getTileHeight(0) * bands > 16 * SAMPLES_AT_ONCE
        || bands > MAX_BANDS) {
      throw new InputException(
          "the image is past the limit of "
              + (Limits.FILE_BYTES >> 30)
              + " billion samples, "
              + MAX_BANDS
              + " bands or tiles that fit in memory; crop it, and export it tiled");
    }
    // The no-data tag is not a standard one, so it is seen only by a reader that was told to keep
    // such tags.
    probe.setInput(probe.getInput());
    ((FileImageInputStream) probe.getInput()).seek(0);
    Raster corner = read(probe, new Rectangle(1, 1));
    GeoKeys keys = GeoKeys.of(TIFFDirectory.createFromMetadata(probe.getImageMetadata(0)));
    double wanted =
        requireNonNullElse(request.resolution(), DEFAULT_RESOLUTION_METRES) / keys.pixelMetres();
    double fewest =
        request.resolution() == null
            ? Math.ceil(Math.sqrt((double) width * height / POINTS_BY_DEFAULT))
            : 1;
    int block =
        (int) Math.max(1, Math.min(Math.min(width, height), Math.max(Math.rint(wanted), fewest)));
    if ((double) width * height / block / block > Limits.RECORDS_PER_LAYER
        || (double) width * block * bands > 16 * SAMPLES_AT_ONCE) {
      throw new InputException(
          "the image cannot be read at that 'resolution'; choose one that makes fewer than "
              + Limits.RECORDS_PER_LAYER
              + " points, or leave it out");
    }
    boolean rgb = corner.getTransferType() == DataBuffer.TYPE_BYTE && (bands == 3 || bands == 4);
    return new Layout(width, height, bands, rgb, rgb && bands == 4, block, keys);
  }

  private static void rows(Upload upload, Layout layout, Predicate<Row> action) throws IOException {
    int block = layout.block();
    int stripe = block * Math.max(1, SAMPLES_AT_ONCE / (layout.width() * layout.bands() * block));
    int number = 0;
    try (FileImageInputStream in = new FileImageInputStream(upload.file().toFile())) {
      ImageReader reader = reader(in);
      for (int top = 0; top < layout.height(); top += stripe) {
        Raster pixels =
            read(
                reader,
                new Rectangle(0, top, layout.width(), Math.min(stripe, layout.height() - top)));
        for (int y = 0; y < pixels.getHeight(); y += block) {
          for (int x = 0; x < layout.width(); x += block) {
            Rectangle area = new Rectangle(x, y, block, block).intersection(pixels.getBounds());
            Optional<double[]> means = means(pixels, area, layout);
            Coordinate centre =
                layout
                    .keys()
                    .toMap()
                    .transform(
                        new Coordinate(area.getCenterX(), top + area.getCenterY()),
                        new Coordinate());
            if (means.isPresent()
                && !action.test(
                    new Row(
                        ++number,
                        0,
                        new LazyList<>(layout.columns(), i -> Decimals.exact(means.get()[i])),
                        Features.GEOMETRY.createPoint(centre)))) {
              return;
            }
          }
        }
      }
    }
  }

  /** Empty where fewer than half the pixels have data. */
  private static Optional<double[]> means(Raster pixels, Rectangle area, Layout layout) {
    double[] samples = pixels.getPixels(area.x, area.y, area.width, area.height, (double[]) null);
    double[] sums = new double[layout.columns()];
    int count = 0;
    for (int at = 0; at < samples.length; at += layout.bands()) {
      if (!hasData(samples, at, layout)) {
        continue;
      }
      count++;
      for (int band = 0; band < layout.bands(); band++) {
        sums[band] += samples[at + band];
      }
      if (layout.rgb()) {
        sums[layout.bands()] += (samples[at + 1] - samples[at]) / (samples[at + 1] + samples[at]);
      }
    }
    double pixelCount = count;
    return 2 * count < area.width * area.height
        ? Optional.empty()
        : Optional.of(Arrays.stream(sums).map(sum -> sum / pixelCount).toArray());
  }

  /** In a picture one band may well equal the no-data value, so all three have to. */
  private static boolean hasData(double[] samples, int at, Layout layout) {
    int missing = 0;
    for (int band = 0; band < (layout.rgb() ? 3 : layout.bands()); band++) {
      missing +=
          Double.isNaN(samples[at + band])
                  || (float) samples[at + band] == (float) layout.keys().noData()
              ? 1
              : 0;
    }
    return layout.rgb()
        ? missing < 3
            && samples[at] + samples[at + 1] > 0
            && !(layout.alpha() && samples[at + 3] == 0)
        : missing == 0;
  }
}
