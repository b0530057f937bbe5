package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.cleaning.method.LayerCleaner;
import org.windrow.ingest.format.Upload;
import org.windrow.ingest.reading.LayerReader;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.simulator.CleanHarvest;

/** A harvest with no faults loses next to nothing, whichever columns its file lacks or rounds. */
@Tag("slow")
class CoarseLogsTest {
  private static final JobGraph PLAN =
      new JobGraph(
          DescriptionReader.read(
              "id: f\nlayers: [{id: a, crop: corn}]\ntrials: [{id: t, rate: nitrogen}]"
                  .getBytes(UTF_8),
              null));

  /**
   * Each change is the start of a column's name, with the step to round it to; without one it is
   * left out.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "machine",
        "time",
        "interval",
        "distance",
        "speed",
        "width",
        "moisture",
        "header",
        "nitrogen",
        "time=60",
        "time=10",
        "lon=1e-5 lat=1e-5",
        "lon=1e-4 lat=1e-4",
        "yield=1",
        "distance=1",
        "speed=1 distance",
        "speed=0.28 distance",
        "width=1",
        "width=5",
        "moisture=1",
        "interval=2",
        "distance speed interval width",
        "distance speed interval width machine",
        "distance speed interval width time=60",
        "distance speed interval width time=10",
        "distance speed interval width lon=1e-5 lat=1e-5",
        "distance speed interval width lon=1e-4 lat=1e-4",
        "yield",
        "yield flow=1",
        "yield distance=1",
        "yield speed distance=1",
        "yield distance speed=1",
        "yield distance speed=0.28",
        "yield width=1",
        "time machine",
        "time distance speed width"
      })
  void losesUnderTwoPercent(String changes, @TempDir Path folder) throws IOException {
    // One seed with one combine, and one with two.
    for (long seed = changes.length(); seed < changes.length() + 2; seed++) {
      CleaningSummary cleaned = clean(changes, seed, folder);

      assertThat(cleaned.kept())
          .as("seed %d: %s", seed, cleaned.removed())
          .isGreaterThan((int) (0.98 * cleaned.read()));
    }
  }

  static CleaningSummary clean(String changes, long seed, Path folder) throws IOException {
    Table log = CleanHarvest.simulate(seed);
    Map<String, Double> steps = new LinkedHashMap<>();
    CleanHarvest.COLUMNS.forEach(column -> steps.put(column, 1e-8));
    for (String change : changes.isEmpty() ? new String[0] : changes.split(" ", -1)) {
      String[] parts = change.split("=", -1);
      steps.compute(
          CleanHarvest.COLUMNS.stream()
              .filter(column -> column.startsWith(parts[0]))
              .findFirst()
              .orElseThrow(),
          (column, step) -> parts.length == 1 ? null : Double.valueOf(parts[1]));
    }
    Path file =
        Files.write(
            folder.resolve("log.csv"),
            Stream.concat(
                    Stream.of(String.join(",", steps.keySet())),
                    IntStream.range(0, log.rows())
                        .mapToObj(
                            i ->
                                steps.entrySet().stream()
                                    .map(
                                        column ->
                                            String.format(
                                                Locale.ROOT,
                                                "%.8f",
                                                column.getValue()
                                                    * Math.round(
                                                        log.column(column.getKey())[i]
                                                            / column.getValue())))
                                    .collect(Collectors.joining(","))))
                .toList());
    Document read =
        LayerReader.read(
            new Upload("log.csv", file),
            (Task.ReadLayer) PLAN.job(Names.readings("a")).orElseThrow().task());
    return LayerCleaner.clean(
            (Task.CleanLayer) PLAN.job(Names.cleaning("a")).orElseThrow().task(),
            Map.of(Names.readings("a"), read),
            List.of(),
            null)
        .summary(CleaningSummary.class);
  }
}
