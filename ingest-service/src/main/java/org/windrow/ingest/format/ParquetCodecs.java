package org.windrow.ingest.format;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.brotli.dec.BrotliInputStream;
import org.windrow.model.input.InputException;

/** Unpacks Parquet's pages without Hadoop, and never to more than a limit. */
final class ParquetCodecs implements CompressionCodecFactory {
  static final int MOST_BYTES = 256 << 20;

  /** The largest page of each column that is being read, together. */
  private long held;

  void startRowGroup() {
    held = 0;
  }

  static InputException tooLarge() {
    return InputException.of("format.row-group-too-large", "most", MOST_BYTES >> 20);
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      private int largest;

      @Override
      public BytesInput decompress(BytesInput page, int size) throws IOException {
        held += Math.max(0, size - largest);
        largest = Math.max(largest, size);
        if (held > MOST_BYTES) {
          throw tooLarge();
        }
        return codec == CompressionCodecName.UNCOMPRESSED
            ? page
            : BytesInput.from(unpack(codec, page.toInputStream().readAllBytes(), size));
      }

      @Override
      public void decompress(ByteBuffer page, int packedSize, ByteBuffer unpacked, int size)
          throws IOException {
        unpacked.put(
            decompress(BytesInput.from(page.slice().limit(packedSize)), size)
                .toInputStream()
                .readAllBytes());
      }

      @Override
      public void release() {}
    };
  }

  private static byte[] unpack(CompressionCodecName codec, byte[] page, int size)
      throws IOException {
    InputStream packed = new ByteArrayInputStream(page);
    try (InputStream in =
        switch (codec) {
          case GZIP -> new GZIPInputStream(packed);
          case ZSTD -> new ZstdInputStreamNoFinalizer(packed);
          case BROTLI -> new BrotliInputStream(packed);
          default -> null;
        }) {
      if (in != null) {
        byte[] unpacked = new byte[size];
        new DataInputStream(in).readFully(unpacked);
        return unpacked;
      }
    }
    if (codec != CompressionCodecName.SNAPPY && codec != CompressionCodecName.LZ4_RAW) {
      throw InputException.of("format.parquet-compression", "name", codec);
    }
    // Neither packs better than 256 to 1.
    byte[] unpacked = new byte[(int) Math.min(size, 256L * page.length)];
    if ((codec == CompressionCodecName.SNAPPY ? new SnappyDecompressor() : new Lz4Decompressor())
            .decompress(page, 0, page.length, unpacked, 0, unpacked.length)
        != size) {
      throw new EOFException();
    }
    return unpacked;
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void release() {}
}
