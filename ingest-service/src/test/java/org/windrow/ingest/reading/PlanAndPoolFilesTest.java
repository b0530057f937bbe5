package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.windrow.ingest.format.Upload;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.input.InputException;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.result.StripsSummary;
import org.windrow.spatial.geometry.Shapes;

class PlanAndPoolFilesTest {
  @TempDir Path folder;

  private Upload file(byte[] content) throws IOException {
    return new Upload("file.txt", Files.write(folder.resolve("file.txt"), content));
  }

  private Document strips(String settings, byte[] content) throws IOException {
    Task task =
        new JobGraph(
                DescriptionReader.read(("pool: {file: f, " + settings + "}").getBytes(UTF_8), "f"))
            .job(Names.POOL_STRIPS)
            .orElseThrow()
            .task();
    return StripsReader.read(file(content), (Task.ReadStrips) task);
  }

  private Coordinate[] line(String rows) throws IOException {
    Document read =
        ShapeReader.abLine(
            file(rows.replace('|', '\n').getBytes(UTF_8)), new Task.ReadAbLine(null, null));
    return Shapes.of(read.blob(Names.SHAPES)).geometries().get(0).getCoordinates();
  }

  @Test
  void stripsReadTheSameInAnyEncodingSeparatorAndUnit() throws IOException {
    Table plain =
        strips(
                "unit: t/ha",
                "trial,treated,control\nMüller,10.5,10\n1.10,9.25,9\n1.1,8,8.5\n".getBytes(UTF_8))
            .table(Names.STRIPS);
    Document other =
        strips(
            "columns: {trial: Versuch}",
            "Streifen 2025;;\r\nVersuch;Treated (dt/ha);CONTROL (dt/ha)\r\nMüller;105,0;100\r\n1.10;92,5;90\r\nleer;;90\r\n1.1;80;85\r\n"
                .getBytes(ISO_8859_1));
    assertThat(other.table(Names.STRIPS).textColumn("trial"))
        .isEqualTo(plain.textColumn("trial"))
        .containsExactly("Müller", "1.10", "1.1");
    assertThat(other.table(Names.STRIPS).column("treated"))
        .containsExactly(plain.column("treated"), within(1e-9));
    assertThat(Samples.said(other.summary(StripsSummary.class).warnings()))
        .containsExactly("row 3 lacks a yield, and is left out");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          trial,treated,contrl|a,1,1; did you mean 'contrl'
          trial,treated,control|a,1,1|a,0,1; row 2 (line 3), column 'treated': a yield of 0 has no ratio
          trial,treated,control|a,1,1|,1,1; it names no trial
          trial,treated,control|a,1,1|a,one,1; is not a number
          trial,treated,control; no rows
          """)
  void badStripsAreRefusedByRow(String rows, String message) {
    assertThatThrownBy(() -> strips("", rows.replace('|', '\n').getBytes(UTF_8)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("file.txt", message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lon,lat|-93.6,42|-93.6,42.004",
        "id;wkt|1;LINESTRING (-93.6 42, -93.600005 42.002, -93.6 42.004)",
        "id;wkt|1;LINESTRING (-93.6 42, -93.6 42.004)|2;LINESTRING (-93.601 42.004, -93.601 42)"
      })
  void anAbLineIsTheEndsOfTheFirstLineOrTwoPoints(String rows) throws IOException {
    assertThat(line(rows))
        .containsExactly(new Coordinate(-93.6, 42), new Coordinate(-93.6, 42.004));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          lon,lat|-93.6,42 ! holds no AB line
          lon,lat|-93.6,42|-93.6,42.00001 ! under 5 m apart
          id;wkt|1;LINESTRING (-93.6 42, -93.601 42.002, -93.6 42.004) ! not straight
          id;wkt|1;LINESTRING (-93.6 42, -93.6 42.004)|2;LINESTRING (-93.6 42, -93.604 42) ! run different ways
          """)
  void anUnclearAbLineIsRefused(String rows, String message) {
    assertThatThrownBy(() -> line(rows))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
