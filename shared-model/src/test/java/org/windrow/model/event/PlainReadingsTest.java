package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.model.json.Json;
import org.windrow.text.IsoSeconds;

class PlainReadingsTest {
  private static final List<String> KEYS =
      List.of(
          "machine",
          "time",
          "lon",
          "lat",
          "value",
          "massFlow",
          "headerDown",
          "section",
          "layer",
          "rate");
  private static final List<String> USUAL =
      List.of(
          "\"A\"",
          "\"2025-10-14T15:00:02Z\"",
          "-93.6",
          "42",
          "9.4",
          "16",
          "1",
          "\"2\"",
          "\"yield\"",
          "60.0");
  private static final List<String> ODD =
      List.of(
          "null",
          "true",
          "\"\"",
          "-0",
          "-0.0",
          "1e999",
          "200",
          "12345678901234567890123",
          "[1]",
          "{}",
          "\"x\"",
          "\"2025-10-14T10:00:02.5-05:00\"");

  private static String object(Random random, UnaryOperator<String> wrap) {
    return IntStream.range(0, KEYS.size() + 1)
        .filter(k -> random.nextInt(20) > 0)
        .map(k -> k < KEYS.size() ? k : random.nextInt(KEYS.size()))
        .mapToObj(
            k ->
                "\""
                    + KEYS.get(k)
                    + "\":"
                    + wrap.apply(
                        random.nextInt(10) > 0
                            ? USUAL.get(k)
                            : ODD.get(random.nextInt(ODD.size()))))
        .collect(Collectors.joining(",", "{", "}"));
  }

  @Test
  void whateverItAcceptsIsWhatTheGeneralReaderGives() {
    Random random = new Random(1);
    int accepted = 0;
    for (int run = 0; run < 3000; run++) {
      byte[] line = object(random, value -> value).getBytes(UTF_8);
      Optional<List<LiveReading>> ofLine = PlainReadings.ofLines(line);
      ofLine.ifPresent(
          readings ->
              assertThat(readings)
                  .containsExactly(LiveReading.parse(Json.read(line, JsonNode.class))));
      byte[] record =
          ("{\"layer\":\"a\",\"readings\":"
                  + object(random, value -> "[" + value + "," + value + "]")
                  + "}")
              .getBytes(UTF_8);
      Optional<LiveBatch> ofColumns = PlainReadings.ofColumns(record);
      ofColumns.ifPresent(batch -> assertThat(batch).isEqualTo(LiveBatch.parseAnyForm(record)));
      accepted += ofLine.isPresent() && ofColumns.isPresent() ? 1 : 0;
    }
    assertThat(accepted).isBetween(300, 2500);
  }

  @Test
  void leavesObjectsThatShareOrSpanLinesToTheGeneralReader() {
    String reading =
        "{\"machine\":\"A\",\"time\":\"2025-10-14T15:00:02Z\",\"lon\":1,\"lat\":2,\"value\":3}";
    assertThat(PlainReadings.ofLines((reading + "\r\n\n" + reading).getBytes(UTF_8)).orElseThrow())
        .hasSize(2);
    assertThat(PlainReadings.ofLines((reading + reading).getBytes(UTF_8))).isEmpty();
    assertThat(PlainReadings.ofLines(reading.replace(",", ",\n").getBytes(UTF_8))).isEmpty();
  }

  @Test
  void timesAreWrittenAsTheJdkWritesThem() {
    new Random(2)
        .longs(2000, -1L << 40, 1L << 48)
        .mapToObj(millis -> Instant.ofEpochMilli(millis % 2 == 0 ? millis / 1000 * 1000 : millis))
        .forEach(time -> assertThat(IsoSeconds.format(time)).isEqualTo(time.toString()));
  }
}
