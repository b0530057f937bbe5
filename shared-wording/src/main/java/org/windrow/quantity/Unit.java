package org.windrow.quantity;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A unit such as {@code ft}, {@code lb/ac} or {@code money/bu}: one base unit, or one for each of
 * another. Any other label is a unit too, which converts to nothing but itself.
 */
public final class Unit {
  /** That of a bare number. */
  public static final Unit NONE = new Unit(null, null, "");

  public static final Unit METRE = of(BaseUnit.METRE, null);
  public static final Unit HECTARE = of(BaseUnit.HECTARE, null);
  public static final Unit SECOND = of(BaseUnit.SECOND, null);
  public static final Unit TONNE = of(BaseUnit.TONNE, null);
  public static final Unit MONEY = of(BaseUnit.MONEY, null);
  public static final Unit PERCENT = of(BaseUnit.PERCENT, null);
  public static final Unit KG_PER_L = of(BaseUnit.KILOGRAM, BaseUnit.LITRE);
  public static final Unit M_PER_S = METRE.per(SECOND);
  public static final Unit T_PER_HA = TONNE.per(HECTARE);
  public static final Unit KG_PER_HA = of(BaseUnit.KILOGRAM, BaseUnit.HECTARE);
  public static final Unit L_PER_HA = of(BaseUnit.LITRE, BaseUnit.HECTARE);
  public static final Unit SEEDS_PER_HA = of(BaseUnit.SEED, BaseUnit.HECTARE);

  /** What is offered when a rate's unit is asked for. */
  public static final List<String> COMMON_RATES =
      List.of("kg/ha", "lb/ac", "l/ha", "gal/ac", "fl-oz/ac", "seeds/ha", "seeds/ac");

  /** The pattern of a unit on an area as Deere and ADAPT write it, such as lb1ac-1. */
  public static final String CODE = "[a-zA-Z]+1[a-zA-Z]+2?-1";

  private final @Nullable BaseUnit counted;
  private final @Nullable BaseUnit each;
  private final String label;

  private Unit(@Nullable BaseUnit counted, @Nullable BaseUnit each, String label) {
    this.counted = counted;
    this.each = each;
    this.label = label;
  }

  private static Unit of(@Nullable BaseUnit counted, @Nullable BaseUnit each) {
    if (counted == null) {
      return NONE;
    }
    String label = each == null ? counted.label : counted.label + "/" + each.label;
    return new Unit(counted, each, label.equals("mi/h") ? "mph" : label);
  }

  /** The unit that a text spells, or else one that only has that label. */
  @JsonCreator
  public static Unit of(String text) {
    return spelled(text).orElseGet(() -> new Unit(null, null, text));
  }

  /** The known unit that a person or a file spells, as in "kg N/ha", "lbs/acre" or "gal1ac-1". */
  public static Optional<Unit> spelled(String text) {
    // Most texts are labels already, and tidying one costs a cold command ten patterns.
    return text.isEmpty() ? Optional.empty() : ofWords(text).or(() -> ofWords(tidied(text)));
  }

  private static String tidied(String text) {
    // A megagram and a milligram, and a millisiemens and a millisecond, differ in case alone.
    return text.strip()
        .replaceFirst("^Mg\\b", "t")
        .replaceFirst("^mS\\b", "?")
        .toLowerCase(Locale.ROOT)
        .replace("²", "2")
        .replace("³", "3")
        .replace("^", "")
        // In a code, a ton is a short one.
        .replaceFirst("^ton(?=1\\w+-1$)", "short-ton")
        .replaceFirst("[ .·*1]+(\\w+)(-1|⁻¹)$", "/$1")
        .replace(" per ", "/")
        .replaceFirst("^(kg|lbs?) +(n|p|k|s|p2o5|k2o) */", "$1/")
        .replaceAll("[ .]", "")
        .replaceFirst("^1/(?=ha|ac|m2)", "seeds/")
        .replaceFirst("^mph$", "mi/h")
        .replaceFirst("^kph$", "km/h")
        .replaceFirst("^gpa$", "gal/ac");
  }

  private static Optional<Unit> ofWords(String text) {
    String[] words = text.split("/", -1);
    BaseUnit counted = BaseUnit.spelled(words[0]);
    BaseUnit each = words.length == 2 ? BaseUnit.spelled(words[1]) : null;
    return counted == null || (words.length > 1 && each == null)
        ? Optional.empty()
        : Optional.of(of(counted, each));
  }

  /** This base unit for each of another. */
  public Unit per(Unit other) {
    return of(counted, other.counted);
  }

  @JsonValue
  public String label() {
    return label;
  }

  /** What it counts: lb of lb/ac. */
  public Unit counted() {
    return counted == null ? this : of(counted, null);
  }

  /** What it counts them for: ac of lb/ac. */
  public Unit each() {
    return of(each, null);
  }

  /** That of what it counts. */
  public Dimension dimension() {
    return counted == null ? Dimension.OTHER : counted.dimension;
  }

  /** Whether an input can be applied in it: a mass, a volume or a count on an area. */
  public boolean isRate() {
    return !isInBushels()
        && (convertsTo(KG_PER_HA) || convertsTo(L_PER_HA) || convertsTo(SEEDS_PER_HA));
  }

  public boolean isInBushels() {
    return counted == BaseUnit.BUSHEL || each == BaseUnit.BUSHEL;
  }

  public boolean convertsTo(Unit other) {
    return counted == null
        ? equals(other)
        : dimension() == other.dimension() && each().dimension() == other.each().dimension();
  }

  /** For a rate, the kilograms, litres or seeds on a hectare at a rate of 1. */
  public double perHectare() {
    return size(null);
  }

  /** For a rate, the amount on an area, in the unit that it {@linkplain #counted counts}. */
  public double total(double rate, double hectares) {
    return rate * hectares / each().size(null);
  }

  /**
   * What takes a number in this unit to another.
   *
   * @throws IllegalArgumentException if their dimensions differ, or a bushel has no crop
   */
  public double factorTo(Unit other, @Nullable Crop crop) {
    double factor = equals(other) ? 1 : size(crop) / other.size(crop);
    if (!convertsTo(other) || Double.isNaN(factor)) {
      throw new IllegalArgumentException(this + " -> " + other);
    }
    return factor;
  }

  private double size(@Nullable Crop crop) {
    return (counted == null ? Double.NaN : counted.size(crop))
        / (each == null ? 1 : each.size(crop));
  }

  /** What a grower in the United States has in its place. Tonnes of a known crop are bushels. */
  Unit inUs(@Nullable Crop crop) {
    if (counted == null || dimension() == each().dimension()) {
      return this;
    }
    if (convertsTo(M_PER_S)) {
      return of(BaseUnit.MILE, BaseUnit.HOUR);
    }
    if (each != null && each.dimension == Dimension.AREA) {
      boolean inPounds = counted == BaseUnit.TONNE && crop == null;
      return of(inPounds ? BaseUnit.POUND : inUs(counted, crop), BaseUnit.ACRE);
    }
    return of(inUs(counted, crop), each == null ? null : inUs(each, crop));
  }

  private static BaseUnit inUs(BaseUnit unit, @Nullable Crop crop) {
    return unit == BaseUnit.TONNE && crop != null ? BaseUnit.BUSHEL : unit.inUs();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Unit unit && label.equals(unit.label);
  }

  @Override
  public int hashCode() {
    return label.hashCode();
  }

  @Override
  public String toString() {
    return label;
  }
}
