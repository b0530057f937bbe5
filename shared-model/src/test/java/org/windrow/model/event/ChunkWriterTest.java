package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.json.Json;
import org.windrow.text.Decimals;

class ChunkWriterTest {
  private static Table awkward(int seed) {
    Random random = new Random(seed);
    double[] edges = {
      0,
      -0.0,
      Double.NaN,
      Double.NEGATIVE_INFINITY,
      1e15,
      1e15 - 1,
      1e10 + 0.5,
      999_999.999_999_999,
      1e-9,
      1e-12,
      -1.5e-13,
      1e9,
      Double.MIN_VALUE,
      -Double.MAX_VALUE
    };
    double[] numbers =
        IntStream.range(0, 5000)
            .mapToDouble(
                i ->
                    i < edges.length
                        ? edges[i]
                        : i % 3 == 0
                            ? Double.longBitsToDouble(random.nextLong())
                            : Math.rint(random.nextGaussian() * Math.pow(10, random.nextInt(16)))
                                / Math.pow(10, random.nextInt(14)))
            .toArray();
    String[] labels = {"", "a\"b\\", "\n\1é", "🌾"};
    return new Table(numbers.length)
        .with("é\"", numbers)
        .with(
            "text",
            random
                .ints(numbers.length, 0, labels.length)
                .mapToObj(k -> labels[k])
                .toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void writesWhatJacksonDoesAndEveryNumberReadsBack(int seed) {
    Table table = awkward(seed);
    for (Table each : List.of(table, new Table(0), table.select(new int[0]))) {
      assertThat(ChunkWriter.write(each, 0, each.rows()))
          .isEqualTo(Json.write(Chunk.of(each, 0, each.rows())));
    }
    String json = new String(ChunkWriter.write(table, 0, table.rows()), UTF_8);
    String[] written = json.substring(json.indexOf('[') + 1, json.indexOf(']')).split(",", -1);
    for (int i = 0; i < written.length; i++) {
      double value = table.column("é\"")[i];
      if (Double.isFinite(value)) {
        assertThat(Double.parseDouble(written[i])).isEqualTo(value + 0.0);
        assertThat(Decimals.plain(written[i])).isEqualTo(Decimals.exact(value));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a,b\r\n1,\t\"2\\\"\n", "caf\u00e9\n", "\0\1", "~\u007f/"})
  void aStretchOfAFileIsWrittenAsJacksonDoes(String text) {
    for (byte[] piece : List.of(text.getBytes(UTF_8), text.getBytes(ISO_8859_1))) {
      assertThat(ChunkWriter.write(piece)).isEqualTo(Json.write(Chunk.of(piece)));
    }
  }

  @Test
  void aTableThatIsAtHandIsTheOneThatItsChunksHold() {
    Chunks.Encoded encoded =
        Chunks.encode("f", "a/b", Map.of(), Document.of(Map.of()).with("part", awkward(4)));
    Manifest.Entry part = encoded.manifest().parts().get(0);
    Table atHand = RecentTables.find(part).orElseThrow();
    atHand.with("more", new double[atHand.rows()]);
    assertThat(RecentTables.find(part).orElseThrow().names()).doesNotContain("more");
    Table parsed = (Table) Chunks.join(part, encoded.chunks());
    assertThat(Arrays.equals(atHand.column("é\""), parsed.column("é\""))).isTrue();
    parsed.column("é\"")[0]++;
    assertThatThrownBy(() -> RecentTables.find(part)).hasMessageContaining("changed in place");
  }
}
