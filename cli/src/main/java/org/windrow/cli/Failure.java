package org.windrow.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.InputException.Question;
import org.windrow.model.job.ForegoneOutcome;
import org.windrow.model.result.FieldStatus;
import org.windrow.wording.Wording;

/** Why something that was asked for is missing, and the settings that would mend it. */
record Failure(Fact fact, List<Question> questions) {
  /** As a server gave it. Its words stand where it is of another release than this command. */
  static Failure of(
      @Nullable Fact fact, @Nullable String words, @Nullable List<Question> questions) {
    return new Failure(
        fact != null && Wording.DEFAULT.knows(fact.kind())
            ? fact
            : Fact.verbatim(requireNonNullElse(words, "")),
        requireNonNullElse(questions, List.of()));
  }

  /**
   * Each cause once, with the results in which it arose. A result that only a default called for
   * may be skipped, unless it is among those that are named.
   */
  static Map<Failure, Set<String>> allOf(FieldStatus status, Set<String> named) {
    Map<Failure, Set<String>> failures = new LinkedHashMap<>();
    for (Map.Entry<String, FieldStatus.Result> each : status.results().entrySet()) {
      String name = each.getKey();
      FieldStatus.Result result = each.getValue();
      if (result.state() == FieldStatus.State.FAILED
          || (result.state() == FieldStatus.State.SKIPPED && named.contains(name))) {
        Map.Entry<String, FieldStatus.Result> origin =
            status.results().entrySet().stream()
                .filter(input -> ForegoneOutcome.isPassedOn(result.fact(), input.getKey()))
                .findFirst()
                .orElse(each);
        FieldStatus.Result cause = origin.getValue();
        add(failures, of(cause.fact(), cause.error(), cause.questions()), origin.getKey());
      } else if (result.awaitingData() && name.endsWith("/cleaning")) {
        add(failures, new Failure(Fact.of("export.no-data"), List.of()), name);
      }
    }
    return failures;
  }

  private static void add(Map<Failure, Set<String>> failures, Failure failure, String result) {
    failures.computeIfAbsent(failure, first -> new LinkedHashSet<>()).add(result);
  }

  InputException exception() {
    InputException refusal = new InputException(fact);
    questions.forEach(
        each -> refusal.asking(each.choices(), each.setting().toArray(String[]::new)));
    return refusal;
  }

  void print(Set<String> results, Wording words, PrintWriter out) {
    out.println(
        "windrow: "
            + (results.isEmpty() ? "" : String.join(", ", results) + ": ")
            + words.say(fact));
    for (Question question : new LinkedHashSet<>(questions)) {
      if (!question.setting().isEmpty()) {
        String setting = String.join(".", question.setting());
        out.println(
            "  " + words.say("export.question", "setting", setting, "choices", question.choices()));
      }
    }
  }
}
