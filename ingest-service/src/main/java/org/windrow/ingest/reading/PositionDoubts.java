package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;

/** What was guessed in placing a layer. It is a question if a wrong guess would move the result. */
final class PositionDoubts {
  private static final String NO_SHIFT = "spatial.no-shift";

  private PositionDoubts() {}

  /** Adds the lesser doubts to the source's warnings. {@code givenCrs} settles the others. */
  static Optional<InputException> of(
      Georeference position, @Nullable String givenCrs, ColumnChoice choice, Source source) {
    position.doubt().ifPresent(doubt -> ofDatum(doubt, givenCrs, source));
    if (givenCrs != null
        || !position.source().name().equals(Crs.LOCAL.name())
        || areInMetres(choice)) {
      return Optional.empty();
    }
    if (areCounted(position.metres().x()) && areCounted(position.metres().y())) {
      source.warnings().add(Fact.of("reading.local-positions"));
      return Optional.empty();
    }
    return Optional.of(
        InputException.of("reading.local-unclear").asking(List.of(Crs.LOCAL.name()), "crs"));
  }

  /** With no shift known, the CRS is likely a wrong one, and layers would not lie on each other. */
  static void ofDatum(Fact doubt, @Nullable String givenCrs, Source source) {
    if (givenCrs == null && doubt.kind().equals(NO_SHIFT)) {
      String setting = source.purpose().crsSetting;
      throw InputException.of("reading.confirm-crs", "fault", doubt, "setting", setting)
          .about(setting);
    }
    source.warnings().add(doubt);
  }

  private static boolean areInMetres(ColumnChoice choice) {
    return Stream.of(ColumnRole.X, ColumnRole.Y)
        .allMatch(
            axis ->
                choice.columns().containsKey(axis)
                    && HeaderUnit.known(choice.name(axis), unit -> Units.label(unit).equals("m"))
                        .isPresent());
  }

  /** As rows and beds are, in whole numbers with few of them missing. They have no unit to ask. */
  private static boolean areCounted(double[] coordinates) {
    double[] numbers = Arrays.stream(Stats.finite(coordinates)).distinct().toArray();
    return Arrays.stream(numbers).allMatch(number -> number == Math.rint(number))
        && Stats.max(numbers) - Stats.min(numbers) < 1.5 * numbers.length;
  }
}
