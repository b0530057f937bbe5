package org.windrow.model.job;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import org.windrow.model.data.Names;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.PoolDescription;
import org.windrow.model.field.TrialInputs;
import org.windrow.model.job.Job.Input;
import org.windrow.model.job.Job.Need;

/** The results that a pool calls for, inputs first. */
final class PoolJobs {
  private PoolJobs() {}

  static List<Job> of(FieldDescription field) {
    PoolDescription pool = field.pool();
    if (pool == null) {
      return List.of();
    }
    Task task = new Task.PoolTrials(field.id(), pool);
    if (pool.file() == null) {
      return List.of(new Job(Names.POOL, Topic.TRIALS, task, ownMembers(field, pool), true));
    }
    return List.of(
        new Job(
            Names.POOL_STRIPS,
            Topic.BOUNDARIES,
            new Task.ReadStrips(
                requireNonNullElse(pool.columns(), new PoolDescription.Columns(null, null, null)),
                requireNonNullElse(pool.where(), Map.of()),
                pool.encoding(),
                pool.separator(),
                pool.decimal(),
                pool.unit(),
                pool.crop()),
            List.of(JobGraph.whole(Names.POOL_FILE, Topic.FILES, Need.ALWAYS)),
            true),
        new Job(
            Names.POOL,
            Topic.TRIALS,
            task,
            List.of(JobGraph.whole(Names.POOL_STRIPS, Topic.BOUNDARIES, Need.ALWAYS)),
            true));
  }

  /** The field's own trials are inputs like any other, so the pool waits for them. */
  private static List<Input> ownMembers(FieldDescription field, PoolDescription pool) {
    List<PoolDescription.Member> own =
        pool.members().stream().filter(member -> member.field().equals(field.id())).toList();
    return field.trials().stream()
        .filter(trial -> own.stream().anyMatch(member -> member.takes(trial.id())))
        .flatMap(trial -> TrialInputs.of(field, trial).stream())
        .map(part -> TrialJobs.summary(Names.estimates(part.id()), Need.IF_USABLE))
        .toList();
  }
}
