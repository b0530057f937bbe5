package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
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
}
