package org.windrow.simulator;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Job;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;
import org.windrow.wording.Summaries;

/**
 * Simulated values as the documents that services hand each other, for studies that skip a stage.
 */
public final class Documents {
  private Documents() {}

  /** A cleaned layer in t/ha from which nothing was removed. */
  public static Document cleaned(Points points, double[] values) {
    return cleaned(points, values, Map.of());
  }

  public static Document surface(Points cells, double[] values) {
    return Document.of(Map.of("crs", StripTrial.CRS, "unit", "t/ha"))
        .with(Names.SURFACE, table(cells, values));
  }

  /** The task that a description, in YAML or JSON, sets for one result. */
  public static <T extends Task> T task(String description, String result, Class<T> type) {
    return type.cast(graph(description).job(result).orElseThrow().task());
  }

  private static Table table(Points points, double[] values) {
    return new Table(values.length)
        .with("x", points.x())
        .with("y", points.y())
        .with("value", values);
  }

  /** A cleaned layer with columns such as a trial's rate. */
  public static Document cleaned(Points points, double[] values, Map<String, String[]> columns) {
    Table attributes = new Table(values.length);
    columns.forEach(attributes::with);
    return Document.of(
            Map.of(
                "crs",
                StripTrial.CRS,
                "unit",
                "t/ha",
                "settings",
                Map.of("preset", "none"),
                "machines",
                Map.of()))
        .with(
            Names.POINTS,
            table(points, values).with("row", IntStream.rangeClosed(1, values.length).toArray()))
        .with(Names.ATTRIBUTES, attributes);
  }

  public static String[] texts(double[] numbers) {
    return Arrays.stream(numbers).mapToObj(Decimals::exact).toArray(String[]::new);
  }

  /**
   * Computes a description's trial results in order. One that only a default calls for may be left
   * out.
   */
  public static Map<String, Document> compute(
      String description,
      Map<String, Document> given,
      BiFunction<Task, Map<String, Document>, Document> stage) {
    Map<String, Document> documents = new LinkedHashMap<>(given);
    JobGraph graph = graph(description);
    for (Job job : graph.jobs()) {
      if (job.topic() == Topic.TRIALS) {
        try {
          documents.put(job.name(), worded(stage.apply(job.task(), documents), graph.field()));
        } catch (InputException e) {
          if (job.required()) {
            throw e;
          }
        }
      }
    }
    return documents;
  }

  /** A result as it is published. */
  public static Document worded(Document result, FieldDescription field) {
    return new Document(Summaries.worded(result.summary(), field.wording()), result.parts());
  }

  private static JobGraph graph(String description) {
    return new JobGraph(
        DescriptionReader.read(description.getBytes(StandardCharsets.UTF_8), "study"));
  }
}
