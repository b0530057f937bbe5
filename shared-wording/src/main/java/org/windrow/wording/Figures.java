package org.windrow.wording;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import org.windrow.fact.Fact;
import org.windrow.quantity.Dimension;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/** Numbers and quantities as a person would say them, with no more digits than they bear out. */
final class Figures {
  private static final double LEAST_SHARE = 0.001;

  private final Wording words;

  Figures(Wording words) {
    this.words = words;
  }

  /** A number, a quantity, a unit or an estimate of a fact, in one of {@link Wording}'s styles. */
  String say(JsonNode json, String style) {
    JsonNode number = json.isObject() ? json.path("value") : json;
    Quantity own =
        new Quantity(
                number.isNumber() ? number.asDouble() : Double.NaN,
                Unit.of(json.path("unit").asText()),
                null,
                json.path("currency").textValue(),
                null)
            .ofCrop(json.path("crop").textValue());
    Quantity shown = style.equals("typed") ? own : own.in(words.units());
    double value = shown.value();
    if (number.isMissingNode() || style.equals("unit")) {
      return unit(shown.unit());
    }
    if (!Double.isFinite(value)) {
      return words.say("common.unknown");
    }
    if (json.has("lower")) {
      double factor = words.units().factor(own.unit(), own.crop());
      return estimate(
          shown,
          factor * json.get("lower").asDouble(),
          factor * json.get("upper").asDouble(),
          style);
    }
    return switch (style) {
      case "exact" -> Decimals.exact(value);
      case "typed" -> json.path("typed").asText(withUnit(shown, Decimals.exact(value)));
      case "number" -> inCurrency(shown, usual(shown), true);
      case "percent" ->
          value > 0 && value < LEAST_SHARE
              ? "<" + digits(100 * LEAST_SHARE, 1) + "%"
              : digits(100 * value, Math.max(0, decimals(100 * value, 2))) + "%";
      case "p" ->
          value < LEAST_SHARE ? "<" + digits(LEAST_SHARE, 3) : digits(value, decimals(value, 2));
      case "rough" -> withUnit(shown, sum(shown, value, decimals(value, 2)));
      case "fine" -> withUnit(shown, sum(shown, value, Math.max(0, decimals(value, 4))));
      case "" -> withUnit(shown, usual(shown));
      default -> throw new IllegalArgumentException("style " + style);
    };
  }

  /** A round number keeps its digits, since somebody chose it. A round area only counts cells. */
  private String usual(Quantity shown) {
    double value = shown.value();
    int fine = Math.max(0, decimals(value, 4));
    boolean round =
        shown.unit().dimension() != Dimension.AREA
            && Math.abs(round(value, fine).doubleValue() - value) <= 1e-9 * Math.abs(value);
    // A machine is set to a rate as it is worded, so even a small one has three.
    int digits = Math.abs(value) < 1 && !(shown.unit().isRate() && shown.crop() == null) ? 2 : 3;
    return sum(shown, value, round ? fine : Math.max(0, decimals(value, digits)));
  }

  /** The sizes are given without their signs, which {@code sign} and {@code span} tell. */
  private String estimate(Quantity shown, double lower, double upper, String style) {
    double size = Math.abs(shown.value());
    double width = upper - lower;
    int decimals = Math.min(decimals(width / 5, 1), decimals(Math.max(size, width), 3));
    return switch (style) {
      case "sign" ->
          round(size, decimals).signum() == 0 ? "same" : shown.value() < 0 ? "less" : "more";
      case "span" -> lower < 0 && upper > 0 ? "across" : lower < 0 ? "below" : "above";
      case "lower" -> inCurrency(shown, sum(shown, Math.abs(lower), decimals), true);
      case "upper" -> inCurrency(shown, sum(shown, Math.abs(upper), decimals), true);
      case "reach" -> withUnit(shown, sum(shown, Math.abs(upper), decimals));
      case "" -> withUnit(shown, sum(shown, size, decimals));
      default -> throw new IllegalArgumentException("style " + style);
    };
  }

  private String withUnit(Quantity shown, String number) {
    Unit unit = shown.unit();
    if (unit.dimension() != Dimension.MONEY) {
      return (number + (unit.label().equals("%") ? "" : " ") + unit(unit)).strip();
    }
    return (inCurrency(shown, number, false) + " " + each(unit.each())).strip();
  }

  /** A sign stands before every sum, and a name only after a whole one. */
  private static String inCurrency(Quantity shown, String number, boolean signOnly) {
    String currency = shown.currency();
    if (currency == null || currency.isEmpty()) {
      return number;
    }
    if (Character.getType(currency.codePointBefore(currency.length()))
        == Character.CURRENCY_SYMBOL) {
      return number.startsWith("-") ? "-" + currency + number.substring(1) : currency + number;
    }
    return signOnly ? number : number + " " + currency;
  }

  private String each(Unit unit) {
    String name = unit.label().replace('-', '_');
    return unit.equals(Unit.NONE)
        ? ""
        : words.say(Fact.of("common.each", "name", name, "unit", unit.label()));
  }

  private String unit(Unit unit) {
    if (unit.dimension() == Dimension.MONEY) {
      return each(unit.each());
    }
    String counted = unit.counted().label();
    return unit.dimension() == Dimension.OTHER || !words.knows("common.unit-" + counted)
        ? unit.label()
        : words.say("common.unit-" + counted) + unit.label().substring(counted.length());
  }

  /** Money has no decimals or at least two, as in 4.50. */
  private String sum(Quantity shown, double value, int decimals) {
    BigDecimal rounded = round(value, decimals);
    boolean cents = shown.unit().dimension() == Dimension.MONEY && rounded.scale() == 1;
    return text(cents ? round(value, 2).setScale(2) : rounded);
  }

  private String digits(double value, int decimals) {
    return text(round(value, decimals));
  }

  /** Spanish has either mark between thousands, by country, so a space stands there. */
  private String text(BigDecimal number) {
    DecimalFormatSymbols marks = DecimalFormatSymbols.getInstance(Locale.ROOT);
    if (words.language() == Language.ES) {
      marks.setDecimalSeparator(',');
      marks.setGroupingSeparator('\u202f');
    }
    DecimalFormat format = new DecimalFormat("#,##0", marks);
    format.setMinimumFractionDigits(number.scale());
    return format.format(number);
  }

  private static BigDecimal round(double value, int decimals) {
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).stripTrailingZeros();
  }

  /** The decimals that leave so many significant digits. */
  private static int decimals(double value, int digits) {
    return value == 0 ? 9 : digits - 1 - (int) Math.floor(Math.log10(Math.abs(value)));
  }
}
