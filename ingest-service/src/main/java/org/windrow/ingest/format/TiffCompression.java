package org.windrow.ingest.format;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.twelvemonkeys.imageio.plugins.webp.WebPImageReaderSpi;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.InflaterInputStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.tukaani.xz.XZInputStream;
import org.windrow.model.input.InputException;

/** Undoes the compression of a TIFF's strip or tile. */
record TiffCompression(
    int code, byte[] jpegTables, boolean yCbCr, int width, int height, int samples) {
  private static final int JPEG = 7;
  private static final int WEBP = 50001;
  private static final int LZMA_MEMORY_KB = 128 << 10;

  boolean isPicture() {
    return code == JPEG || code == WEBP;
  }

  InputStream open(InputStream packed) throws IOException {
    return switch (code) {
      case 1 -> packed;
      case 5 -> new TiffLzw(packed);
      case 8, 32946 -> new InflaterInputStream(packed);
      case 32773 -> packBits(packed);
      case 34925 -> new XZInputStream(packed, LZMA_MEMORY_KB);
      case 50000 -> new ZstdInputStreamNoFinalizer(packed);
      case JPEG, WEBP -> new ByteArrayInputStream(picture(packed.readAllBytes()));
      default -> throw InputException.of("format.tiff-compression", "code", code);
    };
  }

  private static InputStream packBits(InputStream packed) {
    DataInputStream in = new DataInputStream(packed);
    return new RunStream() {
      @Override
      int next() throws IOException {
        int count = in.readByte();
        if (count >= 0) {
          in.readFully(run, 0, count + 1);
        } else if (count > -128) {
          Arrays.fill(run, 0, 1 - count, in.readByte());
        }
        return count == -128 ? 0 : Math.abs(count) + 1;
      }
    };
  }

  private byte[] picture(byte[] packed) throws IOException {
    // The shared tables are a JPEG of their own, so its end and the tile's start are left out.
    byte[] whole =
        code == WEBP || jpegTables.length < 4
            ? packed
            : ByteBuffer.allocate(jpegTables.length + packed.length - 4)
                .put(jpegTables, 0, jpegTables.length - 2)
                .put(packed, 2, packed.length - 2)
                .array();
    ImageReader reader =
        code == WEBP
            ? new WebPImageReaderSpi().createReaderInstance()
            : ImageIO.getImageReadersByFormatName("jpeg").next();
    try (MemoryCacheImageInputStream in =
        new MemoryCacheImageInputStream(new ByteArrayInputStream(whole))) {
      reader.setInput(in);
      if (reader.getWidth(0) != width || reader.getHeight(0) > height) {
        throw new IOException("mismatched tile");
      }
      Raster pixels =
          code == JPEG && !yCbCr ? reader.readRaster(0, null) : reader.read(0).getRaster();
      byte[] bytes = new byte[width * pixels.getHeight() * samples];
      int[] pixel = {0, 0, 0, 255};
      for (int k = 0; k < bytes.length / samples; k++) {
        pixels.getPixel(k % width, k / width, pixel);
        for (int sample = 0; sample < samples; sample++) {
          bytes[k * samples + sample] = (byte) pixel[sample];
        }
      }
      return bytes;
    } finally {
      reader.dispose();
    }
  }
}
