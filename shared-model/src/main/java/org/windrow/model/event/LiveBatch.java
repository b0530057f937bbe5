package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.HarvestLayers;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.input.Required;
import org.windrow.model.json.Json;

/**
 * A record on the raw topic: readings of one layer, or an order to forget the earlier ones.
 *
 * <p>A gateway may send one reading, several as NDJSON, or a batch with a column for each key.
 *
 * @param layer empty only where {@code clear} applies to the whole field
 * @param badLines what the record holds beside its readings
 * @param rejected what ingest took out of the message that it was made from
 * @param forget present in place of readings
 */
public record LiveBatch(
    String layer,
    List<LiveReading> readings,
    boolean clear,
    List<BadLine> badLines,
    @Nullable Rejected rejected,
    @Nullable Forgetting forget) {
  private static final int RECORD_BYTES = 800_000;
  private static final int SHARED_ATTRIBUTES = 30;
  private static final int RECORD_READINGS = 2000;

  /** A line, or a row of columns, that is no reading of the record's layer. */
  public record BadLine(String text, Fact cause) {
    /** For a dead letter, which can be mended and sent again. */
    public static byte[] ndjson(List<BadLine> lines) {
      return lines.stream().map(BadLine::text).collect(Collectors.joining("\n")).getBytes(UTF_8);
    }
  }

  /** So many bad lines, which are a dead letter already. The cause is that of the first. */
  public record Rejected(int lines, Fact cause) {}

  /**
   * An order to forget the earlier readings of one among several layers that share a log. It stays
   * in the log, as a batch does.
   *
   * @param starts as {@link HarvestLayers} had them
   */
  public record Forgetting(String layer, Map<String, Long> starts) {
    public Forgetting {
      Required.keys("layer, starts", layer, starts);
      starts.values().forEach(start -> Required.keys("starts", start));
    }
  }

  public LiveBatch(
      String layer, List<LiveReading> readings, boolean clear, List<BadLine> badLines) {
    this(layer, readings, clear, badLines, null, null);
  }

  /** The cause of each line that was sent with these readings and left out. */
  public List<Fact> faults() {
    return rejected != null && badLines.isEmpty()
        ? Collections.nCopies(rejected.lines, rejected.cause)
        : badLines.stream().map(BadLine::cause).toList();
  }

  /**
   * The records that void a layer's readings, and none of another harvest that shares their log.
   */
  public static List<byte[]> clearings(FieldDescription field, String layer) {
    HarvestLayers own = HarvestLayers.of(field, layer);
    Optional<byte[]> inSource =
        field
            .layer(layer)
            .map(LayerDescription::liveFrom)
            .map(from -> HarvestLayers.of(field, from.layer()))
            .map(
                shared ->
                    shared.listed() || shared.starts().size() > 1
                        ? forgetting(shared, layer)
                        : clearing(shared.source()));
    return Stream.concat(
            Stream.of(own.isShared() ? forgetting(own, layer) : clearing(layer)), inSource.stream())
        .toList();
  }

  private static byte[] forgetting(HarvestLayers shared, String layer) {
    return Json.write(
        new TreeMap<>(
            Map.of("layer", shared.source(), "forget", new Forgetting(layer, shared.starts()))));
  }

  /** Refuses a record only if it has no good reading. */
  public static LiveBatch parse(byte[] value) {
    return LiveBatchParser.parse(value);
  }

  /** The record that clears a layer, or the whole field if the layer is empty. */
  public static byte[] clearing(String layer) {
    return Json.write(
        layer.isEmpty()
            ? Map.of("clear", true)
            : new TreeMap<>(Map.of("layer", layer, "clear", true)));
  }

  /**
   * The record, on every partition, that has a deleted field's earlier records taken out of Kafka.
   */
  public static byte[] erasure() {
    return "{\"erase\":true}".getBytes(UTF_8);
  }

  /** The readings as columnar records, each below the broker's size limit. */
  public static List<byte[]> encode(String layer, List<LiveReading> readings) {
    Set<ColumnRole> quantities = EnumSet.noneOf(ColumnRole.class);
    Set<String> attributes = new TreeSet<>();
    for (LiveReading reading : readings) {
      quantities.addAll(reading.measured().keySet());
      if (!reading.attributes().isEmpty()) {
        attributes.addAll(reading.attributes().keySet());
      }
    }
    // Readings with many unlike keys are kept apart, or each would read back with too many.
    if (readings.size() == 1
        || (readings.size() <= RECORD_READINGS && attributes.size() <= SHARED_ATTRIBUTES)) {
      Map<String, Object> columns = new LinkedHashMap<>();
      columns.put("machine", texts(readings, LiveReading::machine));
      columns.put("time", texts(readings, reading -> reading.time().toString()));
      if (readings.stream().anyMatch(reading -> !reading.section().isEmpty())) {
        columns.put("section", texts(readings, LiveReading::section));
      }
      columns.put("lon", numbers(readings, LiveReading::lon));
      columns.put("lat", numbers(readings, LiveReading::lat));
      if (!quantities.contains(ColumnRole.MASS_FLOW)
          && !quantities.contains(ColumnRole.WET_VALUE)) {
        quantities.add(ColumnRole.VALUE);
      }
      quantities.forEach(
          role ->
              columns.put(role.key(), numbers(readings, reading -> reading.measured().get(role))));
      attributes.forEach(
          key -> columns.put(key, texts(readings, reading -> reading.attributes().get(key))));
      byte[] record = Json.write(new TreeMap<>(Map.of("layer", layer, "readings", columns)));
      if (record.length <= RECORD_BYTES || readings.size() == 1) {
        return List.of(record);
      }
    }
    int half = readings.size() / 2;
    return Stream.of(readings.subList(0, half), readings.subList(half, readings.size()))
        .flatMap(part -> encode(layer, part).stream())
        .toList();
  }

  /** The same for a message that also had bad lines, which the first record counts. */
  public static List<byte[]> encode(
      String layer, List<LiveReading> readings, List<BadLine> badLines) {
    List<byte[]> records = new ArrayList<>(encode(layer, readings));
    if (!badLines.isEmpty()) {
      Rejected rejected = new Rejected(badLines.size(), badLines.get(0).cause());
      records.set(
          0, Json.write(Json.read(records.get(0), ObjectNode.class).putPOJO("rejected", rejected)));
    }
    return records;
  }

  /** One text of each reading. */
  public static String[] texts(
      List<LiveReading> readings, Function<LiveReading, @Nullable String> text) {
    return readings.stream().map(text).toArray(String[]::new);
  }

  /** One number of each reading; NaN where it has none. */
  public static double[] numbers(
      List<LiveReading> readings, Function<LiveReading, @Nullable Double> number) {
    double[] numbers = new double[readings.size()];
    int row = 0;
    for (LiveReading reading : readings) {
      Double value = number.apply(reading);
      numbers[row++] = value == null ? Double.NaN : value;
    }
    return numbers;
  }
}
