package org.windrow.quantity;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.windrow.text.Decimals;

/**
 * A number with its unit.
 *
 * <pre>{@code
 * Quantity.parse("30 ft").orElseThrow().in(Unit.METRE)   // 9.144
 * Quantity.yieldOf(12.5, "corn").in(UnitSystem.US)       // 199 bu/ac
 * }</pre>
 *
 * @param crop of grain, whose bushel has a weight
 * @param currency of money, as a sign or a name
 * @param typed the text that it was read from, unless that was a bare number
 */
public record Quantity(
    double value,
    Unit unit,
    @Nullable Crop crop,
    @Nullable String currency,
    @Nullable String typed) {
  /** As in "30 ft", "$4.50/bu" or "280 per 80000 seeds". */
  private static final Pattern TYPED =
      Pattern.compile(
          "(\\p{Sc})? ?([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?) ?"
              + "(?:(\\p{Sc}|[A-Z]{3}(?<!GAL|LBS|CWT|TON|KGS|SDS))? ?(/|per )"
              + " ?(\\d+(?:\\.\\d+)?(?= ?\\p{L}))?)? ?(.*)");

  /** Drying is quoted for a point of moisture, as in "0.04/bu per point". */
  private static final String A_POINT =
      "(?i)(?<=\\p{L})( ?/ ?| per | and |[ -])(point|pt|punto|%)$";

  private static final int LONGEST_TEXT = 60;

  /** More than any measurement has, and too few for the noise of a conversion. */
  private static final int DIGITS = 13;

  public static Quantity of(double value, Unit unit) {
    return new Quantity(value, unit, null, null, null);
  }

  public static Quantity metres(double metres) {
    return of(metres, Unit.METRE);
  }

  public static Quantity hectares(double hectares) {
    return of(hectares, Unit.HECTARE);
  }

  public static Quantity yieldOf(double tonnesPerHectare, @Nullable String crop) {
    return of(tonnesPerHectare, Unit.T_PER_HA).ofCrop(crop);
  }

  /** A layer's value, in the unit and of the crop that its summary gives. */
  public static Quantity ofLayer(double value, String unit, @Nullable String crop) {
    return of(value, Unit.of(unit)).ofCrop(crop);
  }

  /** Money for each of a unit, or a plain sum for {@link Unit#NONE}. */
  public static Quantity money(double sum, Unit each, @Nullable String currency) {
    return new Quantity(sum, Unit.MONEY.per(each), null, currency, null);
  }

  /** A number, with a known unit or none. Empty for any other text. */
  public static Optional<Quantity> parse(String text) {
    OptionalDouble bare = Decimals.parse(text.strip());
    if (bare.isPresent()) {
      return Optional.of(of(bare.getAsDouble(), Unit.NONE));
    }
    Matcher parts = TYPED.matcher(text.replaceAll("(?U)\\s+", " ").strip());
    if (text.length() > LONGEST_TEXT || !parts.matches()) {
      return Optional.empty();
    }
    boolean price = parts.group(4) != null;
    String currency = parts.group(1) != null ? parts.group(1) : parts.group(3);
    double value =
        Double.parseDouble(parts.group(2))
            / (parts.group(5) == null ? 1 : Double.parseDouble(parts.group(5)));
    return Unit.spelled(
            price ? "money/" + parts.group(6).replaceFirst(A_POINT, "") : parts.group(6))
        .filter(unit -> Double.isFinite(value) && (price || currency == null))
        .map(unit -> new Quantity(value, unit, null, currency, text));
  }

  public Quantity ofCrop(@Nullable String name) {
    return new Quantity(value, unit, Crop.named(name).orElse(null), currency, typed);
  }

  /** Another number in the same unit. */
  public Quantity with(double other) {
    return new Quantity(other, unit, crop, currency, null);
  }

  /** Whether no unit was written beside it. */
  public boolean isBare() {
    return typed == null;
  }

  /**
   * Its number in a unit. One that has no unit is taken to be in it already.
   *
   * @throws IllegalArgumentException if their dimensions differ, or a bushel has no crop
   */
  public double in(Unit other) {
    double factor = unit.equals(Unit.NONE) ? 1 : unit.factorTo(other, crop);
    return factor == 1 || !Double.isFinite(value * factor)
        ? value * factor
        : Decimals.significant(value * factor, DIGITS);
  }

  public Quantity in(UnitSystem system) {
    Unit shown = system.unit(unit, crop);
    return new Quantity(in(shown), shown, crop, currency, null);
  }

  /** A setting's number in a unit, or its default if it is absent. */
  public static double or(@Nullable Quantity setting, Unit unit, double otherwise) {
    return setting == null ? otherwise : setting.in(unit);
  }

  /** A setting's number in a unit, if it is given. */
  public static @Nullable Double given(@Nullable Quantity setting, Unit unit) {
    return setting == null ? null : setting.in(unit);
  }

  /** A description is given back as it was typed, and a result's settings are plain numbers. */
  @JsonValue
  Object json() {
    return typed == null ? value : typed;
  }
}
