package org.windrow.ingest.reading;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Polygonal;
import org.windrow.ingest.format.Formats;
import org.windrow.ingest.format.Source;
import org.windrow.ingest.format.Upload;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.job.Task;
import org.windrow.model.result.Inspection;
import org.windrow.model.result.ReadingsSummary;

/** Says what a file holds, and what a user must still say for it to be read. */
public final class Inspector {
  private static final int ROWS = 2000;
  private static final int EXAMPLES = 8;

  private final Map<String, List<String>> examples = new LinkedHashMap<>();
  private @Nullable String format;
  private int polygons;

  private Inspector() {}

  public static Inspection inspect(Upload upload, Task.ReadLayer task) {
    Inspector seen = new Inspector();
    try {
      ReadingsSummary detected =
          Formats.read(
                  upload,
                  LayerReader.request(task),
                  source -> {
                    seen.look(source);
                    return LayerReader.read(upload.name(), source, task);
                  })
              .summary(ReadingsSummary.class);
      return new Inspection(seen.format, seen.examples, seen.polygons, detected, null, List.of());
    } catch (InputException e) {
      return new Inspection(
          seen.format, seen.examples, seen.polygons, null, e.fact(), e.questions());
    }
  }

  private void look(Source source) {
    format = source.format();
    List<List<String>> columns =
        source.header().names().stream()
            .map(name -> examples.computeIfAbsent(name, added -> new ArrayList<>()))
            .toList();
    source.rows(
        row -> {
          polygons += row.shape() instanceof Polygonal ? 1 : 0;
          for (int column = 0; column < Math.min(columns.size(), row.cells().size()); column++) {
            String cell = row.cell(column);
            List<String> values = columns.get(column);
            if (values.size() < EXAMPLES
                && !cell.isEmpty()
                && cell.length() <= Limits.TEXT_LENGTH
                && !values.contains(cell)) {
              values.add(cell);
            }
          }
          return row.number() < ROWS;
        });
  }
}
