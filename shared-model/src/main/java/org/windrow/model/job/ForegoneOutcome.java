package org.windrow.model.job;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;

/** The outcome of a job where a failed or missing input decides it, so that nothing is computed. */
public final class ForegoneOutcome {
  private static final String NEEDS = "needs ";

  private ForegoneOutcome() {}

  /** Whether an error only passes on that of an input. */
  public static boolean isPassedOn(@Nullable String error) {
    return error != null && error.startsWith(NEEDS);
  }

  /** Whether it passes on that of this input. */
  public static boolean isPassedOn(@Nullable String error, String input) {
    return error != null && error.startsWith(NEEDS + input + ",");
  }

  /** Empty if the job is to be computed. */
  public static Optional<Status.Outcome> of(
      Job job, Status.Basis basis, Progress progress, boolean hasLiveReadings) {
    boolean usable = hasLiveReadings || job.inputs().isEmpty() || !job.task().needsReadings();
    boolean waits = false;
    String anyFailure = null;
    for (Job.Input input : job.inputs()) {
      Optional<Status.Outcome> outcome = progress.current(input.name());
      String error = outcome.map(Status.Outcome::error).orElse(null);
      if (error != null) {
        anyFailure = isPassedOn(error) ? error : NEEDS + input.name() + ", which failed: " + error;
        if (input.need() != Job.Need.IF_USABLE) {
          return Optional.of(new Status.Outcome(basis, null, anyFailure, null));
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
        : Optional.of(new Status.Outcome(basis, null, waits ? null : anyFailure, null));
  }
}
