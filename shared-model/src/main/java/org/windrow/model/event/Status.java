package org.windrow.model.event;

import com.fasterxml.jackson.annotation.JsonAlias;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Required;
import org.windrow.model.json.Json;
import org.windrow.text.Labelled;
import org.windrow.wording.Wording;

/**
 * Where one result stands. It is published in the same transaction as the result.
 *
 * @param topic where the result is published
 * @param outcome how the last computation ended; it stays while the next one is pending
 * @param progress the share that is done, of a long computation that can tell
 * @param confirmed present if the outcome is the one that the description calls for
 */
public record Status(
    String field,
    String name,
    Topic topic,
    State state,
    @Nullable Outcome outcome,
    @Nullable Double progress,
    @Nullable Confirmation confirmed) {
  /** The key under which a basis counts the live readings that it includes. */
  public static final String LIVE_READINGS = "liveReadings";

  /** Stands for the settings of a layer that has readings but is not in the description. */
  public static final String UNLISTED = "unlisted";

  private static final Pattern SIGN_OF_DATA = Pattern.compile("layers/([^/]+)/(file|cleaning)");

  /** Pending means that a computation is due or running, or that there are no data yet. */
  public enum State implements Labelled {
    @com.fasterxml.jackson.annotation.JsonEnumDefaultValue
    PENDING,
    DONE,
    FAILED
  }

  /**
   * What a computation started from. A result is computed again when, and only when, this changes.
   *
   * @param settings a hash of the settings that the result depends on
   * @param inputs the revision of each result that it depends on
   * @param local what only the computing service can see, such as how far live readings have come
   * @param methodVersion rises when a release computes this result differently
   */
  public record Basis(
      String settings, Map<String, String> inputs, Map<String, String> local, int methodVersion) {
    public Basis {
      Required.keys("settings, inputs, local", settings, inputs, local);
    }
  }

  /**
   * What the writer held an outcome to. It lets a release that derives other settings from the
   * description tell that the outcome is up to date.
   *
   * @param description a hash of the description as it is stored
   * @param plan a hash of the jobs that the writer derived from it
   */
  public record Confirmation(String description, String plan) {
    public Confirmation {
      Required.keys("description, plan", description, plan);
    }
  }

  /** The published document, with the revision of each of its parts. */
  public record Stored(String revision, String set, int chunks, Map<String, String> parts) {
    public Stored {
      Required.keys("revision, set, parts", revision, set, parts);
      if (chunks < 0 || chunks > 100_000) {
        throw InputException.of("status.chunk-count", "chunks", chunks);
      }
    }
  }

  /**
   * The units and language of a manifest's sentences.
   *
   * @param time just before it was published, in milliseconds since 1970
   */
  public record Worded(String units, String language, long time) {
    public Worded {
      Required.keys("units, language", units, language);
    }

    public boolean isIn(Wording words) {
      return units.equals(words.units().label()) && language.equals(words.language().label());
    }
  }

  /**
   * A stored document, an error, or neither while there are no data.
   *
   * @param worded present if the document has sentences
   * @param error in the field's words, as {@code fact} has it for programs
   * @param questions the settings that would mend it, each by its path from the top of the
   *     description
   * @param gaveUp the process that ran out of memory or time; any other will try again
   * @param asOf it holds the live readings that had come by then, in milliseconds since 1970
   * @param basis format 2 stored some as {@code fullBasis}, after a stand-in under this key
   * @param extent where a file or a layer's live readings lie; absent for any other result
   */
  public record Outcome(
      @JsonAlias("fullBasis") Basis basis,
      @Nullable Stored stored,
      @Nullable Worded worded,
      @Nullable String error,
      @Nullable Fact fact,
      @Nullable List<InputException.Question> questions,
      @Nullable String gaveUp,
      @Nullable Extent extent,
      @Nullable Long asOf,
      @Nullable LiveSorting sorting) {
    public Outcome {
      Required.keys("basis", basis);
    }

    /** With a document, or with none while there are no data. */
    public static Outcome of(Basis basis, @Nullable Stored stored) {
      return new Outcome(basis, stored, null, null, null, null, null, null, null, null);
    }

    public static Outcome failed(Basis basis, Fact fact, Wording words) {
      return failed(basis, fact, List.of(), words, null);
    }

    public static Outcome failed(
        Basis basis,
        Fact fact,
        List<InputException.Question> questions,
        Wording words,
        @Nullable String gaveUp) {
      return new Outcome(
          basis,
          null,
          null,
          words.say(fact),
          fact,
          questions.isEmpty() ? null : questions,
          gaveUp,
          null,
          null,
          null);
    }

    public Outcome asOf(@Nullable Long time) {
      return new Outcome(
          basis, stored, worded, error, fact, questions, gaveUp, extent, time, sorting);
    }

    public Outcome with(LiveSorting found) {
      return found.equals(LiveSorting.NONE)
          ? this
          : new Outcome(basis, stored, worded, error, fact, questions, gaveUp, extent, asOf, found);
    }

    public Outcome wordedIn(Wording words, long time) {
      return new Outcome(
          basis,
          stored,
          new Worded(words.units().label(), words.language().label(), time),
          error,
          fact,
          questions,
          gaveUp,
          extent,
          asOf,
          sorting);
    }

    public Outcome lying(@Nullable Extent where) {
      return new Outcome(
          basis, stored, worded, error, fact, questions, gaveUp, where, asOf, sorting);
    }

    public Outcome withErrorIn(Wording words) {
      return fact == null || !words.knows(fact.kind())
          ? this
          : new Outcome(
              basis,
              stored,
              worded,
              words.say(fact),
              fact,
              questions,
              gaveUp,
              extent,
              asOf,
              sorting);
    }

    /** The fact of its error, if it has one. Formats 1 and 2 stored only the words. */
    public Optional<Fact> failure() {
      return Optional.ofNullable(fact != null || error == null ? fact : Fact.verbatim(error));
    }

    public State state() {
      return stored != null ? State.DONE : error != null ? State.FAILED : State.PENDING;
    }
  }

  public Status {
    Required.keys("field, name, topic, state", field, name, topic, state);
  }

  public Status(String field, String name, Topic topic, State state, @Nullable Outcome outcome) {
    this(field, name, topic, state, outcome, null, null);
  }

  /** Whether a status tells of a result on a topic that only a newer release has. */
  public static boolean isOfANewerTopic(byte[] json) {
    String topic = Json.read(json, TopicOnly.class).topic();
    return topic != null
        && topic.startsWith("windrow.")
        && Arrays.stream(Topic.values()).noneMatch(known -> known.kafkaName().equals(topic));
  }

  private record TopicOnly(@Nullable String topic) {}

  /** Of a file that was uploaded, and so is computed from nothing. */
  public static Status ofUpload(String field, String name, Stored stored) {
    return ofUpload(field, name, stored, null);
  }

  public static Status ofUpload(String field, String name, Stored stored, @Nullable Extent extent) {
    return new Status(
        field,
        name,
        Topic.FILES,
        State.DONE,
        Outcome.of(new Basis("", Map.of(), Map.of(), 0), stored).lying(extent));
  }

  /** The layers for which these statuses show an uploaded file or live readings. */
  public static List<String> layersWithData(Collection<Status> statuses) {
    return statuses.stream()
        .filter(
            status ->
                status.topic() == Topic.FILES
                    || (status.outcome() != null
                        && status.outcome().basis().local().containsKey(Status.LIVE_READINGS)))
        .map(status -> SIGN_OF_DATA.matcher(status.name()))
        .filter(Matcher::matches)
        .map(match -> match.group(1))
        .toList();
  }

  public Optional<Stored> stored() {
    return Optional.ofNullable(outcome).map(Outcome::stored);
  }
}
