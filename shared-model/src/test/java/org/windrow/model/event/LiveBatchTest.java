package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.InputException;

class LiveBatchTest {
  private static final String READING =
      "{\"machine\":\"A\",\"time\":\"2025-10-14T10:00:02-05:00\",\"lon\":-93.6,\"lat\":42,\"value\":9.4,\"rate\":60.0}";

  private static LiveBatch parse(String text) {
    return LiveBatch.parse(text.getBytes(UTF_8));
  }

  @Test
  void readsOneReadingOrSeveralLines() {
    LiveReading reading = parse(READING).readings().get(0);
    assertThat(reading)
        .isEqualTo(
            new LiveReading(
                "A",
                Instant.parse("2025-10-14T15:00:02Z"),
                "",
                -93.6,
                42.0,
                Map.of(ColumnRole.VALUE, 9.4),
                Map.of("rate", "60")));
    assertThat(parse(READING + "\n" + READING + "\n"))
        .isEqualTo(new LiveBatch("yield", List.of(reading, reading), false, List.of()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{oops",
        "{\"machine\":\"A\",",
        "[1,2]",
        "null",
        "7",
        "{}",
        "{\"value\":NaN}",
        "{\"layer\":\"a b\"}",
        "{\"readings\":{}}"
      })
  void aBadLineCostsNoOther(String bad) {
    for (int place = 0; place <= 3; place++) {
      List<String> lines = new ArrayList<>(Collections.nCopies(3, READING));
      lines.add(place, bad);
      LiveBatch batch = parse(String.join("\r\n", lines));
      assertThat(batch.layer()).isEqualTo("yield");
      assertThat(batch.readings()).hasSize(3);
      assertThat(batch.badLines()).extracting(LiveBatch.BadLine::text).containsExactly(bad);
    }
  }

  @Test
  void aBadRowOfColumnsKeepsItsLayer() {
    LiveReading reading = parse(READING).readings().get(0);
    String columns = new String(LiveBatch.encode("soil", List.of(reading, reading)).get(0), UTF_8);
    LiveBatch batch = parse(columns.replace("[42,42]", "[42,420]"));
    assertThat(batch.readings()).containsExactly(reading);
    assertThat(parse(batch.badLines().get(0).text().replace("420", "42")))
        .isEqualTo(new LiveBatch("soil", List.of(reading), false, List.of()));
  }

  @Test
  void aBrokenRecordClearsNothing() {
    assertThatThrownBy(() -> parse("{\"clear\":true}\n{oops")).isInstanceOf(InputException.class);
  }

  @Test
  void columnarRecordsStayBelowTheLimitAndLoseNothing() {
    Random random = new Random(1);
    List<LiveReading> readings =
        IntStream.range(0, 5000)
            .mapToObj(
                i ->
                    new LiveReading(
                        "é".repeat(200),
                        Instant.ofEpochMilli(i),
                        i % 2 == 0 ? "" : "2",
                        i % 7 == 0 ? null : random.nextDouble(),
                        random.nextDouble(),
                        i % 5 == 0 ? Map.of() : Map.of(ColumnRole.MASS_FLOW, random.nextDouble()),
                        i > 4900 ? Map.of("key" + i, "x") : Map.of()))
            .toList();
    List<byte[]> records = LiveBatch.encode("soil", readings);
    assertThat(records).allSatisfy(record -> assertThat(record.length).isLessThan(1_000_000));
    assertThat(
            records.stream()
                .flatMap(record -> LiveBatch.parse(record).readings().stream())
                .toList())
        .isEqualTo(readings);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "machine":"A", |             | 'machine' is missing
          -05:00         |             | with its offset
          -93.6          | 582386      | not in degrees
          9.4            | "high"      | must be a JSON number
          "value"        | "yield"     | needs 'value'
          }              |             | not valid JSON
          """)
  void namesTheFault(String from, String to, String message) {
    assertThatThrownBy(() -> parse(READING.replace(from, requireNonNullElse(to, ""))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
