package org.windrow.ingest.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;

/**
 * One binary time log. An attribute that is empty in its XML header is in every record. A value is
 * logged only when it is due or changes, so each holds until the next.
 */
final class TimeLog {
  private static final Instant EPOCH = Instant.parse("1980-01-01T00:00:00Z");
  private static final String POSITION_ATTRIBUTES = "ABCDEFGHI";
  private static final int[] POSITION_BYTES = {4, 4, 4, 1, 2, 2, 1, 4, 2};

  /**
   * The data dictionary entries that are read, each with the divisor that gives its column's unit.
   */
  enum Channel {
    DRY_YIELD(181, "dry matter yield (t/ha)", 1e5),
    YIELD(84, "wetValue (t/ha)", 1e5),
    FLOW(87, "massFlow (kg/s)", 1e6),
    MOISTURE(99, "moisture (%)", 1e4),
    WIDTH(67, "swathWidth (m)", 1e3),
    WORK_STATE(141, "headerDown", 1),
    SPEED(397, "speed (m/s)", 1e3),
    APPLIED_MASS(7, "applied mass (kg/ha)", 100),
    APPLIED_VOLUME(2, "applied volume (l/ha)", 1e4),
    APPLIED_COUNT(12, "applied count (1/m2)", 1e3);

    private final int ddi;
    private final String column;
    private final double divisor;

    Channel(int ddi, String column, double divisor) {
      this.ddi = ddi;
      this.column = column;
      this.divisor = divisor;
    }

    String column() {
      return column;
    }
  }

  private final Xml header;
  private final Upload binary;
  private final List<Xml> values;
  private final Map<Channel, Integer> indices = new EnumMap<>(Channel.class);
  private final String machine;

  TimeLog(Xml header, Upload binary, Map<String, String> machines) {
    this.header = header;
    this.binary = binary;
    values = header.find("DLV").toList();
    for (Channel channel : Channel.values()) {
      IntStream.range(0, values.size())
          .filter(i -> Integer.parseInt(values.get(i).attribute("A"), 16) == channel.ddi)
          .findFirst()
          .ifPresent(i -> indices.put(channel, i));
    }
    machine =
        indices.values().stream()
            .map(i -> machines.getOrDefault(values.get(i).attribute("C"), ""))
            .findFirst()
            .orElse("");
  }

  boolean has(Channel channel) {
    return indices.containsKey(channel);
  }

  /** Passes on each record's time, machine and channels. Returns false once {@code action} has. */
  boolean records(List<Channel> channels, BiPredicate<List<String>, @Nullable Geometry> action)
      throws IOException {
    double[] latest =
        values.stream()
            .mapToDouble(value -> Decimals.parse(value.attribute("B")).orElse(Double.NaN))
            .toArray();
    Map<String, String> position =
        header.find("PTN").findFirst().map(Xml::attributes).orElse(Map.of());
    try (PushbackInputStream in = new PushbackInputStream(binary.open())) {
      for (int first = in.read(); first >= 0; first = in.read()) {
        in.unread(first);
        List<String> cells = new ArrayList<>(List.of(time(in), machine));
        Geometry place = position(in, position);
        for (int count = Byte.toUnsignedInt(Binary.next(in, 1).get()); count > 0; count--) {
          ByteBuffer entry = Binary.next(in, 5);
          latest[Byte.toUnsignedInt(entry.get())] = entry.getInt();
        }
        for (Channel channel : channels) {
          Integer index = indices.get(channel);
          cells.add(index == null ? "" : Decimals.exact(latest[index] / channel.divisor));
        }
        if (!action.test(cells, place)) {
          return false;
        }
      }
    } catch (EOFException e) {
      throw new InputException(
          "the time log "
              + InputException.quote(binary.name())
              + " is truncated within a record; export the task again",
          e);
    }
    return true;
  }

  private String time(InputStream in) throws IOException {
    if (!"".equals(header.attributes().get("A"))) {
      return header.attribute("A");
    }
    ByteBuffer time = Binary.next(in, 6);
    return EPOCH
        .plusMillis(Integer.toUnsignedLong(time.getInt()))
        .plus(Duration.ofDays(Short.toUnsignedInt(time.getShort())))
        .toString();
  }

  /** Status 0 is no fix. Status 15 is only "not available", and its position counts. */
  private static @Nullable Geometry position(InputStream in, Map<String, String> attributes)
      throws IOException {
    double[] fields = new double[POSITION_BYTES.length];
    for (int i = 0; i < fields.length; i++) {
      String fixed = attributes.getOrDefault(POSITION_ATTRIBUTES.substring(i, i + 1), "absent");
      ByteBuffer field = Binary.next(in, fixed.isEmpty() ? POSITION_BYTES[i] : 0);
      fields[i] =
          !fixed.isEmpty()
              ? Decimals.parse(fixed).orElse(Double.NaN)
              : i < 2 ? field.getInt() / 1e7 : field.get();
    }
    return fields[3] == 0
        ? null
        : Features.GEOMETRY.createPoint(new Coordinate(fields[1], fields[0]));
  }
}
