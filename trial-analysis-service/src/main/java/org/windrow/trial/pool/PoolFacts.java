package org.windrow.trial.pool;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.result.Effect;
import org.windrow.model.result.PoolSummary;
import org.windrow.quantity.Estimate;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/** Chooses what a pool's answer says, the conclusion first. */
record PoolFacts(Members members, boolean priced, @Nullable Double meanYield) {
  private static final double LEAST_CHANCE = 0.01;

  List<Fact> of(
      Effect mean,
      PoolSummary.@Nullable Interval prediction,
      @Nullable Double chance,
      PoolSummary.@Nullable Rate bestRate) {
    PooledCurves curves = members.curves();
    Fact treated =
        curves != null
            ? level(curves, curves.to())
            : Fact.of("pool.treatment", "name", members.treatment());
    Fact control = curves != null ? level(curves, curves.from()) : Fact.of("pool.control");
    List<Fact> facts = new ArrayList<>();
    if (bestRate != null) {
      facts.add(onRate(bestRate, requireNonNull(curves)));
    }
    facts.add(onMean(mean, treated, control));
    facts.add(
        prediction == null
            ? Fact.of("pool.no-prediction")
            : Fact.of(
                "pool.prediction",
                "lower",
                change(prediction.lower()),
                "upper",
                change(prediction.upper())));
    if (chance != null) {
      double shown = Math.max(LEAST_CHANCE, Math.min(1 - LEAST_CHANCE, chance));
      facts.add(
          Fact.of(
              "pool.chance",
              "treated",
              treated,
              "control",
              curves == null ? null : control,
              "bound",
              chance > shown ? "over" : chance < shown ? "under" : null,
              "chance",
              Math.rint(100 * shown) / 100));
    } else if (!priced) {
      facts.add(Fact.of("pool.no-prices"));
    }
    if (!members.leftOut().isEmpty()) {
      facts.add(Fact.of("pool.some-left-out", "count", members.leftOut().size()));
    }
    return facts;
  }

  private Fact onMean(Effect mean, Fact treated, Fact control) {
    Estimate percent =
        new Estimate(
            Quantity.of(100 * share(mean.estimate()), Unit.of("%")),
            100 * share(mean.lower()),
            100 * share(mean.upper()));
    Quantity base = meanYield == null ? null : Quantity.yieldOf(meanYield, members.crop());
    return Fact.of(
        "pool.mean",
        "trials",
        members.trials().size(),
        "treated",
        treated,
        "difference",
        Fact.of("common.difference", "gain", percent, "over", control),
        "yield",
        base,
        "gain",
        base == null ? null : base.with(base.value() * Math.abs(share(mean.estimate()))));
  }

  private static Fact onRate(PoolSummary.Rate best, PooledCurves curves) {
    double margin = (curves.to() - curves.from()) / 100;
    return Fact.of(
        "pool.best-rate",
        "rate",
        rounded(best.rate(), curves),
        "end",
        best.rate() > curves.to() - margin
            ? "highest"
            : best.rate() < curves.from() + margin ? "lowest" : null,
        "lower",
        best.lower() == null ? null : rounded(best.lower(), curves),
        "upper",
        best.upper() == null ? null : rounded(best.upper(), curves));
  }

  /** Two digits, or three where the rates tried are close together, as those of seed are. */
  private static Quantity rounded(double rate, PooledCurves curves) {
    double round = Decimals.significant(rate, curves.from() > curves.to() / 2 ? 3 : 2);
    return Quantity.of(Math.max(curves.from(), Math.min(curves.to(), round)), curves.unit());
  }

  private static Fact level(PooledCurves curves, double rate) {
    return Fact.of(
        "pool.rate",
        "rate",
        Quantity.of(rate, curves.unit()),
        "plain",
        curves.unit().equals(Unit.NONE));
  }

  private static Fact change(double logRatio) {
    return Fact.of("pool.change", "share", Math.abs(share(logRatio)), "less", logRatio < 0);
  }

  private static double share(double logRatio) {
    return Math.expm1(Math.min(logRatio, 20));
  }
}
