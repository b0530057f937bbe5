package org.windrow.model.job;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;

/** The outcome of a job where a failed or missing input decides it, so that nothing is computed. */
public final class ForegoneOutcome {
  private static final String NEEDS = "status.needs";

  private ForegoneOutcome() {}

  /** Whether an error only passes on that of an input. */
  public static boolean isPassedOn(@Nullable Fact error) {
    return error != null && error.is(NEEDS);
  }

  /** Whether it passes on that of this input. */
  public static boolean isPassedOn(@Nullable Fact error, String input) {
    return error != null && error.is(NEEDS) && error.values().path("input").asText().equals(input);
  }

  /** Empty if the job is to be computed. */
  public static Optional<Status.Outcome> of(
      Job job, Status.Basis basis, Progress progress, boolean hasLiveReadings) {
    boolean usable = hasLiveReadings || job.inputs().isEmpty() || !job.task().needsReadings();
    boolean waits = false;
    Fact anyFailure = null;
    for (Job.Input input : job.inputs()) {
      Optional<Status.Outcome> outcome = progress.current(input.name());
      Fact error = outcome.flatMap(Status.Outcome::failure).orElse(null);
      if (error != null) {
        anyFailure =
            isPassedOn(error) ? error : Fact.of(NEEDS, "input", input.name(), "cause", error);
        if (input.need() != Job.Need.IF_USABLE) {
          return Optional.of(outcome(basis, anyFailure, progress));
        }
      } else if (outcome.map(Status.Outcome::stored).isPresent()) {
        usable |=
            input.topic() != Topic.BOUNDARIES && !job.task().takesOnlyLabelsFrom(input.name());
      } else {
        waits |= input.need() == Job.Need.ALWAYS;
      }
    }
    return usable && !waits
        ? Optional.empty()
        : Optional.of(outcome(basis, waits ? null : anyFailure, progress));
  }

  private static Status.Outcome outcome(
      Status.Basis basis, @Nullable Fact failure, Progress progress) {
    return failure == null
        ? Status.Outcome.of(basis, null)
        : Status.Outcome.failed(basis, failure, progress.graph().field().wording());
  }
}
