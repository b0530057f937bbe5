package org.windrow.trial.lmm;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LmmSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.Criterion;
import org.windrow.spatial.mixed.CrossProducts;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.RandomEffects;
import org.windrow.spatial.mixed.SpatialMixedModel;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;

/**
 * Treatment effects under spatially correlated errors, beside those that ignore the correlation.
 */
final class MixedModelAnalysis {
  private static final double LEVEL = 0.05;

  /** The effects to report, whose fixed ones start at {@code first}. */
  private record Effects(FixedEffects all, int first, LmmSummary.@Nullable PlotEffect plots) {
    Map<String, Effect> named(Collection<String> names, int from) {
      Map<String, Effect> effects = new LinkedHashMap<>();
      names.forEach(name -> effects.put(name, all.effect(all.term(first + from + effects.size()))));
      return effects;
    }
  }

  private MixedModelAnalysis() {}

  static Document run(TrialPoints trial, LmmSettings settings) {
    boolean continuous = trial.layout().treatments().isEmpty();
    TreatmentTerms terms =
        continuous ? TreatmentTerms.ofRate(trial, false) : TreatmentTerms.ofLevels(trial);
    List<String> names = continuous ? List.of(trial.layout().column()) : terms.names();
    Map<String, double[]> covariates = trial.covariates();
    VariogramSettings given = settings.covariance();
    VariogramSettings covariance =
        given.chosenModel().isPresent()
            ? given
            : given.with(
                given.setsModel() ? CovarianceModel.EXPONENTIAL : CovarianceModel.MATERN,
                given.nugget());
    SpatialMixedModel model = new SpatialMixedModel(trial.points(), settings.likelihood());
    TrendSelection trend =
        TrendSelection.of(
            model,
            trial.points(),
            Stream.of(List.of(trial.ones()), terms.columns(), covariates.values())
                .flatMap(Collection::stream)
                .toList(),
            trial.yields(),
            covariance,
            settings.trend());
    SpatialMixedModel.Fit fit = model.fit(trend.design(), trial.yields(), covariance);
    Effects effects =
        given.setsModel()
            ? new Effects(fit.effects(), 0, null)
            : withPlots(trial, model, trend.design(), fit);
    FixedEffects all = effects.all();
    FixedEffects.WaldTest test =
        all.test(
            IntStream.rangeClosed(1, names.size())
                .mapToObj(term -> all.term(effects.first() + term))
                .toList());
    return Document.of(
        new LmmSummary(
            trial.size(),
            trial.layout().column(),
            trial.layout().unit(),
            continuous ? null : terms.baseline(),
            effects.named(names, 1),
            new Effects(fit.independent(), 0, null).named(names, 1),
            effects.named(covariates.keySet(), 1 + names.size()),
            test.f(),
            test.p(),
            fit.logLik().value(),
            fit.logLik().aic(),
            fit.covariance().summary(),
            trend.trend(),
            trend.aic(),
            effects.plots(),
            fit.likelihood(),
            trial.layout().warnings()));
  }

  /**
   * A half-full header or a blocked nozzle shifts a whole strip, which no smooth covariance allows
   * for. Where replicates disagree by more than it does, plots become the unit of error.
   */
  private static Effects withPlots(
      TrialPoints trial,
      SpatialMixedModel model,
      List<double[]> design,
      SpatialMixedModel.Fit spatial) {
    Groups plots = trial.replicatedPlots();
    if (plots.count() == 0) {
      return new Effects(spatial.effects(), 0, null);
    }
    CrossProducts products =
        model.products(
            plots,
            Stream.concat(design.stream(), Stream.of(Stats.centred(trial.yields()))).toList(),
            spatial.covariance());
    RandomEffects.Fit with =
        RandomEffects.fit(products, new int[] {plots.count()}, Criterion.REML)
            .orElseThrow(SpatialMixedModel::collinear);
    RandomEffects.Fit without =
        RandomEffects.fit(
                products.select(IntStream.range(plots.count(), products.size()).toArray()),
                new int[0],
                Criterion.REML)
            .orElseThrow(SpatialMixedModel::collinear);
    double p = with.logLik().pAgainst(without.logLik()) / 2;
    LmmSummary.PlotEffect tested =
        new LmmSummary.PlotEffect(
            trial.layout().plots(), Math.sqrt(with.ratios()[0] * with.scale()), p, p < LEVEL);
    return tested.used()
        ? new Effects(with.effects().on(trial.plotFreedom()), plots.count(), tested)
        : new Effects(spatial.effects(), 0, tested);
  }
}
