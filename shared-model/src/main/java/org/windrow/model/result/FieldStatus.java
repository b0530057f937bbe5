package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.text.Labelled;

/**
 * Where all the results of a field stand.
 *
 * @param description the revision of the description in force
 * @param uploads the revision of each stored file
 */
public record FieldStatus(
    String field,
    String description,
    State state,
    Map<String, String> uploads,
    Map<String, Result> results) {
  /** The field is pending while any result is, and has otherwise failed if any has. */
  public static FieldStatus of(
      String field, String description, Map<String, String> uploads, Map<String, Result> results) {
    State state =
        Stream.of(State.PENDING, State.FAILED)
            .filter(worst -> results.values().stream().anyMatch(result -> result.state() == worst))
            .findFirst()
            .orElse(State.DONE);
    return new FieldStatus(field, description, state, uploads, results);
  }

  /** Skipped marks a result that only a default called for, and that the data do not allow. */
  public enum State implements Labelled {
    PENDING,
    DONE,
    FAILED,
    SKIPPED
  }

  /**
   * One result.
   *
   * @param awaitingData pending, and it will stay so until a file or readings arrive
   * @param progress the share that is done, of a long computation that can tell
   * @param error in words, as {@code fact} has it for programs
   * @param questions the settings that would mend it
   * @param files the paths that can be fetched; while pending, those of the last revision
   * @param badLines of a layer's live readings, which went to the dead letters; absent if none
   * @param unplacedReadings live readings that are of no layer's harvest, as with a wrong clock;
   *     absent if none
   * @param ageSeconds present while it lacks live readings: it holds those that had come so long
   *     ago
   */
  public record Result(
      State state,
      boolean awaitingData,
      @Nullable Double progress,
      @Nullable String error,
      @Nullable Fact fact,
      @Nullable List<InputException.Question> questions,
      @Nullable String revision,
      Map<String, String> inputs,
      List<String> files,
      @Nullable Integer badLines,
      @Nullable Integer unplacedReadings,
      @Nullable Long ageSeconds) {
    /** One that left nothing out. */
    public Result(
        State state,
        boolean awaitingData,
        @Nullable Double progress,
        @Nullable String error,
        @Nullable Fact fact,
        @Nullable List<InputException.Question> questions,
        @Nullable String revision,
        Map<String, String> inputs,
        List<String> files) {
      this(
          state,
          awaitingData,
          progress,
          error,
          fact,
          questions,
          revision,
          inputs,
          files,
          null,
          null,
          null);
    }

    /** The same, with what is known of its live readings. */
    public Result withLive(@Nullable Integer bad, @Nullable Integer unplaced, @Nullable Long age) {
      return new Result(
          state,
          awaitingData,
          progress,
          error,
          fact,
          questions,
          revision,
          inputs,
          files,
          bad,
          unplaced,
          age);
    }
  }
}
