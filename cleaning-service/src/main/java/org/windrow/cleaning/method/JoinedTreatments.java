package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.Function;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerKind;
import org.windrow.model.job.Task;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;

/** Gives each reading its treatment from a design or an as-applied map. */
final class JoinedTreatments {
  private JoinedTreatments() {}

  /**
   * Adds the columns to the layer's attributes, and returns all those whose treatments are judged
   * apart.
   */
  static Table addTo(
      LayerReadings layer,
      Task.CleanLayer task,
      Map<String, Document> inputs,
      Points points,
      Crs crs) {
    Table attributes = layer.attributes();
    Table judgedApart = new Table(attributes.rows());
    task.treatments().stream()
        .filter(attributes::hasTexts)
        .forEach(name -> judgedApart.with(name, attributes.textColumn(name)));
    double[] swaths = layer.readings().numbersOrNaN(ColumnRole.SWATH_WIDTH.key());
    for (Map.Entry<String, String> join : task.joins().entrySet()) {
      String column = join.getKey();
      Function<Points, String[]> map =
          Treatments.in(requireNonNull(inputs.get(join.getValue())), crs);
      String[] labels = map.apply(points);
      attributes.with(column, labels);
      judgedApart.with(column, labels);
      if (task.kind() == LayerKind.YIELD) {
        attributes.with(
            Names.straddles(column), Straddling.of(points, swaths, task.swathWidth(), labels, map));
      }
    }
    return judgedApart;
  }
}
