package org.windrow.model.event;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Json;
import org.windrow.text.Decimals;

/**
 * Reads live readings straight from their bytes, several times as fast as by way of a tree. It
 * gives up on anything unusual, and leaves it to {@link LiveReading#parse} to accept or refuse.
 */
public final class PlainReadings {
  private static final Map<String, ColumnRole> QUANTITIES =
      ColumnRole.LOGGED.stream().collect(Collectors.toMap(ColumnRole::key, role -> role));

  /** The keys of one reading so far. */
  private static final class Keys {
    String machine = "";
    String section = "";
    @Nullable Instant time;
    @Nullable Double lon;
    @Nullable Double lat;
    boolean hasLon;
    boolean hasLat;
    boolean hasYield;
    int count;
    final Map<ColumnRole, Double> measured = new EnumMap<>(ColumnRole.class);
    Map<String, String> attributes = Map.of();

    /** Takes the value that the parser stands at. */
    void put(String key, JsonParser in) throws IOException {
      require(++count <= LiveReading.MAX_KEYS && key.length() <= Limits.TEXT_LENGTH);
      switch (key) {
        case "machine" -> machine = text(in);
        case "section" -> section = text(in);
        case "time" -> time = LiveReading.instant(text(in));
        case "lon" -> {
          lon = number(in, 180);
          hasLon = true;
        }
        case "lat" -> {
          lat = number(in, 90);
          hasLat = true;
        }
        case "layer" -> require(in.currentToken().isScalarValue());
        default -> putOther(key, in);
      }
    }

    private void putOther(String key, JsonParser in) throws IOException {
      ColumnRole role = QUANTITIES.get(key);
      if (role != null) {
        hasYield |=
            role == ColumnRole.VALUE
                || role == ColumnRole.WET_VALUE
                || role == ColumnRole.MASS_FLOW;
        Double value = number(in, Double.MAX_VALUE);
        if (value == null) {
          measured.remove(role);
        } else {
          measured.put(role, value);
        }
      } else {
        attributes = attributes.isEmpty() ? new TreeMap<>() : attributes;
        if (in.currentToken() == JsonToken.VALUE_NULL) {
          attributes.remove(key);
        } else {
          attributes.put(key, text(in));
        }
      }
    }

    LiveReading reading() throws IOException {
      require(!machine.isEmpty() && time != null && hasLon && hasLat && hasYield);
      return new LiveReading(
          machine, requireNonNull(time), section, lon, lat, measured, attributes);
    }
  }

  private PlainReadings() {}

  /** Of one object on each line, in UTF-8. */
  public static Optional<List<LiveReading>> ofLines(byte[] lines) {
    List<LiveReading> readings = new ArrayList<>();
    try (JsonParser in = Json.MAPPER.createParser(lines)) {
      require(lines.length > 1 && lines[0] == '{' && lines[1] != 0);
      for (int lastLine = 0; in.nextToken() != null; ) {
        int line = in.currentTokenLocation().getLineNr();
        require(in.currentToken() == JsonToken.START_OBJECT && line > lastLine);
        Keys keys = new Keys();
        for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
          in.nextToken();
          keys.put(key, in);
        }
        lastLine = in.currentTokenLocation().getLineNr();
        require(lastLine == line);
        readings.add(keys.reading());
      }
      return Optional.of(readings);
    } catch (IOException | InputException unusual) {
      return Optional.empty();
    }
  }

  /** Of a batch as ingest writes it: the layer, and then the columns. */
  static Optional<LiveBatch> ofColumns(byte[] record) {
    try (JsonParser in = Json.MAPPER.createParser(record)) {
      require(
          in.nextToken() == JsonToken.START_OBJECT
              && "layer".equals(in.nextFieldName())
              && in.nextToken() == JsonToken.VALUE_STRING);
      String layer = Ids.require("the layer", in.getText());
      require("readings".equals(in.nextFieldName()) && in.nextToken() == JsonToken.START_OBJECT);
      List<Keys> rows = new ArrayList<>();
      for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
        require(in.nextToken() == JsonToken.START_ARRAY);
        boolean first = rows.isEmpty();
        int row = 0;
        for (; in.nextToken() != JsonToken.END_ARRAY; row++) {
          if (first) {
            rows.add(new Keys());
          }
          require(row < rows.size() && row < LiveBatch.RECORD_READINGS);
          rows.get(row).put(key, in);
        }
        require(row > 0 && row == rows.size());
      }
      require(!rows.isEmpty() && in.nextToken() == JsonToken.END_OBJECT && in.nextToken() == null);
      List<LiveReading> readings = new ArrayList<>(rows.size());
      String machine = "";
      for (Keys keys : rows) {
        // A layer's readings are all held at once, and nearly all repeat the name before.
        machine = keys.machine.equals(machine) ? machine : keys.machine;
        keys.machine = machine;
        readings.add(keys.reading());
      }
      return Optional.of(new LiveBatch(layer, readings, false));
    } catch (IOException | InputException unusual) {
      return Optional.empty();
    }
  }

  private static String text(JsonParser in) throws IOException {
    JsonToken token = in.currentToken();
    require(token == JsonToken.VALUE_STRING || token.isNumeric());
    String text =
        token == JsonToken.VALUE_STRING
            ? in.getText()
            : token == JsonToken.VALUE_NUMBER_INT
                ? Long.toString(in.getLongValue())
                : Decimals.exact(in.getDoubleValue());
    require(text.length() <= Limits.TEXT_LENGTH);
    return text;
  }

  private static @Nullable Double number(JsonParser in, double limit) throws IOException {
    if (in.currentToken() == JsonToken.VALUE_NULL) {
      return null;
    }
    double value =
        in.currentToken() == JsonToken.VALUE_NUMBER_INT
            ? (double) in.getLongValue()
            : in.getDoubleValue();
    require(Math.abs(value) <= limit);
    return value;
  }

  private static void require(boolean usual) throws IOException {
    if (!usual) {
      throw new IOException("not in the plain form");
    }
  }
}
