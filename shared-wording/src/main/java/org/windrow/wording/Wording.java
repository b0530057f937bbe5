package org.windrow.wording;

import com.fasterxml.jackson.databind.JsonNode;
import com.ibm.icu.text.MessageFormat;
import com.ibm.icu.util.ULocale;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.quantity.UnitSystem;

/**
 * Puts facts into words. Any thread may use it.
 *
 * <p>A message is in ICU's MessageFormat. A placeholder names a value of the fact, and may add a
 * style, as in {@code {column_quoted}}:
 *
 * <ul>
 *   <li>Any value: {@code given} is true or false, for a {@code select}. So is {@code plural},
 *       which is one or other for a number or a list.
 *   <li>A text: {@code quoted}. A fact: {@code sentence}, with a capital and a full stop.
 *   <li>A number or quantity has about three digits, in the reader's units. {@code rough} has two,
 *       and {@code fine} four. "number" and "unit" are its halves. {@code exact} is for machines,
 *       as is a row's number. {@code typed} is as the user wrote it. A share takes {@code percent},
 *       and a p-value {@code p}.
 *   <li>An estimate: see {@code difference} in common.properties.
 *   <li>A list is "a, b and c", or with {@code or} "a, b or c". {@code commas} has no last word,
 *       and {@code clauses} has semicolons. Any other style is that of its items, between commas.
 * </ul>
 */
public record Wording(UnitSystem units, Language language) {
  public static final Wording DEFAULT = new Wording(UnitSystem.METRIC, Language.EN);

  private static final int QUOTED_LENGTH = 60;
  private static final int LISTED = 40;
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");
  private static final Pattern KEY = Pattern.compile("[a-z]+[.A-Z]\\w");

  public Wording in(UnitSystem other) {
    return new Wording(other, language);
  }

  /** A kind that only another release has is shown as it is, with its values. */
  public String say(Fact fact) {
    String message = Messages.find(fact.kind(), language).orElse(null);
    if (message == null) {
      return fact.kind() + " " + fact.values();
    }
    Map<String, Object> arguments = new HashMap<>();
    for (String placeholder : Messages.placeholders(message)) {
      String[] parts = (placeholder + "_").split("_", -1);
      arguments.put(placeholder, argument(fact.values().path(parts[0]), parts[1]));
    }
    return new MessageFormat(message, ULocale.ROOT).format(arguments);
  }

  /** Takes what {@link Fact#of} does. */
  public String say(String kind, @Nullable Object... namesAndValues) {
    return say(Fact.of(kind, namesAndValues));
  }

  /** With a full stop, and a capital unless it starts with a key such as prices.grain. */
  public String sentence(Fact fact) {
    String text = say(fact);
    return text.isEmpty()
        ? text
        : (KEY.matcher(text).lookingAt()
                ? text
                : Character.toUpperCase(text.charAt(0)) + text.substring(1))
            + (text.endsWith(".") || text.endsWith("?") ? "" : ".");
  }

  /** One value of any kind that a fact takes, in a style or in "" for the usual one. */
  public String value(Object value, String style) {
    return text(Fact.of("", "value", value).values().path("value"), style);
  }

  public boolean knows(String kind) {
    return Messages.find(kind, language).isPresent();
  }

  private String argument(JsonNode value, String style) {
    return switch (style) {
      case "given" ->
          String.valueOf(!value.isMissingNode() && !(value.isArray() && value.isEmpty()));
      // ICU's own plural rules would add 70 ms to the start of a command.
      case "plural" -> (value.isArray() ? value.size() : value.asDouble()) == 1 ? "one" : "other";
      default -> value.isMissingNode() ? "" : text(value, style);
    };
  }

  private String text(JsonNode value, String style) {
    if (value.isArray()) {
      return list(value, style);
    }
    if (Fact.isFact(value)) {
      return style.equals("sentence") ? sentence(Fact.read(value)) : say(Fact.read(value));
    }
    if (!value.isTextual() && !value.isBoolean()) {
      return new Figures(this).say(value, style.equals("quoted") ? "" : style);
    }
    String text = CONTROL.matcher(value.asText()).replaceAll(" ");
    return !style.equals("quoted")
        ? text
        : "'"
            + (text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text)
            + "'";
  }

  private String list(JsonNode values, String style) {
    boolean joins = List.of("", "or", "commas", "clauses").contains(style);
    List<String> items =
        values.valueStream().limit(LISTED).map(item -> text(item, joins ? "" : style)).toList();
    int last = items.size() - 1;
    if (last > 0 && values.size() <= LISTED && (style.isEmpty() || style.equals("or"))) {
      String first = String.join(", ", items.subList(0, last));
      return say(
          "common.list", "first", first, "last", items.get(last), "either", !style.isEmpty());
    }
    String between = style.equals("sentence") ? " " : style.equals("clauses") ? "; " : ", ";
    return items.stream()
        .collect(Collectors.joining(between, "", values.size() > LISTED ? between + "..." : ""));
  }
}
