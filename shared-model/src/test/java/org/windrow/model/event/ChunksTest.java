package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.Part;
import org.windrow.model.data.Table;
import org.windrow.model.json.Json;

class ChunksTest {
  private static Part roundTrip(Part part) {
    Chunks.Encoded encoded =
        Chunks.encode("f", "a/b", Map.of(), Document.of(Map.of()).with("part", part));
    assertThat(encoded.chunks())
        .allSatisfy(chunk -> assertThat(chunk.length).isLessThan(1_000_000));
    return Chunks.join(
        Json.read(Json.write(encoded.manifest()), Manifest.class).parts().get(0), encoded.chunks());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 100_000})
  void tablesComeBackBitForBit(int rows) {
    Random random = new Random(rows);
    double[] numbers =
        random
            .longs(rows)
            .mapToDouble(Double::longBitsToDouble)
            .map(value -> Double.isFinite(value) ? value : Double.NaN)
            .toArray();
    String[] texts =
        random
            .ints(rows, 0, 30)
            .mapToObj(length -> "\1é\"".repeat(length / 3))
            .toArray(String[]::new);
    Table table = (Table) roundTrip(new Table(rows).with("text", texts).with("number", numbers));
    assertThat(table.names()).containsExactly("text", "number");
    assertThat(Arrays.equals(table.column("number"), numbers)).isTrue();
    assertThat(table.textColumn("text")).isEqualTo(texts);
  }

  @Test
  void filesComeBackWhateverTheyHold() {
    byte[] noise = new byte[2_000_000];
    new Random(1).nextBytes(noise);
    for (byte[] file :
        List.of(new byte[0], new byte[2_000_000], noise, "é\t\"".repeat(500_000).getBytes(UTF_8))) {
      assertThat(((Blob) roundTrip(new Blob(file))).bytes()).isEqualTo(file);
    }
  }

  @Test
  void theRevisionFollowsTheContentAlone() {
    Function<String, Manifest> of =
        text ->
            Chunks.encode("f", "a/b", Map.of(), Document.of(Map.of()).with("part", Blob.of(text)))
                .manifest();
    assertThat(of.apply("a").revision())
        .isEqualTo(of.apply("a").revision())
        .isNotEqualTo(of.apply("b").revision());
  }
}
