package org.windrow.model.input;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** A fault in what the user gave. Its message names the cause and the remedy, in their terms. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int QUOTED_LENGTH = 60;

  /**
   * A setting that would settle the fault, as its path in the layer, with the values that it may
   * take.
   */
  public record Question(List<String> setting, List<String> choices) {}

  private final transient List<Question> questions = new ArrayList<>();

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
    if (cause instanceof InputException earlier) {
      questions.addAll(earlier.questions);
    }
  }

  /** Several faults as one. */
  public static InputException all(List<InputException> faults) {
    InputException all =
        new InputException(
            faults.stream().map(InputException::describe).collect(Collectors.joining("; and ")));
    faults.forEach(fault -> all.questions.addAll(fault.questions));
    return all;
  }

  /** Adds the remedy in a form that a page can offer. With no choices, the answer is free. */
  public InputException asking(Collection<String> choices, String... setting) {
    questions.add(new Question(List.of(setting), List.copyOf(choices)));
    return this;
  }

  public List<Question> questions() {
    return List.copyOf(questions);
  }

  /** Says where the fault lies, such as in which file or line. */
  public InputException at(String place) {
    return new InputException(place + ": " + getMessage(), this);
  }

  /** The cause in words, for any exception. */
  public static String describe(Throwable error) {
    return requireNonNullElse(error.getMessage(), error.getClass().getSimpleName());
  }

  /** Quotes users' text for a message: short, and without control characters. */
  public static String quote(String text) {
    String start = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
    return "'" + start.replaceAll("\\p{Cc}", " ") + "'";
  }

  /** Quotes the first 40 of some names. */
  public static String quote(Collection<String> names) {
    return names.stream().limit(40).map(InputException::quote).collect(Collectors.joining(", "))
        + (names.size() > 40 ? ", ..." : "");
  }
}
