package org.windrow.dashboard.report;

import java.util.Optional;
import java.util.function.Function;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.fact.Fact;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.story.Story;
import org.windrow.wording.Wording;

/** What a report is made from. */
public record Sources(
    FieldDescription field,
    FieldStatus status,
    Function<String, Optional<StoredResult>> results,
    Wording words) {
  Optional<StoredResult> result(String name) {
    return results.apply(name);
  }

  Story story() {
    return new Story(name -> result(name).map(result -> result.manifest().summary()), words);
  }

  Section section(Fact title) {
    return new Section(words, words.say(title), false);
  }
}
