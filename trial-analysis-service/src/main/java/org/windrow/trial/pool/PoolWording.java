package org.windrow.trial.pool;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.Prices;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.input.InputException;
import org.windrow.model.result.Effect;
import org.windrow.model.result.PoolSummary;
import org.windrow.text.Decimals;
import org.windrow.trial.verdict.Wording;

/** A pool's findings in plain sentences, in one system of units. */
final class PoolWording {
  private final Members members;
  private final @Nullable Prices prices;
  private final @Nullable Double meanYield;
  private final Wording words;
  private final String treated;
  private final String control;

  PoolWording(
      Members members, @Nullable Prices prices, @Nullable Double meanYield, UnitSystem units) {
    this.members = members;
    this.prices = prices;
    this.meanYield = meanYield;
    PooledCurves curves = members.curves();
    words = new Wording(members.crop(), curves == null ? null : curves.unit(), prices, units);
    treated =
        curves != null
            ? words.treatment(Decimals.exact(curves.to()))
            : members.treatment() != null
                ? InputException.quote(members.treatment())
                : "the treatment";
    control = curves != null ? words.treatment(Decimals.exact(curves.from())) : "the control";
  }

  List<String> sentences(
      Effect mean,
      PoolSummary.@Nullable Interval prediction,
      @Nullable Double chance,
      PoolSummary.@Nullable Rate bestRate) {
    List<String> sentences = new ArrayList<>();
    int trials = members.trials().size();
    if (bestRate != null) {
      sentences.add(onRate(bestRate));
    }
    sentences.add(
        (trials == 1 ? "In the one trial, " : "Over " + trials + " trials, ")
            + treated
            + " gave "
            + change(mean.estimate())
            + " than "
            + control
            + (trials == 1 ? "" : " on average")
            + " (95% interval "
            + change(mean.lower())
            + " to "
            + change(mean.upper())
            + ")."
            + (meanYield == null
                ? ""
                : " On a yield of "
                    + words.amount(meanYield)
                    + " that is "
                    + words.amount(meanYield * Math.abs(Math.expm1(mean.estimate())))
                    + "."));
    sentences.add(
        prediction == null
            ? "With fewer than three trials there is no interval for a new field and season."
            : "In a new field and season, expect anything from "
                + change(prediction.lower())
                + " to "
                + change(prediction.upper())
                + ".");
    if (chance != null) {
      sentences.add(
          "At your prices, the chance that "
              + treated
              + " pays there"
              + (members.curves() == null ? "" : ", against " + control + ",")
              + " is "
              + (chance > 0.99 ? "over 99" : chance < 0.01 ? "under 1" : Math.round(100 * chance))
              + "%.");
    } else if (prices == null) {
      sentences.add("To learn whether it pays, give the pool its prices.");
    }
    int missing = members.leftOut().size();
    if (missing > 0) {
      sentences.add(
          missing + " of the trials named " + (missing == 1 ? "is" : "are") + " left out.");
    }
    return sentences;
  }

  private String onRate(PoolSummary.Rate best) {
    PooledCurves curves = requireNonNull(members.curves());
    // Two digits, or three where the rates tried are close together, as those of seed are.
    DoubleUnaryOperator rounded =
        rate ->
            Math.max(
                curves.from(),
                Math.min(
                    curves.to(),
                    new BigDecimal(rate)
                        .round(new MathContext(curves.from() > curves.to() / 2 ? 3 : 2))
                        .doubleValue()));
    double margin = (curves.to() - curves.from()) / 100;
    return "For a season not yet seen, the best rate is "
        + words.rate(rounded.applyAsDouble(best.rate()))
        + (best.rate() > curves.to() - margin
            ? ", the highest that every trial reached."
            : best.rate() < curves.from() + margin ? ", the lowest that every trial reached." : ".")
        + (best.lower() == null || best.upper() == null
            ? " It rests on too few trials to say how far a season may differ."
            : " That season's own best could be anywhere from "
                + words.rates(
                    rounded.applyAsDouble(best.lower()), rounded.applyAsDouble(best.upper()))
                + ".");
  }

  private static String change(double logRatio) {
    double percent = 100 * Math.expm1(Math.min(logRatio, 20));
    return Decimals.exact(
            Math.abs(percent) < 10
                ? Math.rint(10 * Math.abs(percent)) / 10
                : Math.rint(Math.abs(percent)))
        + (percent < 0 ? "% less" : "% more");
  }
}
