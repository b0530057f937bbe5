package org.windrow.zoning.seasons;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Unit;

/** Tells whether seasons measure the same thing. */
final class Comparability {
  private Comparability() {}

  /** How they differ. A crop or unit that is not known is taken to be like the rest. */
  static Optional<Fact> difference(Stream<@Nullable String> crops, Stream<@Nullable String> units) {
    List<String> distinctCrops =
        known(crops.map(crop -> Crop.named(crop).map(Crop::label).orElse(crop)));
    List<Unit> distinctUnits = known(units).stream().map(Unit::of).toList();
    return distinctCrops.size() > 1
        ? Optional.of(Fact.of("zoning.different-crops", "crops", distinctCrops))
        : distinctUnits.size() > 1
            ? Optional.of(Fact.of("zoning.different-units", "units", distinctUnits))
            : Optional.empty();
  }

  private static List<String> known(Stream<@Nullable String> names) {
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    return names
        .map(name -> requireNonNullElse(name, "").strip())
        .filter(name -> !name.isEmpty() && seen.add(name))
        .toList();
  }
}
