package org.windrow.ingest.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/**
 * What an image is filled with where it has no data, though its tags do not say so: a marker such
 * as −10000 anywhere, or one whole number around the field.
 *
 * @param around fills whole pixels; NaN if nothing does
 * @param lows for each band, the number below which a marker is one, as it is above {@code highs}
 */
record RasterFill(double around, double[] lows, double[] highs) {
  private static final double TIMES_THE_REST = 5;
  private static final double LEAST_FLOAT_LIMIT = 1e30;
  private static final double[] ROUND = {
    1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 0x1p7, 0x1p8, 0x1p15, 0x1p16, 0x1p31, 0x1p32
  };
  private static final int WHITE = 255;
  private static final int MOST_CLASSES = 12;
  private static final double LEAST_SHARE = 0.005;
  private static final double ABRUPT_IN_STEPS = 4;

  static RasterFill none(int bands) {
    return new RasterFill(
        Double.NaN,
        Stats.tabulate(bands, band -> Double.NEGATIVE_INFINITY),
        Stats.tabulate(bands, band -> Double.POSITIVE_INFINITY));
  }

  /** A {@code masked} image has its outline in a mask. */
  static RasterFill of(TiffPixels image, RasterBands bands, boolean masked, Request request)
      throws IOException {
    RasterFill markers = none(bands.count);
    String given = request.noData();
    if (LayerDescription.NO_FILL.equals(given)) {
      return markers;
    }
    PixelSample sample = new PixelSample(image, bands);
    for (int band = 0; band < bands.count && !bands.rgb; band++) {
      double[] rest =
          Arrays.stream(sample.values[band])
              .filter(value -> !Double.isNaN(value) && !isRound(value))
              .toArray();
      double low = rest.length == 0 ? 0 : Stats.quantile(rest, 0.01);
      double high = rest.length == 0 ? 0 : Stats.quantile(rest, 0.99);
      markers.lows[band] = TIMES_THE_REST * Math.min(0, low);
      // Beside one other number, a high one may well be a rate.
      markers.highs[band] =
          high > low ? Math.max(WHITE - 1, TIMES_THE_REST * high) : LEAST_FLOAT_LIMIT;
    }
    double around =
        given != null
            ? Decimals.parse(given).orElse(Double.NaN)
            : masked || sample.outlined
                ? Double.NaN
                : markers.around(sample, bands.rgb, request.purpose());
    return new RasterFill(around, markers.lows, markers.highs);
  }

  boolean isAround(double stored) {
    return (float) stored == (float) around;
  }

  boolean isMarker(int band, double stored) {
    return (stored < lows[band] || stored > highs[band]) && isRound(stored);
  }

  /** Such as 9999, 10000, 32767 and 65535, or the end of a float's range. */
  private static boolean isRound(double value) {
    double size = Math.abs(value);
    for (double round : ROUND) {
      if (Math.abs(size - round) <= 1) {
        return true;
      }
    }
    return size > LEAST_FLOAT_LIMIT;
  }

  private double around(PixelSample sample, boolean rgb, Request.Purpose purpose) {
    double commonest =
        sample.edges.entrySet().stream()
            .max(Comparator.comparingLong(edge -> edge.getValue().pixels))
            .map(Map.Entry::getKey)
            .orElse(0.0);
    if (rgb) {
      return commonest == WHITE
              && liesAround(sample, WHITE)
              && Arrays.stream(sample.plain).anyMatch(Double::isNaN)
          ? WHITE
          : Double.NaN;
    }
    if (isMarker(0, commonest) && liesAround(sample, commonest)) {
      return commonest;
    }
    return DoubleStream.of(commonest, 0)
        .distinct()
        .filter(value -> isFill(sample, value, purpose))
        .findFirst()
        .orElse(Double.NaN);
  }

  private static double share(PixelSample sample, double value) {
    return (double) Arrays.stream(sample.plain).filter(plain -> plain == value).count()
        / sample.plain.length;
  }

  /** Whether most of the pixels with that number reach to the image's edge. */
  private static boolean liesAround(PixelSample sample, double value) {
    PixelSample.Edge edge = sample.edges.get(value);
    return edge != null
        && edge.pixels >= sample.pixels * Math.max(LEAST_SHARE, share(sample, value) / 2);
  }

  /**
   * Fill lies around the field, apart from the measurements, which stop short at it. Zeros that are
   * only partly like that may be measurements, so the user is asked.
   */
  private boolean isFill(PixelSample sample, double value, Request.Purpose purpose) {
    double[] first = sample.values[0];
    int[] others =
        Stats.where(
            first.length,
            i -> !Double.isNaN(first[i]) && sample.plain[i] != value && !isMarker(0, first[i]));
    double share = share(sample, value);
    if (others.length == 0 || share < LEAST_SHARE) {
      return false;
    }
    double[] rest = Stats.select(first, others);
    Collection<Long> counts =
        Arrays.stream(rest)
            .boxed()
            .collect(Collectors.groupingBy(number -> number, Collectors.counting()))
            .values();
    double low = Stats.quantile(rest, 0.005);
    double high = Stats.quantile(rest, 0.995);
    double gap = Math.max(low - value, value - high);
    boolean classes = counts.size() <= MOST_CLASSES;
    boolean far = gap > high - low;
    boolean spike = share * first.length > TIMES_THE_REST * Collections.max(counts);
    boolean around = liesAround(sample, value);
    boolean rates = purpose == Request.Purpose.APPLIED || purpose == Request.Purpose.DESIGN;
    if (around
        && !classes
        && !(rates && value == 0)
        && (far || (spike && (gap > 0 || value == 0) && isAbrupt(sample, value, others)))) {
      return true;
    }
    boolean doubtful =
        around
            ? (classes ? !rates : far || spike)
            : far && !classes && purpose == Request.Purpose.LAYER;
    if (value == 0 && doubtful && purpose.isLayer()) {
      throw InputException.of("format.zeros-unclear", "share", share)
          .asking(List.of("0", LayerDescription.NO_FILL), "noData");
    }
    return false;
  }

  private static boolean isAbrupt(PixelSample sample, double value, int[] others) {
    double[] jumps =
        requireNonNull(sample.edges.get(value)).beside.stream()
            .mapToDouble(next -> Math.abs(next - value))
            .toArray();
    double[] steps =
        Arrays.stream(Stats.select(sample.steps, others)).filter(step -> step > 0).toArray();
    return Stats.median(Stats.finite(jumps)) > ABRUPT_IN_STEPS * Stats.median(steps);
  }
}
