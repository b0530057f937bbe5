package org.windrow.ingest.format;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.stream.IntStream;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.runtime.Cancellation;
import org.windrow.spatial.Stats;

/** An image's lines from the top down, however it is cut into strips, tiles and planes. */
final class TiffPixels implements Closeable {
  static final int MAX_BANDS = 32;
  private static final int MOST_BYTES_HELD = 256 << 20;
  private static final int MOST_SAMPLES_IN_A_LINE = 4 << 20;

  /** A larger piece is decoded as its lines are needed. */
  private static final int WHOLE_PIECE_BYTES = 16 << 20;

  final int width;
  final int height;
  final int bands;
  final TiffSamples samples;
  private final FileChannel file;
  private final TiffCompression compression;
  private final int pieceWidth;
  final int pieceHeight;
  private final int across;
  private final double[] offsets;
  private final double[] lengths;
  private final double blank;
  private final @Nullable InputStream[] pieces;
  private final byte[] stored;
  private final double[] decoded;
  private int line;

  /** A piece that the file leaves out reads as {@code blank}. */
  TiffPixels(TiffDirectory tags, double blank) throws IOException {
    this.blank = blank;
    file = tags.file;
    width = tags.number(BaselineTIFFTagSet.TAG_IMAGE_WIDTH, 0);
    height = tags.number(BaselineTIFFTagSet.TAG_IMAGE_LENGTH, 0);
    bands = tags.number(BaselineTIFFTagSet.TAG_SAMPLES_PER_PIXEL, 1);
    boolean tiled = tags.has(BaselineTIFFTagSet.TAG_TILE_WIDTH);
    pieceWidth = tags.number(BaselineTIFFTagSet.TAG_TILE_WIDTH, width);
    pieceHeight =
        tiled
            ? tags.number(BaselineTIFFTagSet.TAG_TILE_LENGTH, 0)
            : Math.min(height, tags.number(BaselineTIFFTagSet.TAG_ROWS_PER_STRIP, height));
    if (IntStream.of(width, height, bands, pieceWidth, pieceHeight).anyMatch(size -> size < 1)) {
      throw new IOException("empty image");
    }
    int planes = tags.number(BaselineTIFFTagSet.TAG_PLANAR_CONFIGURATION, 1) == 2 ? bands : 1;
    int code = tags.number(BaselineTIFFTagSet.TAG_COMPRESSION, 1);
    boolean yCbCr =
        tags.number(BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION, 1)
            == BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_Y_CB_CR;
    compression =
        new TiffCompression(
            code,
            tags.bytes(BaselineTIFFTagSet.TAG_JPEG_TABLES),
            yCbCr,
            pieceWidth,
            pieceHeight,
            bands / planes);
    if (yCbCr && !compression.isPicture()) {
      throw InputException.of("format.ycbcr");
    }
    samples =
        new TiffSamples(
            tags.number(BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE, 1),
            tags.number(BaselineTIFFTagSet.TAG_SAMPLE_FORMAT, 1),
            code == 1 || code == 32773 || compression.isPicture()
                ? 1
                : tags.number(BaselineTIFFTagSet.TAG_PREDICTOR, 1),
            tags.order,
            bands / planes);
    across = (width - 1) / pieceWidth + 1;
    if ((double) width * height * bands > Limits.FILE_BYTES
        || bands > MAX_BANDS
        || (double) across * pieceWidth * bands > MOST_SAMPLES_IN_A_LINE
        || ((tiled || compression.isPicture())
            && (double) samples.bytes(pieceWidth) * pieceHeight * across * planes
                > MOST_BYTES_HELD * (compression.isPicture() ? 0.5 : 1))) {
      throw InputException.of(
          "format.image-too-large", "billions", Limits.FILE_BYTES >> 30, "bands", MAX_BANDS);
    }
    offsets =
        tags.numbers(
            tiled ? BaselineTIFFTagSet.TAG_TILE_OFFSETS : BaselineTIFFTagSet.TAG_STRIP_OFFSETS);
    lengths =
        tags.numbers(
            tiled
                ? BaselineTIFFTagSet.TAG_TILE_BYTE_COUNTS
                : BaselineTIFFTagSet.TAG_STRIP_BYTE_COUNTS);
    if (offsets.length != (long) across * planes * ((height - 1) / pieceHeight + 1)
        || lengths.length != offsets.length) {
      throw new IOException("missing pieces");
    }
    if (Stats.max(Stats.tabulate(offsets.length, k -> offsets[k] + lengths[k])) > file.size()) {
      throw new EOFException();
    }
    pieces = new InputStream[across * planes];
    stored = new byte[(int) samples.bytes(pieceWidth)];
    decoded = new double[pieceWidth * samples.perPixel()];
  }

  /** Fills in the next line, pixel by pixel and within each band by band. */
  void next(double[] values) throws IOException {
    Cancellation.check();
    if (line % pieceHeight == 0) {
      openPieces();
    }
    line++;
    for (int k = 0; k < pieces.length; k++) {
      InputStream piece = pieces[k];
      if (piece == null) {
        Arrays.fill(decoded, blank);
      } else if (piece.readNBytes(stored, 0, stored.length) < stored.length) {
        throw new EOFException();
      } else {
        samples.decode(stored, decoded);
      }
      int first = k % across * pieceWidth;
      int count = Math.min(pieceWidth, width - first);
      if (samples.perPixel() == bands) {
        System.arraycopy(decoded, 0, values, first * bands, count * bands);
      } else {
        for (int x = 0; x < count; x++) {
          values[(first + x) * bands + k / across] = decoded[x];
        }
      }
    }
  }

  /** Goes on at a line that starts a strip or a row of tiles. */
  void skipTo(int firstLine) {
    line = firstLine;
  }

  private void openPieces() throws IOException {
    close();
    int inAPlane = offsets.length / (pieces.length / across);
    long bytes = (long) stored.length * Math.min(pieceHeight, height - line);
    for (int k = 0; k < pieces.length; k++) {
      int number = k / across * inAPlane + line / pieceHeight * across + k % across;
      if (lengths[number] == 0) {
        continue;
      }
      if (compression.isPicture() && lengths[number] > MOST_BYTES_HELD / 4.0) {
        throw new IOException("oversized tile");
      }
      InputStream piece =
          compression.open(
              new BufferedInputStream(
                  Binary.stretch(file, (long) offsets[number], (long) lengths[number])));
      pieces[k] = piece;
      if (bytes <= WHOLE_PIECE_BYTES) {
        pieces[k] = new ByteArrayInputStream(piece.readNBytes((int) bytes));
        piece.close();
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (InputStream piece : pieces) {
      if (piece != null) {
        piece.close();
      }
    }
    Arrays.fill(pieces, null);
  }
}
