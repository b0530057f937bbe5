package org.windrow.ingest.format;

import java.io.Closeable;
import java.io.IOException;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.windrow.model.runtime.Cancellation;
import org.windrow.text.Decimals;

/** One binary time log. An attribute that is empty in its XML header is in every record. */
final class TimeLog {
  private static final long EPOCH_MILLISECONDS =
      Instant.parse("1980-01-01T00:00:00Z").toEpochMilli();
  private static final String POSITION_ATTRIBUTES = "ABCDEFGHI";
  private static final int[] POSITION_BYTES = {4, 4, 4, 1, 2, 2, 1, 4, 2};

  /** A record numbers its values with one byte. */
  private static final int MOST_VALUES = 256;

  /** A value belongs to a data dictionary entry and a device element. */
  record Key(String element, int ddi) {}

  final List<Key> keys;

  /** The values that the header fixes. */
  final Map<Key, Double> fixed = new LinkedHashMap<>();

  /** The keys that are ever anything but zero. */
  final Set<Key> active = new HashSet<>();

  int count;
  long start = Long.MAX_VALUE;
  long end = Long.MIN_VALUE;
  @Nullable Coordinate firstPosition;

  private final Upload binary;
  private final String fixedTime;
  private final boolean[] logsField = new boolean[POSITION_BYTES.length];
  private final double[] fixedFields = new double[POSITION_BYTES.length];

  /** Reads it through, so that a damaged log is known before any of it is used. */
  TimeLog(Xml header, Upload binary) throws IOException {
    this.binary = binary;
    fixedTime = header.attribute("A");
    List<Xml> values = header.find("DLV").toList();
    keys = keys(header);
    for (int k = 0; k < keys.size(); k++) {
      Key key = keys.get(k);
      Decimals.parse(values.get(k).attribute("B")).ifPresent(value -> fixed.put(key, value));
    }
    Map<String, String> position =
        header.find("PTN").findFirst().map(Xml::attributes).orElse(Map.of());
    for (int i = 0; i < POSITION_BYTES.length; i++) {
      String given = position.getOrDefault(POSITION_ATTRIBUTES.substring(i, i + 1), "absent");
      logsField[i] = given.isEmpty();
      fixedFields[i] = Decimals.parse(given).orElse(Double.NaN);
    }
    BitSet nonZero = new BitSet();
    try (Records records = new Records()) {
      while (records.next()) {
        Cancellation.check();
        Row.requireFewRows(++count);
        start = Math.min(start, records.time);
        end = Math.max(end, records.time);
        firstPosition = firstPosition == null ? records.position : firstPosition;
        records.values(
            (key, value) ->
                nonZero.set(Objects.checkIndex(key, keys.size()), nonZero.get(key) || value != 0));
      }
    }
    IntStream.range(0, keys.size())
        .filter(k -> nonZero.get(k) || fixed.getOrDefault(keys.get(k), 0.0) != 0)
        .forEach(k -> active.add(keys.get(k)));
  }

  static List<Key> keys(Xml header) {
    return header
        .find("DLV")
        .limit(MOST_VALUES)
        .map(value -> new Key(value.attribute("C"), Integer.parseInt(value.attribute("A"), 16)))
        .toList();
  }

  /** Takes the number of a key, with its new value. */
  interface Update {
    void accept(int key, int value);
  }

  /** The log's records, one at a time. */
  final class Records implements Closeable {
    long time;
    @Nullable Coordinate position;
    private final PushbackInputStream in;
    private ByteBuffer entries = ByteBuffer.allocate(0);

    Records() throws IOException {
      in = new PushbackInputStream(binary.open());
    }

    boolean next() throws IOException {
      int first = in.read();
      if (first < 0) {
        return false;
      }
      in.unread(first);
      if (fixedTime.isEmpty()) {
        ByteBuffer stamp = Binary.next(in, 6);
        time =
            EPOCH_MILLISECONDS
                + Integer.toUnsignedLong(stamp.getInt())
                + 86_400_000L * Short.toUnsignedInt(stamp.getShort());
      }
      double[] fields = fixedFields.clone();
      for (int i = 0; i < fields.length; i++) {
        if (logsField[i]) {
          ByteBuffer field = Binary.next(in, POSITION_BYTES[i]);
          fields[i] = i < 2 ? field.getInt() / 1e7 : field.get();
        }
      }
      // Status 0 is no fix. Status 15 is only "not available", and its position counts.
      position =
          fields[3] == 0 || !(Math.abs(fields[0]) <= 90)
              ? null
              : new Coordinate(fields[1], fields[0]);
      entries = Binary.next(in, 5 * Byte.toUnsignedInt(Binary.next(in, 1).get()));
      return true;
    }

    void values(Update update) {
      while (entries.hasRemaining()) {
        update.accept(Byte.toUnsignedInt(entries.get()), entries.getInt());
      }
    }

    String timeText() {
      return fixedTime.isEmpty() ? Instant.ofEpochMilli(time).toString() : fixedTime;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
