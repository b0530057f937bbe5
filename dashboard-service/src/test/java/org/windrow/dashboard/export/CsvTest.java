package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Table;
import org.windrow.model.event.Chunks;

class CsvTest {
  @Test
  void numbersKeepEveryDigitAndTextStaysText() throws IOException {
    Table table =
        new Table(4)
            .with("value", new double[] {12_345_678.9, 1e-5, Double.NaN, -3})
            .with("=name", new String[] {"=1+1", "-5", "a,\"b\"", "@x"});
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Csv.write(table.names(), Chunks.cut(table), out);
    assertThat(out.toString(UTF_8))
        .isEqualTo("value,'=name\n12345678.9,'=1+1\n0.00001,-5\n,\"a,\"\"b\"\"\"\n-3,'@x\n");
  }

  @Test
  void aChunkFromAnotherWriterGivesTheSameCells() throws IOException {
    String chunk =
        """
        { "texts" : { "b]" : [ "[x]" , "\\u00e9\\\\" ] } , "rows" : 2 ,
          "numbers" : { "a" : [ 1.5E+2 , null ] , "unlisted" : [ 1, 2 ] } }
        """;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Csv.write(List.of("a", "b]"), List.of(chunk.getBytes(UTF_8)), out);
    assertThat(out.toString(UTF_8)).isEqualTo("a,b]\n150,[x]\n,\u00e9\\\n");
    assertThatThrownBy(() -> Csv.write(List.of("a"), List.of("{\"a\":[1,2".getBytes(UTF_8)), out))
        .hasMessageContaining("cut short");
  }
}
