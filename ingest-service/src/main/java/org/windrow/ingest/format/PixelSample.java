package org.windrow.ingest.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.windrow.spatial.Stats;

/**
 * What lines from all over an image show of its stored numbers, and of what lies along its edge.
 */
final class PixelSample {
  private static final double PIXELS_READ = 4e6;
  private static final double PIXELS_KEPT = 2e5;
  private static final int LEAST_ROWS_OF_PIECES = 8;
  private static final int MOST_EDGE_VALUES = 1000;

  /** The stretches of one number with which lines start or end. */
  static final class Edge {
    long pixels;

    /** The numbers of the pixels at which they stop. */
    final List<Double> beside = new ArrayList<>();
  }

  final Map<Double, Edge> edges = new TreeMap<>();

  /** For each band, some pixels' numbers, with NaN for those that are tagged as no data. */
  final double[][] values;

  /** For the same pixels, the number that all bands share, and the step to the next pixel. */
  final double[] plain;

  final double[] steps;

  long pixels;

  /** Whether the image shows where the field ends, by transparency or its no-data value. */
  boolean outlined;

  PixelSample(TiffPixels image, RasterBands bands) throws IOException {
    int rows = (image.height - 1) / image.pieceHeight + 1;
    double inARow = (double) image.width * Math.min(image.pieceHeight, image.height);
    int[] read = Stats.spread(rows, (int) Math.max(LEAST_ROWS_OF_PIECES, PIXELS_READ / inARow));
    int stride = 1 + (int) (read.length * inARow / PIXELS_KEPT);
    List<DoubleStream.Builder> kept =
        Stream.generate(DoubleStream::builder).limit(bands.count + 2L).toList();
    double[] line = new double[image.width * bands.count];
    int x = 0;
    for (int row : read) {
      image.skipTo(row * image.pieceHeight);
      for (int y = Math.min(image.pieceHeight, image.height - row * image.pieceHeight);
          y > 0;
          y--) {
        image.next(line);
        pixels += image.width;
        int left = stretch(line, bands, 0, 1);
        if (left < image.width) {
          stretch(line, bands, image.width - 1, -1);
        }
        for (; x < image.width; x += stride) {
          int at = x * bands.count;
          boolean shown = bands.alpha < 0 || line[at + bands.alpha] != 0;
          for (int band = 0; band < bands.count; band++) {
            kept.get(band)
                .add(
                    shown && !bands.isTagged(band, line[at + band]) ? line[at + band] : Double.NaN);
          }
          kept.get(bands.count).add(bands.plain(line, at));
          kept.get(bands.count + 1)
              .add(x == 0 ? Double.NaN : Math.abs(line[at] - line[at - bands.count]));
        }
        // Shifted, or a stride that divides the width would keep to the same columns.
        x = (x - image.width + 1) % stride;
      }
    }
    List<double[]> built = kept.stream().map(each -> each.build().toArray()).toList();
    values = built.subList(0, bands.count).toArray(double[][]::new);
    plain = built.get(bands.count);
    steps = built.get(bands.count + 1);
  }

  /** Notes the stretch at one end of a line, and gives its length. */
  private int stretch(double[] line, RasterBands bands, int from, int step) {
    int first = from * bands.count;
    if (bands.isTagged(0, line[first]) || (bands.alpha >= 0 && line[first + bands.alpha] == 0)) {
      outlined = true;
      return 0;
    }
    // Adding zero makes −0 the same key as 0.
    double value = bands.plain(line, first) + 0.0;
    int at = first;
    while (at >= 0 && at < line.length && bands.plain(line, at) == value) {
      at += step * bands.count;
    }
    int length = Math.abs(at - first) / bands.count;
    if (length > 0
        && value == Math.rint(value)
        && (edges.size() < MOST_EDGE_VALUES || edges.containsKey(value))) {
      Edge edge = edges.computeIfAbsent(value, key -> new Edge());
      edge.pixels += length;
      if (at >= 0 && at < line.length && edge.beside.size() < PIXELS_KEPT) {
        edge.beside.add(line[at]);
      }
    }
    return length;
  }
}
