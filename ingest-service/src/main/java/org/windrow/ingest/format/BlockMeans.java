package org.windrow.ingest.format;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.windrow.spatial.Stats;

/** The means over one row of a raster's blocks. */
final class BlockMeans {
  private final int columns;
  private final double[] sums;
  private final int[] counts;

  /** Reads the image's next lines. */
  BlockMeans(TiffPixels image, @Nullable TiffPixels mask, RasterBands bands, int block, int lines)
      throws IOException {
    columns = bands.columns();
    sums = new double[((image.width - 1) / block + 1) * columns];
    counts = new int[sums.length];
    double[] line = new double[image.width * image.bands];
    double[] shown = new double[mask == null ? 0 : mask.width * mask.bands];
    double[] pixel = new double[columns];
    for (int y = 0; y < lines; y++) {
      image.next(line);
      if (mask != null) {
        mask.next(shown);
      }
      for (int x = 0; x < image.width; x++) {
        if ((mask == null || shown[x * mask.bands] != 0)
            && bands.read(line, x * image.bands, pixel)) {
          add(x / block * columns, pixel);
        }
      }
    }
  }

  private void add(int at, double[] pixel) {
    for (int column = 0; column < columns; column++) {
      if (!Double.isNaN(pixel[column])) {
        sums[at + column] += pixel[column];
        counts[at + column]++;
      }
    }
  }

  /** NaN where fewer than half of the block's pixels have data. */
  double[] means(int block, int pixels) {
    return Stats.tabulate(
        columns,
        column ->
            2 * counts[block * columns + column] < pixels
                ? Double.NaN
                : sums[block * columns + column] / counts[block * columns + column]);
  }
}
