package org.windrow.trial.pool;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.PoolDescription;
import org.windrow.model.field.Prices;
import org.windrow.model.input.Conversions;
import org.windrow.model.job.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.result.PoolSummary;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.text.Decimals;
import org.windrow.trial.response.ResponseAnalysis;

/**
 * Many trials as one answer: the mean effect, its spread, and what to expect of a new field and
 * season.
 */
public final class Pool {
  private static final int LEAST_FOR_A_PREDICTION = 3;

  private final PoolDescription pool;
  private final Members members;
  private final RandomEffectsMean ratio;
  private final @Nullable Double meanYield;
  private final PoolSummary.@Nullable Rate bestRate;
  private final @Nullable Double chance;

  private Pool(PoolDescription pool, Members members) {
    this.pool = pool;
    this.members = members;
    ratio =
        new RandomEffectsMean(
            members.column(Members.Member::logRatio), members.column(Members.Member::variance));
    meanYield =
        pool.expectedYield() != null
            ? Double.valueOf(
                Conversions.in(
                    Unit.T_PER_HA, pool.expectedYield(), members.crop(), "expectedYield"))
            : Decimals.ifFinite(Stats.mean(members.column(Members.Member::controlYield)));
    PooledCurves curves = members.curves();
    Double cost = cost();
    bestRate = curves == null || cost == null ? null : curves.best(cost);
    chance =
        cost == null || meanYield == null || ratio.trials() < LEAST_FOR_A_PREDICTION
            ? null
            : ratio.chanceAbove(
                Math.log1p(cost * (curves == null ? 1 : curves.to() - curves.from()) / meanYield));
  }

  /** Takes the job's inputs by name. */
  public static Document of(Task.PoolTrials task, Map<String, Document> inputs) {
    Document strips = inputs.get(Names.POOL_STRIPS);
    return new Pool(
            task.pool(),
            strips != null
                ? ReplicateStrips.of(strips, task.pool().crop())
                : StoredTrials.of(task, inputs))
        .document();
  }

  /** The yield that pays for a unit of the rate, or for a hectare of the treatment. */
  private @Nullable Double cost() {
    Prices prices = pool.prices();
    PooledCurves curves = members.curves();
    return prices == null
        ? null
        : (curves == null ? prices.perTreatedHectare() : prices.perRate(curves.unit()))
            / prices.perTonne(members.crop());
  }

  private Document document() {
    PooledCurves curves = members.curves();
    Effect mean = ratio.effect(members.freedom());
    PoolSummary.Interval widened = ratio.widenedPrediction().orElse(null);

    Document pooled =
        Document.of(
                new PoolSummary(
                    ratio.trials(),
                    members.strips(),
                    pool.fields(),
                    members.treatment(),
                    curves == null ? null : List.of(curves.from(), curves.to()),
                    curves == null || curves.unit().equals(Unit.NONE) ? null : curves.unit(),
                    members.crop(),
                    mean,
                    ratio.betweenSd().orElse(null),
                    ratio.prediction().orElse(null),
                    widened,
                    meanYield,
                    chance,
                    bestRate,
                    members.leftOut(),
                    new PoolFacts(members, pool.prices() != null, meanYield)
                        .of(mean, widened, chance, bestRate),
                    null,
                    members.warnings()))
            .with(Names.POOLED_TRIALS, trials());
    return curves == null
        ? pooled
        : pooled.with(Names.POOLED_CURVE, curves.table(members.freedom()));
  }

  private Table trials() {
    Function<Function<Members.Member, String>, String[]> texts =
        text -> members.trials().stream().map(text).toArray(String[]::new);
    double freedom =
        Math.max(1, members.freedom() - (members.strips() == null ? 0 : ratio.trials() - 1));
    List<Effect> own =
        members.trials().stream()
            .map(
                trial ->
                    FixedEffects.effect(trial.logRatio(), Math.sqrt(trial.variance()), freedom))
            .toList();
    Table table =
        ResponseAnalysis.withEffects(
                new Table(own.size())
                    .with("field", texts.apply(Members.Member::field))
                    .with("trial", texts.apply(Members.Member::trial))
                    .with("season", texts.apply(Members.Member::season)),
                "logRatio",
                own)
            .with("se", own.stream().mapToDouble(Effect::se).toArray())
            .with("weight", ratio.shares())
            .with("controlYield", members.column(Members.Member::controlYield));
    PooledCurves curves = members.curves();
    Double cost = cost();
    return curves == null || cost == null
        ? table
        : table.with(
            "bestRate",
            curves.curves().stream()
                .mapToDouble(curve -> curve.best(curves.from(), curves.to(), cost))
                .toArray());
  }
}
