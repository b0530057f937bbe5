package org.windrow.trial.decision;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.DecisionSummary.Action;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.quantity.UnitSystem;

/**
 * What a prescription says: the verdict's advice as a rate of the product, how the two rates are
 * related, and the total.
 *
 * @param own the unit of the trial's rates; absent for named treatments
 */
record Instructions(
    DecisionSummary decision, @Nullable Unit own, ProductRates rates, UnitSystem units) {
  /** A step that moves a rate by less than this share still gives what is advised. */
  private static final double NEAR = 0.02;

  /** Takes the highest rate of the product. */
  List<Fact> of(double highest, @Nullable Quantity total, double hectares) {
    return Stream.of(
            heading(),
            own == null
                ? null
                : decision.action() == Action.MAP ? ofMap(own, highest) : ofRate(own),
            Fact.of(
                "prescription.total",
                "total",
                total,
                "product",
                product(),
                "area",
                Quantity.hectares(hectares)))
        .filter(Objects::nonNull)
        .toList();
  }

  private @Nullable String product() {
    return rates.settings().product();
  }

  private boolean isOfNutrient() {
    return rates.settings().nutrientPercent() != null;
  }

  private Quantity ofProduct(double rate) {
    return Quantity.of(rate, rates.unit().orElseThrow());
  }

  private Fact heading() {
    String name = decision.uniform().treatment();
    Double rate = rates.rate(name);
    Fact amount =
        rate == null
            ? null
            : Fact.of("prescription.amount", "rate", ofProduct(rate), "product", product());
    Action action = requireNonNull(decision.action());
    if (own == null && action != Action.MAP) {
      return Fact.of(
          action == Action.KEEP ? "prescription.stay" : "prescription.apply-named",
          "name",
          name,
          "amount",
          amount);
    }
    return switch (action) {
      case MAP -> Fact.of("prescription.map", "product", product());
      case APPLY -> Fact.of("prescription.apply", "amount", amount);
      case KEEP -> Fact.of("prescription.keep", "amount", amount);
      case KEEP_IF_AS_GOOD -> Fact.of("prescription.otherwise", "amount", amount);
      case HINT -> Fact.of("prescription.hint", "amount", amount);
    };
  }

  /** Whether the product's rates are other numbers than a reader sees in the verdict. */
  private boolean differs(Unit trial) {
    return isOfNutrient()
        || !List.of(trial, units.unit(trial, null)).contains(rates.unit().orElseThrow());
  }

  private @Nullable Fact ofMap(Unit trial, double rate) {
    return !differs(trial)
        ? null
        : Fact.of(
            "prescription.map-gives",
            "rate",
            ofProduct(rate),
            "product",
            product(),
            "given",
            Quantity.of(rates.inTrial(rate), trial),
            "nutrient",
            isOfNutrient());
  }

  private @Nullable Fact ofRate(Unit trial) {
    String name = decision.uniform().treatment();
    double rate = requireNonNull(rates.rate(name));
    Quantity advised = Quantity.of(requireNonNull(decision.uniform().rate()), trial);
    if (!differs(trial)) {
      return !rates.isMoved(name)
          ? null
          : Fact.of(
              "prescription.moved",
              "advised",
              advised,
              "rate",
              ofProduct(rate),
              "bounded",
              rates.isBounded(name));
    }
    double given = rates.inTrial(rate);
    boolean near =
        !rates.isMoved(name) || Math.abs(given - advised.value()) <= NEAR * advised.value();
    return Fact.of(
        near ? "prescription.gives" : "prescription.gives-other",
        "rate",
        ofProduct(rate),
        "product",
        product(),
        "given",
        near ? null : advised.with(given),
        "advised",
        advised,
        "bounded",
        rates.isBounded(name),
        "nutrient",
        isOfNutrient());
  }
}
