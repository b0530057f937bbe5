package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.ingest.format.Header;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.quantity.Crop;

/** Finds the column from which a layer's value comes, among neighbours that look like it. */
final class ValueColumn {
  /** Columns that come with one reading's weight, and never with Deere's yield of that name. */
  private static final Set<String> OF_ONE_READING =
      Vocabulary.words(
          "area drymass wetvolume dryvolume harvestmoisture equipmentwidth wetmassperarea");

  private static final Set<String> OF_DEERE = Vocabulary.words("sectionid isotime swathwidth");

  record Found(ColumnRole role, int column) {}

  private final Header header;
  private final Task.ReadLayer task;
  private final Collection<Integer> taken;
  private final String layer;

  /** Columns that are {@code taken} have another use. */
  ValueColumn(Header header, Task.ReadLayer task, Collection<Integer> taken) {
    this.header = header;
    this.task = task;
    this.taken = taken;
    layer = Header.plain(task.layer());
  }

  Optional<Found> find() {
    return task.kind() == LayerKind.YIELD ? ofHarvest() : ofMeasurement();
  }

  /** Whether a layer of that name must not take the column, as k must not take %K. */
  static boolean isSaturation(LayerKind kind, String wanted, String column) {
    return kind == LayerKind.SOIL
        && Vocabulary.SATURATING.contains(Header.plain(wanted))
        && HeaderUnit.isShare(column)
        && !HeaderUnit.isShare(wanted);
  }

  private Optional<Found> ofMeasurement() {
    IntPredicate allowed = column -> !isSaturation(task.kind(), layer, name(column));
    return calledAsLayer(allowed).or(() -> usual(ColumnRole.VALUE, allowed));
  }

  /**
   * A column called as the layer is wins if that is a harvest's name, such as corn or y2019. Beside
   * a yield, a name such as compost could be either.
   */
  private Optional<Found> ofHarvest() {
    String word = layer.replaceAll("\\d", "");
    boolean other =
        Vocabulary.NOT_HARVESTS.contains(word)
            || Vocabulary.TREATMENTS.contains(word)
            || Stream.of(Vocabulary.SATURATING, Vocabulary.KINDS, Vocabulary.SEASONS)
                .anyMatch(names -> names.contains(layer));
    Set<String> ofTrials =
        task.attributes().stream().map(Header::plain).collect(Collectors.toSet());
    Optional<Found> own =
        calledAsLayer(
            column ->
                !other
                    && !HeaderUnit.isShare(name(column))
                    && !ofTrials.contains(Header.plain(name(column)))
                    && !ofTrials.contains(Header.plain(header.stem(column))));
    if (own.isEmpty()) {
      return usualYield();
    }
    boolean harvest =
        !word.equals(layer)
            || word.equals("grain")
            || Crop.nameIn(task.layer()).isPresent()
            || Vocabulary.YIELDS.stream().anyMatch(word::contains);
    Optional<Found> usual = harvest ? Optional.empty() : usualYield();
    if (usual.isPresent() && usual.get().column() != own.get().column()) {
      throw several(ColumnRole.VALUE, IntStream.of(own.get().column(), usual.get().column()));
    }
    return usual.or(() -> own);
  }

  /** A weight on an area is better than a bare one, and a given unit picks a mass or a volume. */
  private Optional<Found> usualYield() {
    boolean ofReadings =
        header.called(OF_ONE_READING).length > 0 || header.called(OF_DEERE).length == 0;
    IntPredicate possible =
        column ->
            !HeaderUnit.isShare(name(column))
                && !(ofReadings && Header.plain(name(column)).equals(Vocabulary.WET_MASS));
    IntPredicate onArea = possible.and(column -> !HeaderUnit.isWeight(name(column)));
    return dryOrWet(onArea.and(this::suitsGivenUnit))
        .or(() -> dryOrWet(onArea))
        .or(() -> dryOrWet(possible))
        .or(() -> usual(ColumnRole.MASS_FLOW, possible));
  }

  private Optional<Found> dryOrWet(IntPredicate allowed) {
    return usual(ColumnRole.VALUE, allowed).or(() -> usual(ColumnRole.WET_VALUE, allowed));
  }

  private boolean suitsGivenUnit(int column) {
    String given = task.units().get(ColumnRole.VALUE);
    return given == null
        || !Header.plain(name(column))
            .matches(Units.read(given).isInBushels() ? ".*(mas|mss).*" : ".*(vol|yldvl).*");
  }

  /** A common word such as "yield" has its turn among the usual names. */
  private Optional<Found> calledAsLayer(IntPredicate allowed) {
    boolean common =
        layer.isEmpty()
            || Vocabulary.names(ColumnRole.VALUE, task.kind()).stream()
                .anyMatch(group -> Vocabulary.words(group).contains(layer));
    return common ? Optional.empty() : only(ColumnRole.VALUE, List.of(layer), allowed);
  }

  private Optional<Found> usual(ColumnRole role, IntPredicate allowed) {
    return only(role, Vocabulary.names(role, task.kind()), allowed);
  }

  private Optional<Found> only(ColumnRole role, List<String> groups, IntPredicate allowed) {
    int[] found =
        Vocabulary.find(header, role, groups, allowed.and(column -> !taken.contains(column)));
    if (found.length > 1) {
      throw several(role, Arrays.stream(found));
    }
    return Arrays.stream(found).mapToObj(column -> new Found(role, column)).findFirst();
  }

  private InputException several(ColumnRole role, IntStream columns) {
    return ColumnChoice.several(role, columns.mapToObj(this::name).toList());
  }

  private String name(int column) {
    return header.names().get(column);
  }
}
