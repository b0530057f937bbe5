package org.windrow.cleaning.method;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.job.Task;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.geometry.Points;

/**
 * A layer's uploaded and live readings together, by time, machine, section and place. That order
 * does not depend on how they came, so neither does anything that is computed from them.
 */
record LayerReadings(Table readings, Table attributes, @Nullable String crop) {
  static LayerReadings of(
      Task.CleanLayer task, Optional<Document> uploaded, List<LiveReading> live) {
    Table readings = uploaded.map(document -> document.table(Names.READINGS)).orElse(new Table(0));
    Table attributes =
        uploaded.map(document -> document.table(Names.ATTRIBUTES)).orElse(new Table(0));
    if (!live.isEmpty()) {
      LiveTable more =
          LiveTable.of(
              live, task.attributes(), (int) Arrays.stream(readings.column("row")).max().orElse(0));
      readings = Table.concat(List.of(readings, more.readings()));
      attributes = Table.concat(List.of(attributes, more.attributes()));
    }
    if (readings.rows() > Limits.RECORDS_PER_LAYER) {
      throw InputException.of(
          "cleaning.too-many-readings",
          "readings",
          readings.rows(),
          "limit",
          Limits.RECORDS_PER_LAYER);
    }
    // A file's is the given crop, unless reading found that it was cut whole.
    String crop =
        uploaded
            .map(document -> document.summary(ReadingsSummary.class).crop())
            .or(() -> Optional.ofNullable(task.crop()))
            .or(
                () ->
                    live.stream()
                        .map(reading -> reading.attributes().get(LiveReading.CROP))
                        .filter(Objects::nonNull)
                        .min(Comparator.naturalOrder()))
            .orElse(null);

    if (!readings.hasNumbers(ColumnRole.TIME.key())
        && !(task.treatments().isEmpty() && task.joins().isEmpty())) {
      Table treatments =
          attributes.only(task.treatments().stream().filter(attributes::hasTexts).toList());
      Optional<int[]> inLines =
          UntimedOrder.of(
              new Points(readings.numbersOrNaN("x"), readings.numbersOrNaN("y")),
              Treatments.groups(treatments));
      if (inLines.isPresent()) {
        return new LayerReadings(
            readings.select(inLines.get()), attributes.select(inLines.get()), crop);
      }
    }
    double[] times = readings.numbersOrNaN(ColumnRole.TIME.key());
    String[] machines = readings.textsOrEmpty(ColumnRole.MACHINE.key());
    String[] sections = readings.textsOrEmpty(ColumnRole.SECTION.key());
    Points lonLat = Points.lonLatOf(readings);
    Comparator<Integer> order =
        Comparator.<Integer>comparingDouble(i -> times[i])
            .thenComparing(i -> machines[i])
            .thenComparing(i -> sections[i])
            .thenComparingDouble(i -> lonLat.x()[i])
            .thenComparingDouble(i -> lonLat.y()[i]);
    if (!readings.hasNumbers(ColumnRole.TIME.key())
        || IntStream.range(1, times.length).allMatch(i -> order.compare(i - 1, i) <= 0)) {
      return new LayerReadings(readings, attributes, crop);
    }
    int[] sorted =
        IntStream.range(0, times.length).boxed().sorted(order).mapToInt(i -> i).toArray();
    return new LayerReadings(readings.select(sorted), attributes.select(sorted), crop);
  }
}
