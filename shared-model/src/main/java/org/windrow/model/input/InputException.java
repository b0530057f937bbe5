package org.windrow.model.input;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.wording.Wording;

/** A fault in what the user gave. Its fact names the cause and the remedy, in their terms. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /**
   * A setting that would settle the fault, with the values that it may take.
   *
   * @param setting its path in the description, in which an entry of a list goes by its id. Until
   *     the fault is published, the path starts at the layer, trial, plan or pool at hand, unless
   *     its first step is {@link #FIELD}.
   * @param choices none if the answer is free
   */
  public record Question(List<String> setting, List<String> choices) {
    public static final String FIELD = "";

    public Question under(List<String> path) {
      return !setting.isEmpty() && setting.get(0).equals(FIELD)
          ? new Question(setting.subList(1, setting.size()), choices)
          : new Question(Stream.concat(path.stream(), setting.stream()).toList(), choices);
    }
  }

  private final transient Fact fact;
  private final transient List<Question> questions = new ArrayList<>();

  public InputException(Fact fact, @Nullable Throwable cause) {
    super(null, cause);
    this.fact = fact;
    if (cause instanceof InputException earlier) {
      questions.addAll(earlier.questions);
    }
  }

  public InputException(Fact fact) {
    this(fact, null);
  }

  /** For an operator or a programmer, who is told in English. */
  public InputException(String message) {
    this(Fact.verbatim(message), null);
  }

  public InputException(String message, Throwable cause) {
    this(Fact.verbatim(message), cause);
  }

  /** Takes what {@link Fact#of} does. */
  public static InputException of(String kind, @Nullable Object... namesAndValues) {
    return new InputException(Fact.of(kind, namesAndValues));
  }

  /** Several faults as one. */
  public static InputException all(List<InputException> faults) {
    InputException all =
        new InputException(
            faults.stream()
                .map(InputException::fact)
                .reduce((first, second) -> Fact.of("common.both", "first", first, "second", second))
                .orElseThrow());
    faults.forEach(fault -> all.questions.addAll(fault.questions));
    return all;
  }

  /** Names the setting to change, and the values that a page can offer for it. */
  public InputException asking(Collection<String> choices, String... setting) {
    questions.add(new Question(List.of(setting), List.copyOf(choices)));
    return this;
  }

  /** Names the setting to change. */
  public InputException about(String... setting) {
    return asking(List.of(), setting);
  }

  /** Says in which part of the description its settings lie. */
  public InputException under(String... path) {
    questions.replaceAll(question -> question.under(List.of(path)));
    return this;
  }

  /** Says where the fault lies: a {@link Fact}, or the name of a file or a setting. */
  public InputException at(Object place) {
    return new InputException(Fact.of("common.at", "place", place, "fault", fact), this);
  }

  public Fact fact() {
    return fact;
  }

  public List<Question> questions() {
    return List.copyOf(questions);
  }

  /** For logs and operators. What a user reads is worded from {@link #fact}. */
  @Override
  public String getMessage() {
    return Wording.DEFAULT.say(fact);
  }

  /** The cause of any exception. */
  public static Fact factOf(Throwable error) {
    return error instanceof InputException fault ? fault.fact : Fact.verbatim(describe(error));
  }

  /** The cause of any exception, for an operator. */
  public static String describe(Throwable error) {
    return requireNonNullElse(error.getMessage(), error.getClass().getSimpleName());
  }

  /** Quotes users' text for an operator: short, and without control characters. */
  public static String quote(String text) {
    return Wording.DEFAULT.value(text, "quoted");
  }

  public static String quote(Collection<String> names) {
    return Wording.DEFAULT.value(names, "quoted");
  }
}
