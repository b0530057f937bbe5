package org.windrow.ingest.farm;

import java.time.Year;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Seasons;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;

/** The season of what a file holds, by its clock and by its name. */
final class FileSeason {
  /** A year that begins a whole date is as likely to be that of the export. */
  private static final Pattern YEAR =
      Pattern.compile("(?<!\\d)(19[89]\\d|20[0-4]\\d)(?!\\d|[-_.]\\d\\d[-_.]\\d\\d)");

  private FileSeason() {}

  /** Null where it may stay unknown, and for an application that the next harvest will date. */
  static @Nullable String of(Selection selection, LayerKind kind, @Nullable String clock) {
    if (selection.settings().hasNonNull("season")) {
      return selection.settings().path("season").asText();
    }
    List<String> named = years(selection.file().stem());
    if (clock != null) {
      // The name of a file of several seasons is that of none.
      if (kind == LayerKind.YIELD
          && named.size() == 1
          && !clock.contains(named.get(0))
          && !selection.settings().has("where")) {
        throw InputException.of("farm.which-season", "named", named.get(0), "clock", clock)
            .asking(List.of(named.get(0), clock), "season");
      }
      if (Seasons.isEarlier(Year.now(ZoneOffset.UTC).plusYears(1).toString(), clock)
          .orElse(false)) {
        throw InputException.of("farm.future-season", "clock", clock).about("season");
      }
      return kind == LayerKind.APPLIED ? null : clock;
    }
    List<String> steps = List.of(selection.file().name().split("/", -1));
    for (int k = steps.size() - 1; k >= 0; k--) {
      List<String> years = years(steps.get(k));
      if (years.size() == 1) {
        return years.get(0);
      }
    }
    if (kind == LayerKind.YIELD) {
      throw InputException.of("farm.no-season").about("season");
    }
    return null;
  }

  private static List<String> years(String name) {
    return YEAR.matcher(name).results().map(MatchResult::group).distinct().toList();
  }
}
