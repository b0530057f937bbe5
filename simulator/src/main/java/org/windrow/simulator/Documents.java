package org.windrow.simulator;

import java.util.Map;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Plan;
import org.windrow.model.plan.Task;
import org.windrow.spatial.geometry.Points;

/**
 * Simulated values as the documents that services hand each other, for studies that skip a stage.
 */
public final class Documents {
  private Documents() {}

  /** A cleaned layer in t/ha from which nothing was removed. */
  public static Document cleaned(Points points, double[] values) {
    return Document.of(Map.of("crs", StripTrial.CRS, "unit", "t/ha"))
        .with(Names.POINTS, table(points, values));
  }

  public static Document surface(Points cells, double[] values) {
    return Document.of(Map.of("crs", StripTrial.CRS, "unit", "t/ha"))
        .with(Names.SURFACE, table(cells, values));
  }

  /** The task that a description, in YAML or JSON, sets for one result. */
  public static <T extends Task> T task(String description, String result, Class<T> type) {
    return type.cast(
        new Plan(
                DescriptionReader.read(
                    description.getBytes(java.nio.charset.StandardCharsets.UTF_8), "study"))
            .job(result)
            .orElseThrow()
            .task());
  }

  private static Table table(Points points, double[] values) {
    return new Table(values.length)
        .with("x", points.x())
        .with("y", points.y())
        .with("value", values);
  }
}
