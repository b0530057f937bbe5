package org.windrow.dashboard;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Function;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.model.data.Names;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.PlanSummary;
import org.windrow.model.result.PoolSummary;
import org.windrow.model.result.VerdictSummary;

/**
 * A field's chief result in a sentence: the latest step from a map to a plan, a verdict and a pool.
 */
final class Headline {
  private Headline() {}

  /** Takes the layer that stands for the field, and gives the sentence in any units. */
  static Function<UnitSystem, Optional<String>> of(
      FieldDescription field, ResultFiles results, Optional<StoredResult> pictured) {
    Optional<PoolSummary> pool =
        results.result(Names.POOL).map(result -> result.summary(PoolSummary.class));
    if (pool.isPresent()) {
      return units -> Optional.of(pool.get().in(units).get(0));
    }
    for (int k = field.trials().size() - 1; k >= 0; k--) {
      Optional<VerdictSummary> verdict =
          results
              .result(Names.analysis(field.trials().get(k).id(), TrialAnalysis.VERDICT))
              .map(result -> result.summary(VerdictSummary.class));
      // Without prices there is no advice, and the gain is the news.
      if (verdict.isPresent()) {
        return units ->
            Optional.of(verdict.get().in(units))
                .map(
                    said ->
                        said.money() == null && !said.gain().isEmpty()
                            ? said.gain()
                            : said.advice());
      }
    }
    for (int k = field.allPlans().size() - 1; k >= 0; k--) {
      String id = field.allPlans().get(k).id();
      Optional<PlanSummary> plan =
          results.result(Names.plan(id)).map(result -> result.summary(PlanSummary.class));
      if (plan.isPresent()) {
        return units -> Optional.of("Plan " + id + ": " + plan.get().in(units).get(0));
      }
    }
    Optional<String> layer = pictured.map(result -> result.manifest().name().split("/", -1)[1]);
    Optional<CleaningSummary> cleaned =
        layer
            .flatMap(id -> results.result(Names.cleaning(id)))
            .map(result -> result.summary(CleaningSummary.class));
    return units ->
        cleaned
            .filter(found -> found.values().mean() != null)
            .map(
                found ->
                    "The mean of "
                        + layer.orElseThrow()
                        + " is "
                        + units
                            .value(found.unit(), found.crop())
                            .amount(requireNonNull(found.values().mean()))
                        + ".");
  }
}
