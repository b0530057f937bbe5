package org.windrow.dashboard;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.quantity.UnitSystem;
import org.windrow.text.Labelled;
import org.windrow.wording.Language;
import org.windrow.wording.Wording;

/** The units and language that a request asks for. Either may be left to the field. */
record Presentation(@Nullable UnitSystem units, @Nullable Language language) {
  static final Presentation DEFAULT = new Presentation(null, null);

  static Presentation parse(@Nullable String units, @Nullable String language) {
    return new Presentation(
        choice("units", units, UnitSystem.values()),
        choice("language", language, Language.values()));
  }

  static <T extends Labelled> @Nullable T choice(
      String parameter, @Nullable String given, T[] values) {
    List<T> choices = List.of(values);
    return given == null
        ? null
        : choices.stream()
            .filter(choice -> choice.label().equals(given))
            .findFirst()
            .orElseThrow(
                () -> InputException.of("route.choice", "name", parameter, "choices", choices));
  }

  Wording over(Wording own) {
    return new Wording(
        requireNonNullElse(units, own.units()), requireNonNullElse(language, own.language()));
  }
}
