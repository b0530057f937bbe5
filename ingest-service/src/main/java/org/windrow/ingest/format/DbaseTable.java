package org.windrow.ingest.format;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.Encodings;
import org.windrow.model.runtime.LazyList;
import org.windrow.text.Decimals;

/** A shapefile's .dbf. Cells are decoded only when asked for, since few of its many columns are. */
final class DbaseTable implements Closeable {
  private static final int DESCRIPTOR_BYTES = 32;

  private record Column(String name, char type, int offset, int length) {}

  private final DataInputStream in;
  private final @Nullable String encoding;
  private final List<Column> columns = new ArrayList<>();
  private final long records;
  private final int recordBytes;

  /** With no encoding named, text is UTF-8 where it can be and Western European otherwise. */
  DbaseTable(InputStream stream, @Nullable String encoding) throws IOException {
    in = new DataInputStream(stream);
    this.encoding = encoding;
    ByteBuffer head = Binary.next(in, DESCRIPTOR_BYTES);
    records = Integer.toUnsignedLong(head.getInt(4));
    recordBytes = Short.toUnsignedInt(head.getShort(10));
    byte[] descriptors =
        Binary.next(in, Short.toUnsignedInt(head.getShort(8)) - DESCRIPTOR_BYTES).array();
    int offset = 1;
    for (int at = 0;
        at + DESCRIPTOR_BYTES <= descriptors.length && descriptors[at] != '\r';
        at += DESCRIPTOR_BYTES) {
      int length = Byte.toUnsignedInt(descriptors[at + 16]);
      columns.add(
          new Column(text(descriptors, at, 11), (char) descriptors[at + 11], offset, length));
      offset += length;
    }
    if (offset > recordBytes) {
      throw new IOException("oversized columns");
    }
  }

  long records() {
    return records;
  }

  List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  /** The next record's cells; empty if it is marked as deleted. */
  Optional<List<String>> next() throws IOException {
    byte[] record = Binary.next(in, recordBytes).array();
    return record[0] == '*'
        ? Optional.empty()
        : Optional.of(new LazyList<>(columns.size(), i -> cell(record, columns.get(i))));
  }

  private String cell(byte[] record, Column column) {
    if (column.type() == 'C') {
      return text(record, column.offset(), column.length());
    }
    String cell =
        new String(record, column.offset(), column.length(), StandardCharsets.ISO_8859_1).trim();
    if (cell.startsWith("*") || (column.type() == 'D' && cell.startsWith("0000"))) {
      return "";
    }
    if (cell.indexOf('.') >= 0) {
      return withoutPadding(cell);
    }
    return column.type() == 'D' && cell.length() == 8
        ? cell.substring(0, 4) + "-" + cell.substring(4, 6) + "-" + cell.substring(6)
        : cell;
  }

  /** A number is padded to its column's decimals, which nobody wrote. */
  private static String withoutPadding(String number) {
    if (number.indexOf('e') >= 0 || number.indexOf('E') >= 0) {
      OptionalDouble value = Decimals.parse(number);
      return value.isPresent() ? Decimals.exact(value.getAsDouble()) : number;
    }
    int end = number.length();
    while (number.charAt(end - 1) == '0') {
      end--;
    }
    if (number.charAt(end - 1) != '.') {
      return number.substring(0, end);
    }
    return end > 1 && Character.isDigit(number.charAt(end - 2))
        ? number.substring(0, end - 1)
        : number;
  }

  private String text(byte[] bytes, int from, int length) {
    int end = from;
    while (end < from + length && bytes[end] != 0) {
      end++;
    }
    byte[] own = Arrays.copyOfRange(bytes, from, end);
    return (encoding == null
            ? Encodings.decode(own, null).text()
            : new String(own, Encodings.charset(encoding)))
        .trim();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
