package org.windrow.model.job;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Digest;

/**
 * One result that a description calls for.
 *
 * @param required false where only a default calls for it, so that its failure is no fault
 * @param redoneBy present for a result that is kept once it is done, as a plan's plots are. Only a
 *     change to its task, or to these inputs, has it computed again.
 */
public record Job(
    String name,
    Topic topic,
    Task task,
    List<Input> inputs,
    boolean required,
    @Nullable List<String> redoneBy) {
  /** A job that follows all its inputs. */
  public Job(String name, Topic topic, Task task, List<Input> inputs, boolean required) {
    this(name, topic, task, inputs, required, null);
  }

  /** What becomes of a job when an input has no data or has failed. */
  public enum Need {
    /** It waits for data, and fails if the input does. */
    ALWAYS,
    /** It goes on without data, but fails if the input does. */
    IF_PRESENT,
    /** It goes on without the input in either case. */
    IF_USABLE
  }

  /** Another result, or only the named parts of it, so that a change to the rest is ignored. */
  public record Input(String name, Topic topic, List<String> parts, Need need) {
    /** As the only part, it asks for none but the summary, of the document's own revision. */
    public static final List<String> SUMMARY_ONLY = List.of("#summary");

    public boolean needs(String part) {
      return parts.isEmpty() || parts.contains(part);
    }
  }

  /** Whether a hash is that of the same plots, from before their rates were given a unit. */
  boolean wasStoredAs(String settings) {
    return task instanceof Task.DrawPlots draw
        && draw.plan()
            .ofPlotsWithoutUnits()
            .anyMatch(plan -> Digest.ofJson(List.of(new Task.DrawPlots(plan))).equals(settings));
  }

  public String settings() {
    return Digest.ofJson(redoneBy == null ? List.of(task, inputs) : List.of(task));
  }
}
