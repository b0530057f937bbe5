package org.windrow.model.job;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.UnreadableResultException;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.field.InputDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.input.InputException.Question;
import org.windrow.model.runtime.ScratchException;
import org.windrow.wording.Wording;

/**
 * Turns what a job threw into its outcome.
 *
 * @param service none in a one-off analysis, whose user has other remedies
 * @param process names this run of the service, so that the next tries again
 */
public record Failures(@Nullable Service service, @Nullable String process) {
  public static final Failures ONE_OFF = new Failures(null, null);

  public Status.Outcome outcome(String job, Status.Basis basis, Throwable cause, Wording words) {
    return cause instanceof InputException fault
        ? Status.Outcome.failed(
            basis,
            fault.fact(),
            fault.questions().stream().map(question -> fromTheTop(job, question)).toList(),
            words,
            null)
        : Status.Outcome.failed(basis, fact(cause), List.of(), words, process);
  }

  /** Whether a bug stopped the job, so that its stack trace is wanted. */
  public static boolean isFault(Status.Outcome outcome) {
    return outcome.failure().filter(fact -> fact.is("status.fault")).isPresent();
  }

  private Fact fact(Throwable cause) {
    if (cause instanceof OutOfMemoryError) {
      return Fact.of("status.out-of-memory", "service", service);
    }
    if (cause instanceof ScratchException full) {
      return full.fact();
    }
    if (service == null
        && (cause instanceof IOException || cause instanceof UncheckedIOException)) {
      return Fact.of("status.no-scratch", "cause", InputException.factOf(cause));
    }
    return service != null && cause instanceof UnreadableResultException
        ? Fact.of("status.other-release", "service", service)
        : Fact.of("status.fault", "service", service);
  }

  /** A job's name says which entry of the description it serves. */
  private static Question fromTheTop(String job, Question question) {
    List<String> name = List.of(job.split("/", -1));
    if (job.matches("trials/[^/]+/inputs/[^/]+/.+")) {
      List<String> setting = question.setting();
      if (setting.equals(List.of("prices", "input"))) {
        return new Question(List.of("price"), question.choices()).under(name.subList(0, 4));
      }
      return question.under(
          name.subList(0, setting.isEmpty() || isOfInput(setting.get(0)) ? 4 : 2));
    }
    return question.under(
        switch (name.get(0)) {
          case "layers", "trials", "plans" -> name.subList(0, Math.min(2, name.size() - 1));
          case "pool", "stability" -> name.subList(0, 1);
          case "zones" -> List.of("zoning");
          default -> List.of();
        });
  }

  private static boolean isOfInput(String key) {
    return Arrays.stream(InputDescription.class.getRecordComponents())
        .anyMatch(component -> component.getName().equals(key));
  }
}
