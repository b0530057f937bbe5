package org.windrow.trial.zones;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.ZoneModelSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.LikelihoodSummary;
import org.windrow.model.result.ZoneModelSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.DenseMixedModel;
import org.windrow.spatial.mixed.Factor;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.LetterGroups;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.design.TrialZones;

/**
 * Córdoba's chapter VI: treatment, zone and their interaction, on plot means, under the best of 14
 * covariances.
 */
final class ZoneModel {
  /** Models this close in the criterion might as well have been chosen. */
  private static final double PLAUSIBLE = 7;

  private final PlotMeans plots;
  private final int treatments;
  private final int zones;
  private final Factor cells;
  private final Map<PlotCovariance, DenseMixedModel.Fit> fits;

  private ZoneModel(PlotMeans plots, int treatments) {
    this.plots = plots;
    this.treatments = treatments;
    zones = plots.zoneNames().size();
    cells =
        Factor.of(
            IntStream.range(0, plots.size())
                .map(k -> plots.zones()[k] * treatments + plots.treatments()[k])
                .toArray(),
            zones * treatments);
    fits = fitAll(plots, cells);
    if (fits.isEmpty()) {
      throw InputException.of(
          "check.too-few-plots", "plots", plots.size(), "treatments", treatments, "zones", zones);
    }
  }

  static Document run(TrialPoints trial, ZoneModelSettings settings, Optional<TrialZones> found) {
    List<String> levels = trial.levels();
    TrialZones zones = found.orElseThrow(() -> InputException.of("check.no-zones").about("zone"));
    return new ZoneModel(PlotMeans.of(trial, zones.ofPoints()), levels.size())
        .result(trial.layout(), levels, settings.criterion());
  }

  private Document result(
      LayoutSummary layout, List<String> levels, ZoneModelSettings.Criterion criterion) {
    ToDoubleFunction<PlotCovariance> score =
        model ->
            criterion == ZoneModelSettings.Criterion.AIC
                ? fit(model).logLik().aic()
                : fit(model).logLik().bic();
    PlotCovariance best = Collections.min(fits.keySet(), Comparator.comparingDouble(score));
    List<PlotCovariance> plausible =
        fits.keySet().stream()
            .filter(model -> score.applyAsDouble(model) < score.applyAsDouble(best) + PLAUSIBLE)
            .toList();
    List<double[]> ofTreatments = new ArrayList<>();
    List<double[]> ofZones = new ArrayList<>();
    List<double[]> interactions = new ArrayList<>();
    IntStream.range(1, treatments)
        .forEach(level -> ofTreatments.add(sum(zones, zone -> response(zone, level))));
    for (int zone = 1; zone < zones; zone++) {
      int own = zone;
      ofZones.add(sum(treatments, level -> FixedEffects.less(cell(own, level), cell(0, level))));
      for (int level = 1; level < treatments; level++) {
        interactions.add(FixedEffects.less(response(zone, level), response(0, level)));
      }
    }
    Map<String, ZoneModelSummary.Test> tests = new LinkedHashMap<>();
    tests.put("treatment", test(this::within, best, plausible, ofTreatments));
    tests.put("zone", test(this::between, best, plausible, ofZones));
    tests.put("interaction", test(this::within, best, plausible, interactions));
    Map<String, LikelihoodSummary> models = new LinkedHashMap<>();
    fits.forEach(
        (model, fit) -> models.put(model.name(), fit.logLik().summary(model.name(), null, null)));

    return Document.of(
            new ZoneModelSummary(
                layout.unit(),
                plots.points(),
                plots.size(),
                plots.blocks().count(),
                criterion,
                models,
                best.name(),
                tests,
                Stream.concat(layout.warnings().stream(), plots.warnings().stream()).toList()))
        .with(Names.ZONE_MEANS, means(within(best), levels));
  }

  private Table means(FixedEffects effects, List<String> levels) {
    List<Table> byZone = new ArrayList<>();
    for (int zone = 0; zone < zones; zone++) {
      List<double[]> own = cells.means().subList(zone * treatments, (zone + 1) * treatments);
      List<Effect> means = own.stream().map(effects::effect).toList();
      String name = plots.zoneNames().get(zone);
      byZone.add(
          new Table(treatments)
              .with("zone", Collections.nCopies(treatments, name).toArray(String[]::new))
              .with("treatment", levels.toArray(String[]::new))
              .with("mean", means.stream().mapToDouble(Effect::estimate).toArray())
              .with("se", means.stream().mapToDouble(Effect::se).toArray())
              .with("letters", LetterGroups.of(effects, own).toArray(String[]::new)));
    }
    return Table.concat(byZone);
  }

  private static Map<PlotCovariance, DenseMixedModel.Fit> fitAll(PlotMeans plots, Factor cells) {
    List<PlotCovariance> all = PlotCovariance.all();
    Map<PlotCovariance, DenseMixedModel.Fit> fits =
        new ConcurrentSkipListMap<>(Comparator.comparingInt(all::indexOf));
    Consumer<PlotCovariance> fit =
        model -> {
          DenseMixedModel.Fit simpler =
              model.spatial() == null
                  ? null
                  : fits.get(new PlotCovariance(true, null, model.byZone()));
          DenseMixedModel.fit(
                  cells.design(),
                  plots.sites().values(),
                  model.family(plots, simpler == null ? new double[1] : simpler.parameters()))
              .ifPresent(found -> fits.put(model, found));
        };
    all.subList(0, 2).forEach(fit);
    Parallel.blocks(all.size() - 2, 1, (from, to) -> fit.accept(all.get(2 + from)));
    return fits;
  }

  private DenseMixedModel.Fit fit(PlotCovariance model) {
    return requireNonNull(fits.get(model));
  }

  /** With blocks, treatments are compared within them. */
  private FixedEffects within(PlotCovariance model) {
    return model.blocks()
        ? fit(model)
            .effects()
            .on(Math.max(1, plots.size() - plots.blocks().count() - zones * (treatments - 1)))
        : fit(model).effects();
  }

  /** With blocks, zones are compared between them. */
  private FixedEffects between(PlotCovariance model) {
    return model.blocks()
        ? fit(model).effects().on(Math.max(1, plots.blocks().count() - zones))
        : fit(model).effects();
  }

  private double[] cell(int zone, int treatment) {
    return cells.means().get(zone * treatments + treatment);
  }

  private double[] response(int zone, int treatment) {
    return FixedEffects.less(cell(zone, treatment), cell(zone, 0));
  }

  private static double[] sum(int count, IntFunction<double[]> contrast) {
    return Stats.combine(
        IntStream.range(0, count).mapToObj(contrast).toArray(double[][]::new),
        Stats.tabulate(count, k -> 1));
  }

  /** The best of 14 fits flatters itself, so a finding must hold under every plausible one. */
  private static ZoneModelSummary.Test test(
      Function<PlotCovariance, FixedEffects> effects,
      PlotCovariance best,
      List<PlotCovariance> plausible,
      List<double[]> contrasts) {
    FixedEffects.WaldTest test = effects.apply(best).test(contrasts);
    return new ZoneModelSummary.Test(
        test.f(),
        contrasts.size(),
        effects.apply(best).degreesOfFreedom(),
        plausible.stream()
            .mapToDouble(model -> effects.apply(model).test(contrasts).p())
            .max()
            .orElseThrow(),
        test.p());
  }
}
