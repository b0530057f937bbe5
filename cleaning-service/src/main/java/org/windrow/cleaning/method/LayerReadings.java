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
import org.windrow.model.field.LiveUnits;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.job.Task;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.quantity.Crop;
import org.windrow.quantity.NonGrainCrop;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * A layer's uploaded and live readings together, by time, machine, section and place. That order
 * does not depend on how they came, so neither does anything that is computed from them.
 *
 * @param corrected null if no reading is live
 */
record LayerReadings(
    Table readings,
    Table attributes,
    @Nullable String crop,
    @Nullable Integer corrected,
    int alreadyInFile) {
  static LayerReadings of(
      Task.CleanLayer task, Optional<Document> uploaded, List<LiveReading> live) {
    String crop = crop(task, uploaded, live);
    Table readings = uploaded.map(document -> document.table(Names.READINGS)).orElse(new Table(0));
    Table attributes =
        uploaded.map(document -> document.table(Names.ATTRIBUTES)).orElse(new Table(0));
    Integer corrected = null;
    int alreadyInFile = 0;
    if (!live.isEmpty()) {
      LiveTable sent =
          LiveTable.of(live, task.attributes()).converted(task, unit(task, uploaded), crop).timed();
      LiveTable more =
          readings.rows() == 0 ? sent : sent.select(FileMatch.unmatched(sent.readings(), readings));
      alreadyInFile = sent.readings().rows() - more.readings().rows();
      if (more.readings().rows() > 0) {
        corrected = more.corrected().cardinality();
        int lastRow = (int) Arrays.stream(readings.column("row")).max().orElse(0);
        readings = Table.concat(List.of(readings, more.numberedAfter(lastRow)));
        attributes = Table.concat(List.of(attributes, more.attributes()));
      }
    }
    if (readings.rows() > Limits.RECORDS_PER_LAYER) {
      throw InputException.of(
          "cleaning.too-many-readings",
          "readings",
          readings.rows(),
          "limit",
          Limits.RECORDS_PER_LAYER);
    }
    return new LayerReadings(readings, attributes, crop, corrected, alreadyInFile).inOrder(task);
  }

  /** A file's is the given crop, unless reading found that it was cut whole. */
  static @Nullable String crop(
      Task.CleanLayer task, Optional<Document> uploaded, List<LiveReading> live) {
    return uploaded
        .map(document -> document.summary(ReadingsSummary.class).crop())
        .or(() -> named(task, live).map(crop -> asCut(crop, live)))
        .orElse(null);
  }

  private static Optional<String> named(Task.CleanLayer task, List<LiveReading> live) {
    return Optional.ofNullable(task.crop())
        .or(
            () ->
                live.stream()
                    .map(reading -> reading.attributes().get(LiveReading.CROP))
                    .filter(Objects::nonNull)
                    .min(Comparator.naturalOrder()));
  }

  /** A forage harvester says corn too, and its yield must not be dried as grain. */
  private static String asCut(String crop, List<LiveReading> live) {
    double[] moistures =
        live.stream()
            .mapToDouble(reading -> reading.measured().getOrDefault(ColumnRole.MOISTURE, 0.0))
            .filter(percent -> percent > 0)
            .toArray();
    return NonGrainCrop.isSilageMoisture(Stats.median(moistures))
        ? Crop.named(crop).map(NonGrainCrop.SILAGE::of).orElse(crop)
        : crop;
  }

  static String unit(Task.CleanLayer task, Optional<Document> uploaded) {
    return uploaded
        .map(document -> document.summary(ReadingsSummary.class).unit())
        .orElseGet(() -> LiveUnits.valueUnit(task.kind(), task.liveUnits()));
  }

  boolean hasLive() {
    return corrected != null;
  }

  private LayerReadings select(int[] rows) {
    return new LayerReadings(
        readings.select(rows), attributes.select(rows), crop, corrected, alreadyInFile);
  }

  private LayerReadings inOrder(Task.CleanLayer task) {
    if (!readings.hasNumbers(ColumnRole.TIME.key())
        && !(task.treatments().isEmpty() && task.joins().isEmpty())) {
      Table treatments =
          attributes.only(task.treatments().stream().filter(attributes::hasTexts).toList());
      Optional<int[]> inLines =
          UntimedOrder.of(
              new Points(readings.numbersOrNaN("x"), readings.numbersOrNaN("y")),
              Treatments.groups(treatments));
      if (inLines.isPresent()) {
        return select(inLines.get());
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
      return this;
    }
    int[] sorted =
        IntStream.range(0, times.length).boxed().sorted(order).mapToInt(i -> i).toArray();
    return select(sorted);
  }
}
