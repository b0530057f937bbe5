package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNullElse;
import static org.windrow.model.input.InputException.quote;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.Prices;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/** A trial's figures as a person would say them, in one system of units. */
public final class Wording {
  private final boolean numeric;
  private final UnitSystem units;
  private final UnitSystem.Measure values;
  private final UnitSystem.Measure rates;
  private final String currency;

  Wording(LayoutSummary layout, @Nullable Prices prices, UnitSystem units) {
    this(
        layout.numeric(),
        units.value(layout.unit(), layout.crop()),
        layout.rateUnit(),
        prices,
        units);
  }

  /** For yields of a crop, and a treatment that is a rate. */
  public Wording(
      @Nullable String crop, @Nullable Unit rateUnit, @Nullable Prices prices, UnitSystem units) {
    this(true, units.value(LayerKind.YIELD.unit(), crop), rateUnit, prices, units);
  }

  private Wording(
      boolean numeric,
      UnitSystem.Measure values,
      @Nullable Unit rateUnit,
      @Nullable Prices prices,
      UnitSystem units) {
    this.units = units;
    this.numeric = numeric;
    this.values = values;
    rates = units.rate(rateUnit);
    currency = prices == null ? "" : requireNonNullElse(prices.currency(), "");
  }

  /** Whether yields would be in bushels if the crop were known. */
  boolean lacksBushels() {
    return values.unit().equals("lb/ac");
  }

  /** A rate with its unit, or a name in quotes. */
  public String treatment(String name) {
    OptionalDouble rate = Decimals.parse(name);
    return !numeric || rate.isEmpty()
        ? quote(name)
        : rates.unit().isEmpty()
            ? "a rate of " + bare(rate.getAsDouble())
            : rate(rate.getAsDouble());
  }

  public String rate(double rate) {
    return (bare(rate) + " " + rates.unit()).strip();
  }

  public String rates(double from, double to) {
    return bare(from) + " to " + rate(to);
  }

  /** A converted rate has more digits than any machine is set to. */
  private String bare(double rate) {
    double shown = rate * rates.factor();
    String whole = text(shown, Math.max(0, decimals(shown, 4)));
    return Math.abs(Double.parseDouble(whole.replace(",", "")) - shown) < 1e-9
        ? whole
        : text(shown, decimals(shown, Math.abs(shown) < 100 ? 2 : 3));
  }

  public String amount(double value) {
    double shown = value * values.factor();
    return (text(shown, decimals(shown, 2)) + " " + values.unit()).strip();
  }

  public String area(double hectares) {
    double shown = hectares * units.area().factor();
    return text(shown, Math.max(0, decimals(shown, 2))) + " " + units.area().unit();
  }

  /** As in "1.2 t/ha more than 0 kg/ha (95% interval 0.8 to 1.6)". */
  String gain(Effect gain, String over) {
    return difference(
        gain,
        values.factor(),
        "",
        number -> (number + " " + values.unit()).strip(),
        number -> number,
        over);
  }

  /** As in "$120 a hectare more than 0 kg/ha (95% interval $80 to $160)". */
  String profit(Effect profit, String over) {
    return difference(
        profit,
        units.profit().factor(),
        " " + units.profit().unit(),
        this::money,
        number -> isSign() ? money(number) : number,
        over);
  }

  /** A sum of money, to two digits. */
  public String sum(double money) {
    return money(text(money, decimals(money, 2)));
  }

  public String length(double metres) {
    return units.length().amount(metres);
  }

  private boolean isSign() {
    return !currency.isEmpty()
        && Character.getType(currency.codePointBefore(currency.length()))
            == Character.CURRENCY_SYMBOL;
  }

  private String money(String number) {
    return isSign() ? currency + number : (number + " " + currency).strip();
  }

  private static String difference(
      Effect effect,
      double factor,
      String per,
      UnaryOperator<String> amount,
      UnaryOperator<String> end,
      String over) {
    double width = factor * (effect.upper() - effect.lower());
    double size = factor * Math.abs(effect.estimate());
    // Digits that the interval does not bear out are left off.
    int decimals = Math.min(decimals(width / 5, 1), decimals(Math.max(size, width), 3));
    String lower = text(factor * Math.abs(effect.lower()), decimals);
    String upper = text(factor * Math.abs(effect.upper()), decimals);
    String middle = text(size, decimals);
    boolean straddles = effect.lower() < 0 && effect.upper() > 0;
    return (middle.equals("0")
            ? "about the same as " + over
            : amount.apply(middle)
                + per
                + (effect.estimate() < 0 ? " less than " : " more than ")
                + over)
        + " (95% interval "
        + (straddles || middle.equals("0")
            ? end.apply(lower)
                + " less to "
                + (middle.equals("0") ? amount.apply(upper) + per : end.apply(upper))
                + " more"
            : effect.estimate() < 0
                ? end.apply(upper) + " to " + end.apply(lower)
                : end.apply(lower) + " to " + end.apply(upper))
        + ")";
  }

  /** The decimals that leave so many significant digits. */
  private static int decimals(double value, int digits) {
    return value == 0 ? 9 : digits - 1 - (int) Math.floor(Math.log10(Math.abs(value)));
  }

  private static String text(double value, int decimals) {
    BigDecimal rounded =
        BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).stripTrailingZeros();
    return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
  }
}
