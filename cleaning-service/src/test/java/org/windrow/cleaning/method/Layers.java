package org.windrow.cleaning.method;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Names;
import org.windrow.model.event.LiveReading;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;

/** Tasks and readings for tests. */
final class Layers {
  private Layers() {}

  static Task.CleanLayer task(String settings) {
    FieldDescription field =
        DescriptionReader.read(
            ("id: f\ntrials: [{id: t, layer: a}]\nlayers: [{id: a, " + settings + "}]")
                .getBytes(UTF_8),
            null);
    return (Task.CleanLayer) new JobGraph(field).job(Names.cleaning("a")).orElseThrow().task();
  }

  /**
   * Readings on a square grid 40 points wide, about 8 m apart, with the rate changing every two
   * columns.
   */
  static List<LiveReading> grid(double[] values) {
    return IntStream.range(0, values.length)
        .mapToObj(
            i ->
                new LiveReading(
                    "A",
                    Instant.ofEpochSecond(i),
                    "",
                    -93 + 1e-4 * (i % 40),
                    42 + 7e-5 * Math.floor(i / 40.0),
                    Map.of(ColumnRole.VALUE, values[i]),
                    Map.of("rate", String.valueOf(i / 2 % 4))))
        .toList();
  }
}
