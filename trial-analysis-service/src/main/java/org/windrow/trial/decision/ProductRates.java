package org.windrow.trial.decision;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.PrescriptionSettings;
import org.windrow.model.input.Conversions;
import org.windrow.model.input.InputException;
import org.windrow.model.result.LayoutSummary;
import org.windrow.quantity.Dimension;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.quantity.UnitSystem;
import org.windrow.text.Decimals;

/** Turns a trial's treatments into rates of a product: converted, rounded, and then bounded. */
final class ProductRates {
  private static final List<String> UNITS = List.of("l/ha", "kg/ha", "fl-oz/ac", "gal/ac", "lb/ac");

  private final PrescriptionSettings given;
  private final boolean numeric;

  /** That of a bare setting, which the field's units do not change. */
  private final @Nullable Unit bare;

  private final Unit unit;
  private final double factor;
  private final PrescriptionSettings plain;

  ProductRates(LayoutSummary layout, PrescriptionSettings given, UnitSystem units) {
    this.given = given;
    numeric = layout.numeric();
    bare = given.unit() != null ? given.unit() : layout.rateUnit();
    Map<String, Quantity> named = numeric ? null : given.rates();
    Unit stated =
        bare != null || named == null
            ? bare
            : named.values().stream()
                .map(Quantity::unit)
                .filter(Unit::isRate)
                .findFirst()
                .orElseThrow(ProductRates::unitless);
    unit =
        numeric || named != null
            ? requireNonNullElse(given.unit(), units.unit(requireNonNull(stated), null))
            : Unit.NONE;
    factor = numeric ? ofProduct(layout.requireRateUnit()) / unit.perHectare() : 1;
    Map<String, Quantity> rates = new TreeMap<>();
    if (named != null) {
      named.forEach((name, rate) -> rates.put(name, plain(rate, "rates", name)));
    }
    plain =
        new PrescriptionSettings(
            given.product(),
            given.nutrientPercent(),
            given.unit(),
            given.density(),
            plain(given.min(), "min"),
            plain(given.max(), "max"),
            plain(given.step(), "step"),
            plain(given.defaultRate(), "defaultRate"),
            named == null ? null : rates,
            given.mostRates(),
            given.minPatchArea());
    if (Quantity.or(plain.min(), unit, 0)
        > Quantity.or(plain.max(), unit, Double.POSITIVE_INFINITY)) {
      throw InputException.of("prescription.min-over-max").about("prescription", "max");
    }
  }

  private static InputException unitless() {
    return InputException.of("prescription.which-unit", "units", UNITS)
        .asking(UNITS, "prescription", "unit");
  }

  /** The kilograms, litres or seeds of product on a hectare, at a trial's rate of 1. */
  private double ofProduct(Unit own) {
    Double percent = given.nutrientPercent();
    if (percent != null && own.dimension() != Dimension.MASS) {
      throw InputException.of("prescription.nutrient-needs-mass", "unit", own.label())
          .about("prescription", "nutrientPercent");
    }
    double product = own.perHectare() * (percent == null ? 1 : 100 / percent);
    if (own.dimension() == unit.dimension()) {
      return product;
    }
    if (own.dimension() == Dimension.COUNT || unit.dimension() == Dimension.COUNT) {
      throw InputException.of(
              "prescription.not-convertible", "from", own.label(), "to", unit.label())
          .about("prescription", "unit");
    }
    Double density = Quantity.given(given.density(), Unit.KG_PER_L);
    if (density == null) {
      throw InputException.of("prescription.needs-density", "from", own.label(), "to", unit.label())
          .about("prescription", "density");
    }
    return own.dimension() == Dimension.MASS ? product / density : product * density;
  }

  private @Nullable Quantity plain(@Nullable Quantity setting, String... key) {
    return setting == null || unit().isEmpty()
        ? null
        : Quantity.of(isConverted(setting) ? rounded(exact(setting, key)) : setting.value(), unit);
  }

  private boolean isConverted(Quantity setting) {
    return !Objects.equals(unit, setting.isBare() ? bare : setting.unit());
  }

  private double exact(Quantity setting, String... key) {
    if (!setting.isBare()) {
      return Conversions.in(unit, setting, null, ArrayUtils.addFirst(key, "prescription"));
    }
    if (bare == null && setting.value() != 0) {
      throw unitless();
    }
    return Quantity.of(setting.value(), requireNonNullElse(bare, unit)).in(unit);
  }

  /** To the digits that a sentence shows, so that the machine gets the verdict's figure. */
  private static double rounded(double rate) {
    double four = Decimals.significant(rate, 4);
    if (Math.abs(four - rate) <= 1e-9 * Math.abs(rate)) {
      return four;
    }
    return rate >= 100 ? Math.round(rate) : Decimals.significant(rate, 3);
  }

  /** Empty for named treatments that have no rates. */
  Optional<Unit> unit() {
    return Optional.of(unit).filter(known -> !known.equals(Unit.NONE));
  }

  /** With each rate as a bare number in that unit. */
  PrescriptionSettings settings() {
    return plain;
  }

  @Nullable Double rate(String treatment) {
    if (unit().isEmpty()) {
      return null;
    }
    return Math.max(
        Quantity.or(plain.min(), unit, Double.NEGATIVE_INFINITY),
        Math.min(Quantity.or(plain.max(), unit, Double.POSITIVE_INFINITY), unbounded(treatment)));
  }

  /** The trial's rate that a rate of the product gives. */
  double inTrial(double rate) {
    return rate / factor;
  }

  boolean isBounded(String treatment) {
    Double rate = rate(treatment);
    return rate != null && rate != unbounded(treatment);
  }

  /** Whether the step or a bound moved it. */
  boolean isMoved(String treatment) {
    return rounded(requireNonNull(rate(treatment))) != rounded(converted(treatment));
  }

  private double converted(String treatment) {
    if (numeric) {
      return Double.parseDouble(treatment) * factor;
    }
    Quantity rate = requireNonNull(plain.rates()).get(treatment);
    if (rate == null) {
      throw InputException.of("prescription.no-rate-for", "name", treatment)
          .about("prescription", "rates", treatment);
    }
    return rate.in(unit);
  }

  private double unbounded(String treatment) {
    double exact = converted(treatment);
    Quantity step = given.step();
    if (step == null) {
      return factor == 1 ? exact : rounded(exact);
    }
    double size = exact(step, "step");
    // The allowance sends a rate that lies halfway upwards, whatever a conversion did to its last
    // digit.
    double stepped =
        BigDecimal.valueOf(size)
            .multiply(BigDecimal.valueOf(Math.round(exact / size + 1e-9)))
            .doubleValue();
    return isConverted(step) ? rounded(stepped) : stepped;
  }
}
