package org.windrow.trial.gwr;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.GwrSettings.Model;
import org.windrow.model.input.InputException;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.GwrSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.text.Decimals;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;

/**
 * Evans's procedure: choose between a local and a global response, then fit it at the design's
 * bandwidth.
 */
public final class GwrAnalysis {
  private static final double LEVEL = 0.05;

  private GwrAnalysis() {}

  /** Takes the verdict's test of whether the response varies, if the trial allows one. */
  public static Document run(
      TrialPoints trial,
      GwrSettings settings,
      Grid grid,
      Optional<EffectsSummary.Variation> variation) {
    GwrModel model = GwrModel.of(trial, settings);
    GwrData data = model.data();
    Bandwidths bandwidths = new Bandwidths(data, settings, trial.layout());
    double p = variation.map(EffectsSummary.Variation::p).orElse(1.0);
    GwrSummary.Selection selection =
        settings.model() == Model.AUTO ? select(trial, model, bandwidths.byAicc(), p) : null;
    boolean local = selection == null ? settings.model() == Model.LOCAL : selection.p() < LEVEL;
    Bandwidths.Choice bandwidth = bandwidths.choose(model.main());
    LocalFits atPoints = new LocalFits(data, bandwidth.window(), trial.points());
    MixedGwr mixed = model.mixed(atPoints);
    CorrelatedErrors errors = model.errors();
    Map<String, Effect> global = new LinkedHashMap<>();
    for (Map.Entry<String, double[]> contrast : model.contrasts().entrySet()) {
      double estimate = Stats.dot(contrast.getValue(), mixed.slopes());
      double se = Math.sqrt(errors.varianceOf(mixed.coefficientsOf(contrast.getValue())));
      global.put(
          contrast.getKey(), FixedEffects.effect(estimate, se, data.size() - 1 - data.terms()));
    }
    GwrFit fit = local ? BasicGwr.fit(atPoints) : mixed.fit();
    Function<LocalFits, List<ResponseMap>> mapper =
        local
            ? localMapper(model, atPoints, fit, errors)
            : globalMapper(model, mixed, List.copyOf(global.values()));

    BiConsumer<LocalFits, Table> write =
        (fits, table) -> {
          List<ResponseMap> maps = mapper.apply(fits);
          table.with(
              "intercept",
              fits.each(
                  i ->
                      Double.isNaN(maps.get(0).estimates()[i])
                          ? Double.NaN
                          : fits.intercept(i, local ? fits.slopes(i) : mixed.slopes())));
          maps.get(0).addTo(table);
          List<String> names = List.copyOf(model.contrasts().keySet());
          IntStream.range(0, names.size())
              .filter(k -> !names.get(k).equals("response"))
              .forEach(k -> maps.get(k).addTo(table, names.get(k)));
        };
    Table byPoint = new Table(trial.size()).with("row", trial.rows());
    Table byCell = grid.table();
    write.accept(atPoints, byPoint);
    write.accept(new LocalFits(data, bandwidth.window(), grid.centres()), byCell);
    double[] responses = Stats.finite(byCell.column("response"));
    Effect whole = global.values().iterator().next();
    return Document.of(
            new GwrSummary(
                trial.size(),
                trial.layout().column(),
                trial.layout().unit(),
                trial.layout().crs(),
                grid.cellSize(),
                local ? Model.LOCAL : Model.GLOBAL,
                trial.layout().numeric() ? settings.curve() : null,
                settings.kernel(),
                bandwidth.window().bandwidth(),
                settings.adaptive(),
                bandwidth.rule(),
                model.terms().baseline(),
                List.copyOf(trial.covariates().keySet()),
                Decimals.ifFinite(fit.aicc()),
                fit.rss(),
                fit.hatTrace(),
                whole.estimate(),
                whole,
                global,
                Decimals.ifFinite(Stats.mean(responses)),
                (double)
                        Arrays.stream(byCell.column("pAdjusted")).filter(own -> own < LEVEL).count()
                    / Math.max(1, responses.length),
                1 - (double) responses.length / grid.size(),
                selection,
                errors.covariance.summary(),
                errors.plotSd,
                warnings(trial, settings, grid.size() - responses.length)))
        .with("gwr-points.csv", byPoint)
        .with("gwr.csv", byCell);
  }

  /** The bare slopes of basic GWR with a Gaussian kernel, unmasked and without their errors. */
  public static double[] localSlopes(
      Points points, double[] rates, double[] yields, double bandwidth) {
    LocalFits fits =
        new LocalFits(
            GwrData.of(points, List.of(rates), yields),
            new Window(GwrSettings.Kernel.GAUSSIAN, bandwidth, false),
            points);
    return fits.each(i -> fits.slopes(i)[0]);
  }

  private static List<Fact> warnings(TrialPoints trial, GwrSettings settings, int masked) {
    List<Fact> warnings = new ArrayList<>(trial.layout().warnings());
    if (masked > 0) {
      warnings.add(Fact.of("check.masked-cells", "cells", masked));
    }
    if (settings.gainAt() != null) {
      double[] tried = TreatmentTerms.rateRange(trial);
      Unit unit = requireNonNullElse(trial.layout().rateUnit(), Unit.NONE);
      for (double rate : GwrModel.gainRates(trial, settings)) {
        if (rate < tried[0] || rate > tried[1]) {
          warnings.add(Fact.of("check.rate-not-tried", "rate", Quantity.of(rate, unit)));
        }
      }
    }
    return warnings;
  }

  private static GwrSummary.Selection select(
      TrialPoints trial, GwrModel model, Window window, double p) {
    LocalFits fits = new LocalFits(model.data(), window, trial.points());
    double local = BasicGwr.fit(fits).aicc();
    // Where no window holds two treatments, both models are the same moving average.
    double global = MixedGwr.of(fits).map(mixed -> mixed.fit().aicc()).orElse(local);
    if (!Double.isFinite(local + global)) {
      throw InputException.of("check.too-few-to-choose").about("gwr", "model");
    }

    return new GwrSummary.Selection(
        window.bandwidth(), local, global, local < global ? Model.LOCAL : Model.GLOBAL, p);
  }

  private static Function<LocalFits, List<ResponseMap>> localMapper(
      GwrModel model, LocalFits atPoints, GwrFit fit, CorrelatedErrors errors) {
    double independent = new BasicGwr(atPoints).independentVariance(fit);
    List<double[]> contrasts = List.copyOf(model.contrasts().values());
    List<Function<Points, double[]>> ratiosAt =
        errors.varianceRatios(model.data(), atPoints.window, contrasts);
    return fits -> {
      BasicGwr basic = new BasicGwr(fits);
      return IntStream.range(0, contrasts.size())
          .mapToObj(
              c -> {
                double[] contrast = contrasts.get(c);
                double[] factors = basic.varianceFactors(contrast);
                double[] ratios = ratiosAt.get(c).apply(fits.targets);
                return ResponseMap.of(
                    factors.length,
                    fits.determines(contrast),
                    i -> Stats.dot(contrast, fits.slopes(i)),
                    i -> factors[i] * ratios[i],
                    i -> factors[i] * independent);
              })
          .toList();
    };
  }

  private static Function<LocalFits, List<ResponseMap>> globalMapper(
      GwrModel model, MixedGwr mixed, List<Effect> effects) {
    double freedom = model.data().size() - mixed.fit().hatTrace();
    double[] independent =
        model.contrasts().values().stream()
            .map(mixed::coefficientsOf)
            .mapToDouble(own -> Stats.dot(own, own) * mixed.fit().rss() / freedom)
            .toArray();
    return fits ->
        IntStream.range(0, effects.size())
            .mapToObj(
                c ->
                    ResponseMap.of(
                        fits.targets.size(),
                        fits::hasPoints,
                        i -> effects.get(c).estimate(),
                        i -> Math.pow(effects.get(c).se(), 2),
                        i -> independent[c]))
            .toList();
  }
}
