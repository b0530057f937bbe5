package org.windrow.ingest.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.linuxense.javadbf.DBFDataType;
import com.linuxense.javadbf.DBFField;
import com.linuxense.javadbf.DBFReader;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.Date;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.UserText;
import org.windrow.text.Decimals;

/**
 * A shapefile's .dbf. Fields that are stored as text are taken as they stand, and only when asked
 * for: few of the many columns are, and a stray "nan" in another must not refuse the file.
 */
final class DbaseTable extends DBFReader {
  private static final Set<DBFDataType> AS_TEXT =
      EnumSet.of(
          DBFDataType.CHARACTER,
          DBFDataType.NUMERIC,
          DBFDataType.FLOATING_POINT,
          DBFDataType.DATE,
          DBFDataType.LOGICAL);

  private final List<DBFField> fields;

  /** Some programs make a record longer than its fields. */
  private final int padding;

  private DbaseTable(InputStream in, Charset charset, int recordBytes) throws IOException {
    super(in, charset, true, false);
    // The library's first field is its own, and says whether the record is deleted.
    fields = IntStream.range(1, getFieldCount()).mapToObj(this::getField).toList();
    padding = recordBytes - 1 - fields.stream().mapToInt(DBFField::getLength).sum();
    if (padding < 0) {
      throw new IOException("oversized columns");
    }
  }

  /** The stream must support {@code mark}. */
  static DbaseTable open(InputStream in, Charset charset) throws IOException {
    in.mark(12);
    int recordBytes = Short.toUnsignedInt(Binary.next(in, 12).getShort(10));
    in.reset();
    return new DbaseTable(in, charset, recordBytes);
  }

  /** The named encoding, or else that of the names and records. */
  static Charset charset(Upload dbf, @Nullable String named) throws IOException {
    if (named != null) {
      return Charset.forName(named);
    }
    try (InputStream in = dbf.open();
        DbaseTable table = open(in, ISO_8859_1)) {
      byte[] names = String.join(" ", table.names()).getBytes(ISO_8859_1);
      return UserText.charset(new SequenceInputStream(new ByteArrayInputStream(names), in));
    }
  }

  long records() {
    return Integer.toUnsignedLong(getRecordCount());
  }

  List<String> names() {
    return fields.stream().map(field -> field.getName().trim()).toList();
  }

  /** The next record's cells; empty if it is marked as deleted. */
  Optional<List<String>> next() throws IOException {
    Object[] record = nextRecord();
    if (record == null) {
      throw new EOFException();
    }
    dataInputStream.skipNBytes(padding);
    return record[0].equals(true) ? Optional.empty() : Optional.of(new Cells(record));
  }

  @Override
  protected @Nullable Object getFieldValue(DBFField field) throws IOException {
    if (!AS_TEXT.contains(field.getType())) {
      return super.getFieldValue(field);
    }
    byte[] bytes = new byte[field.getLength()];
    dataInputStream.readFully(bytes);
    return bytes;
  }

  private final class Cells extends TypedCells {
    private final @Nullable Object[] record;

    Cells(@Nullable Object[] record) {
      this.record = record;
    }

    @Override
    public int size() {
      return fields.size();
    }

    @Override
    public boolean isNumber(int column) {
      return fields.get(column).getType() != DBFDataType.CHARACTER;
    }

    @Override
    public String get(int column) {
      Object value = record[column + 1];
      if (value instanceof byte[] bytes) {
        return text(new String(bytes, getCharset()), fields.get(column).getType());
      }
      if (value instanceof Date time) {
        return time.toInstant().atZone(ZoneId.systemDefault()).toLocalDateTime().toString();
      }
      return value instanceof Number number
          ? Decimals.exact(number.doubleValue())
          : value == null ? "" : value.toString();
    }
  }

  private static String text(String stored, DBFDataType type) {
    if (type == DBFDataType.CHARACTER) {
      int end = stored.indexOf(0);
      return (end < 0 ? stored : stored.substring(0, end)).trim();
    }
    String cell = stored.trim();
    if (cell.startsWith("*") || (type == DBFDataType.DATE && cell.startsWith("0000"))) {
      return "";
    }
    // A numeric field has no thousands marks, so a comma is the decimal mark of its writer's
    // locale.
    return type == DBFDataType.DATE && cell.length() == 8
        ? cell.substring(0, 4) + "-" + cell.substring(4, 6) + "-" + cell.substring(6)
        : withoutPadding(cell.replace(',', '.'));
  }

  /** A number is padded to its column's decimals, which nobody wrote. */
  private static String withoutPadding(String number) {
    if (number.indexOf('.') < 0) {
      return number;
    }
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
}
