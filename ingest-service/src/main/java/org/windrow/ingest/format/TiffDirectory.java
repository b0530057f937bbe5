package org.windrow.ingest.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The tags of one image in a TIFF or BigTIFF. Their values are read when they are asked for. */
final class TiffDirectory {
  private static final int MOST_IMAGES = 100;
  private static final int MOST_TAGS = 1000;
  private static final int MOST_VALUES = 4 << 20;

  /** By the number of the type; 0 for one that is not defined. */
  private static final int[] TYPE_BYTES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private record Entry(int type, long count, long position) {}

  final FileChannel file;
  final ByteOrder order;
  private final Map<Integer, Entry> entries = new HashMap<>();

  private TiffDirectory(FileChannel file, ByteOrder order) {
    this.file = file;
    this.order = order;
  }

  /** The images in their order: the main one, then its mask and overviews. */
  static List<TiffDirectory> all(FileChannel file) throws IOException {
    ByteBuffer head = Binary.at(file, 0, 16);
    ByteOrder order = head.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    int word = head.order(order).getShort(2) == 43 ? 8 : 4;
    int countBytes = word == 8 ? 8 : 2;
    List<TiffDirectory> images = new ArrayList<>();
    for (long at = unsigned(head.position(word), word); at != 0 && images.size() < MOST_IMAGES; ) {
      long tags = unsigned(Binary.at(file, at, countBytes).order(order), countBytes);
      if (tags < 0 || tags > MOST_TAGS) {
        throw new IOException("excess tags");
      }
      ByteBuffer table =
          Binary.at(file, at + countBytes, (int) tags * (4 + 2 * word) + word).order(order);
      TiffDirectory image = new TiffDirectory(file, order);
      for (int k = 0; k < tags; k++) {
        int tag = (int) unsigned(table, 2);
        int type = (int) unsigned(table, 2);
        long count = unsigned(table, word);
        long here = at + countBytes + table.position();
        long pointer = unsigned(table, word);
        if (type < TYPE_BYTES.length && TYPE_BYTES[type] > 0) {
          image.entries.put(
              tag, new Entry(type, count, count * TYPE_BYTES[type] <= word ? here : pointer));
        }
      }
      images.add(image);
      at = unsigned(table, word);
    }
    return images;
  }

  private static long unsigned(ByteBuffer bytes, int size) {
    return switch (size) {
      case 1 -> Byte.toUnsignedLong(bytes.get());
      case 2 -> Short.toUnsignedLong(bytes.getShort());
      case 4 -> Integer.toUnsignedLong(bytes.getInt());
      default -> bytes.getLong();
    };
  }

  boolean has(int tag) {
    return entries.containsKey(tag);
  }

  /** Empty if the tag is absent. */
  byte[] bytes(int tag) throws IOException {
    Entry entry = entries.get(tag);
    if (entry == null) {
      return new byte[0];
    }
    if (entry.count() < 0 || entry.count() > MOST_VALUES) {
      throw new IOException("oversized tag");
    }
    return Binary.at(file, entry.position(), (int) entry.count() * TYPE_BYTES[entry.type()])
        .array();
  }

  String text(int tag) throws IOException {
    return new String(bytes(tag), UTF_8).replace("\0", "");
  }

  double[] numbers(int tag) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(bytes(tag)).order(order);
    int type = Optional.ofNullable(entries.get(tag)).map(Entry::type).orElse(1);
    double[] numbers = new double[bytes.remaining() / TYPE_BYTES[type]];
    for (int k = 0; k < numbers.length; k++) {
      numbers[k] =
          type == 12
              ? bytes.getDouble()
              : type == 11 ? bytes.getFloat() : (double) unsigned(bytes, TYPE_BYTES[type]);
    }
    return numbers;
  }

  /** The first number, which is cut to the largest int. */
  int number(int tag, int absent) throws IOException {
    double[] numbers = numbers(tag);
    return numbers.length == 0 ? absent : (int) numbers[0];
  }
}
