package org.windrow.ingest.reading;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.quantity.Crop;
import org.windrow.quantity.NonGrainCrop;

/** The crop of a harvest: the one that is given, or that a column, the metadata or a name tells. */
final class CropChoice {
  /** From this on, a weight beyond any grain's or a product called silage is believed. */
  private static final double WET_MOISTURE = 25;

  private CropChoice() {}

  /** Takes how many rows have each set of cells that may name a crop, and the rows' numbers. */
  static @Nullable String of(
      Source source,
      String fileName,
      Task.ReadLayer task,
      ColumnChoice choice,
      Map<List<String>, Integer> cells,
      UnitEvidence evidence) {
    ColumnRole measure = choice.valueSource().orElseThrow();
    List<String> listed =
        cells.entrySet().stream()
            .sorted(
                Map.Entry.<List<String>, Integer>comparingByValue()
                    .reversed()
                    .thenComparing(entry -> entry.getKey().toString()))
            .flatMap(entry -> nameIn(entry.getKey()).stream())
            .distinct()
            .toList();
    if (listed.size() > 1 && task.crop() == null) {
      Set<String> texts = new TreeSet<>();
      cells.keySet().forEach(row -> texts.add(String.join(" ", row).strip()));
      throw InputException.of("reading.several-crops", "crops", texts).asking(listed, "crop");
    }
    Optional<String> found =
        listed.stream()
            .findFirst()
            .or(() -> source.crop().flatMap(Crop::nameIn))
            .or(() -> Crop.nameIn(fileName))
            .or(() -> Crop.nameIn(choice.name(measure)).filter(name -> Crop.named(name).isEmpty()));
    if (task.crop() == null && listed.isEmpty()) {
      found.ifPresent(crop -> source.notes().add(Fact.of("reading.crop-inferred", "crop", crop)));
    }
    String crop = task.crop() != null ? task.crop() : found.orElse(null);
    Optional<String> silage = Crop.named(crop).map(NonGrainCrop.SILAGE::of);
    Optional<String> unit = unit(source, task, choice, measure);
    // Only grain is measured in bushels.
    if (silage.isEmpty() || unit.filter(own -> Units.read(own).isInBushels()).isPresent()) {
      return crop;
    }
    double moisture =
        evidence.has(ColumnRole.MOISTURE) ? evidence.typical(ColumnRole.MOISTURE) : Double.NaN;
    double percent = moisture < 1 ? 100 * moisture : moisture;
    double tonnes =
        unit.filter(own -> measure != ColumnRole.MASS_FLOW)
            .map(own -> evidence.typical(measure) * Units.factor(measure, own, crop))
            .orElse(Double.NaN);
    boolean whole =
        NonGrainCrop.isSilageMoisture(percent)
            || (percent >= WET_MOISTURE
                && tonnes > Crop.recordTonnes(crop)
                && Crop.canYield(crop, tonnes))
            || (listed.equals(List.of(silage.get())) && !(percent < WET_MOISTURE));
    if (!whole) {
      return crop;
    }
    source.notes().add(Fact.of("reading.cut-whole", "crop", silage.get()));
    return silage.get();
  }

  /** The value's unit, as far as it is known before the crop is. */
  private static Optional<String> unit(
      Source source, Task.ReadLayer task, ColumnChoice choice, ColumnRole measure) {
    String implied =
        Vocabulary.impliedUnit(source.header(), choice.column(measure), measure, task.kind());
    return Optional.ofNullable(UnitChoice.given(task, measure))
        .or(() -> HeaderUnit.known(choice.name(measure), unit -> Units.isKnown(measure, unit)))
        .or(() -> Optional.of("bu/ac").filter(implied::startsWith))
        .filter(unit -> Units.isKnown(measure, unit));
  }

  /** The first column decides, unless the others tell that its grain was cut whole. */
  private static Optional<String> nameIn(List<String> cells) {
    Optional<String> first = cells.stream().flatMap(cell -> Crop.nameIn(cell).stream()).findFirst();
    Optional<String> silage = first.flatMap(Crop::named).map(NonGrainCrop.SILAGE::of);
    return silage.isPresent() && silage.equals(Crop.nameIn(String.join(" ", cells)))
        ? silage
        : first;
  }
}
