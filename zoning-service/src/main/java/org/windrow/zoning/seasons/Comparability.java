package org.windrow.zoning.seasons;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Crop;

/** Tells whether seasons measure the same thing. */
final class Comparability {
  private Comparability() {}

  /** How they differ, in words. A crop or unit that is not known is taken to be like the rest. */
  static Optional<String> difference(
      Stream<@Nullable String> crops, Stream<@Nullable String> units) {
    List<String> distinctCrops =
        known(crops.map(crop -> Crop.named(crop).map(Crop::label).orElse(crop)));
    List<String> distinctUnits = known(units);
    return distinctCrops.size() > 1
        ? Optional.of("different crops (" + InputException.quote(distinctCrops) + ")")
        : distinctUnits.size() > 1
            ? Optional.of("different units (" + InputException.quote(distinctUnits) + ")")
            : Optional.empty();
  }

  private static List<String> known(Stream<@Nullable String> names) {
    return names
        .map(name -> requireNonNullElse(name, "").strip().toLowerCase(Locale.ROOT))
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }
}
