package org.windrow.model.job;

import java.util.List;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Digest;

/**
 * One result that a description calls for.
 *
 * @param required false where only a default calls for it, so that its failure is no fault
 */
public record Job(String name, Topic topic, Task task, List<Input> inputs, boolean required) {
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

  /**
   * Whether the result stays once it is done, whatever becomes of its inputs or of the method.
   * Machines may have followed a plan's plots, and others would be a false record of the field.
   */
  public boolean isKept() {
    return task instanceof Task.DrawPlots || task instanceof Task.KeepDrawing;
  }

  public String settings() {
    return Digest.ofJson(isKept() ? List.of(task) : List.of(task, inputs));
  }
}
