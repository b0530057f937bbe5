package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.ingest.format.Upload;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.input.InputException;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.result.ReadingsSummary;

/** Small tables of ten passes 9 m apart, each of 20 readings 2 m apart. */
final class Harvests {
  static final int ROWS = 200;
  static final double IOWA = -93.6;
  static final double GERMANY = 9.5;

  private Harvests() {}

  static byte[] table(double lon, String columns, IntFunction<String> cells) {
    return ("lon;lat;"
            + columns
            + "\n"
            + IntStream.range(0, ROWS)
                .mapToObj(
                    i ->
                        (lon + i / 20 * 9 / 82_850.0)
                            + ";"
                            + Samples.lat(i % 20)
                            + ";"
                            + cells.apply(i)
                            + "\n")
                .collect(Collectors.joining()))
        .getBytes(UTF_8);
  }

  static Document read(String columns, IntFunction<String> cells, String settings) {
    return Samples.read(table(IOWA, columns, cells), settings);
  }

  /** As a layer with that id, in a field with no trial. */
  static Document read(String id, String fileName, byte[] file, String settings) {
    String description = "id: f\nlayers: [{id: '%s', %s}]".formatted(id, settings);
    Task task =
        new JobGraph(DescriptionReader.read(description.getBytes(UTF_8), null))
            .job(Names.readings(id))
            .orElseThrow()
            .task();
    return Samples.read(
        file,
        upload -> LayerReader.read(new Upload(fileName, upload.file()), (Task.ReadLayer) task));
  }

  static double[] column(Document read, String name) {
    return read.table(Names.READINGS).column(name);
  }

  static ReadingsSummary summary(Document read) {
    return read.summary(ReadingsSummary.class);
  }

  /** The reading must be refused, and its first question be about that setting. */
  static void assertAsks(Supplier<Document> reading, String... setting) {
    assertThatThrownBy(reading::get)
        .isInstanceOfSatisfying(
            InputException.class,
            fault ->
                assertThat(fault.questions())
                    .as(fault.getMessage())
                    .extracting(InputException.Question::setting)
                    .startsWith(List.of(setting)));
  }
}
