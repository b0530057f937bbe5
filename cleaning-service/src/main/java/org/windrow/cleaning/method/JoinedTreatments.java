package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.Limits;
import org.windrow.model.job.Task;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.TreatmentMap;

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
      TreatmentMap map =
          Treatments.in(
              requireNonNull(inputs.get(join.getValue())), crs, task.joinedWidths().get(column));
      String[] labels = map.labelsAt(points);
      if (map.isWidthInDoubt()) {
        attributes.with(
            Names.reachInDoubt(column),
            Arrays.stream(labels)
                .map(label -> label.isEmpty() ? "true" : "")
                .toArray(String[]::new));
      }
      attributes.with(column, labels);
      judgedApart.with(column, labels);
      if (task.kind() == LayerKind.YIELD) {
        attributes.with(
            Names.straddles(column),
            Straddling.of(points, swaths, task.swathWidth(), labels, map::labelsAt));
      }
    }
    if (attributes.rows() <= Limits.PLOTS_WITH_POSITIONS) {
      combine(attributes, judgedApart.names());
    }
    return judgedApart;
  }

  /** Each input of a trial is laid out alone, but only all of them tell one plot from another. */
  static Table combine(Table attributes, List<String> treatments) {
    List<String[]> columns =
        treatments.stream().filter(attributes::hasTexts).map(attributes::textColumn).toList();
    return columns.size() < 2
        ? attributes
        : attributes.with(
            Names.COMBINATION,
            IntStream.range(0, attributes.rows())
                .mapToObj(
                    i ->
                        columns.stream()
                            .map(column -> column[i])
                            .collect(Collectors.joining(" | ")))
                .toArray(String[]::new));
  }
}
