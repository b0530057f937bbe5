package org.windrow.trial.decision;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.PrescriptionSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.result.LayoutSummary;
import org.windrow.quantity.Dimension;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/** Turns a trial's treatments into rates of a product: converted, rounded, and then bounded. */
final class ProductRates {
  private final PrescriptionSettings settings;
  private final boolean numeric;
  private final Unit unit;
  private final double factor;
  private final boolean assumed;

  ProductRates(LayoutSummary layout, PrescriptionSettings settings) {
    this.settings = settings;
    numeric = layout.numeric();
    // The rates of named treatments are given in the product's unit.
    Unit stated =
        numeric
            ? layout.rateUnit()
            : requireNonNullElse(
                settings.unit(), Optional.ofNullable(layout.rateUnit()).orElse(Unit.KG_PER_HA));
    if (stated == null && settings.unit() != null) {
      throw new InputException(
          "the rates cannot be converted to "
              + settings.unit().label()
              + ", because their own unit is not known; set the trial's rateUnit");
    }
    assumed = layout.rateUnit() == null && settings.unit() == null;
    Unit own = requireNonNullElse(stated, Unit.KG_PER_HA);
    unit = requireNonNullElse(settings.unit(), own);
    factor = numeric ? own.perHectare() * ofProduct(own) / unit.perHectare() : 1;
  }

  private double ofProduct(Unit own) {
    Double percent = settings.nutrientPercent();
    if (percent != null && own.dimension() != Dimension.MASS) {
      throw new InputException(
          "prescription.nutrientPercent needs rates by mass, and the trial's are in "
              + own.label()
              + "; remove it, or correct rateUnit");
    }
    double product = percent == null ? 1 : 100 / percent;
    if (own.dimension() == unit.dimension()) {
      return product;
    }
    if (own.dimension() == Dimension.COUNT || unit.dimension() == Dimension.COUNT) {
      throw new InputException(
          own.label() + " cannot be converted to " + unit.label() + "; change prescription.unit");
    }
    Double density = Quantity.given(settings.density(), Unit.of("kg/l"));
    if (density == null) {
      throw new InputException(
          "going from "
              + own.label()
              + " to "
              + unit.label()
              + " needs prescription.density, in kg/l");
    }
    return own.dimension() == Dimension.MASS ? product / density : density;
  }

  /** Empty for named treatments that have no rates. */
  Optional<Unit> unit() {
    return Optional.of(unit).filter(known -> numeric || settings.rates() != null);
  }

  boolean isUnitAssumed() {
    return assumed && unit().isPresent();
  }

  @Nullable Double rate(String treatment) {
    if (unit().isEmpty()) {
      return null;
    }
    return Math.max(
        Quantity.or(settings.min(), unit, Double.NEGATIVE_INFINITY),
        Math.min(
            Quantity.or(settings.max(), unit, Double.POSITIVE_INFINITY), unbounded(treatment)));
  }

  boolean isBounded(String treatment) {
    Double rate = rate(treatment);
    return rate != null && rate != unbounded(treatment);
  }

  private double unbounded(String treatment) {
    Double given =
        numeric
            ? Double.valueOf(treatment)
            : Quantity.given(requireNonNull(settings.rates()).get(treatment), unit);
    if (given == null) {
      throw new InputException(
          "prescription.rates has no rate for " + InputException.quote(treatment) + "; add one");
    }
    Double step = Quantity.given(settings.step(), unit);
    double exact = given * factor;
    return step != null
        ? BigDecimal.valueOf(step)
            .multiply(BigDecimal.valueOf(Math.round(exact / step)))
            .doubleValue()
        : factor == 1 ? exact : Double.parseDouble(Decimals.brief(exact));
  }
}
