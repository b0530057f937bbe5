package org.windrow.trial.planning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.Prices;
import org.windrow.model.input.Conversions;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.PlanSummary;
import org.windrow.model.result.PlotsSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.design.PastLayer;
import org.windrow.trial.effects.DesignPrecision;

/**
 * What a plan's trial will show and cost, from the field's past harvests or else from a typical
 * field.
 */
public final class Forecast {
  private static final int PLACEBOS = 300;

  /** Each costs a fit of the errors, and older ones add little. */
  private static final int MOST_SEASONS = 3;

  private final PlanDescription plan;
  private final PlotsSummary plots;
  private final SiteChanges changes;
  private final PlotGrid grid;
  private final List<TrialRates> inputs;
  private final List<double[]> rates;
  private final List<Fact> warnings;

  /** By season, the precision of each input as a share of the yield. */
  private final Map<String, List<DesignPrecision.Precision>> seasons = new LinkedHashMap<>();

  private final Map<String, Double> yields = new LinkedHashMap<>();

  private Forecast(PlanDescription plan, Document stored, SiteChanges changes) {
    this.plan = plan;
    this.changes = changes;
    plots = stored.summary(PlotsSummary.class);
    grid = PlotFiles.grid(stored);
    inputs = plan.inputs().stream().map(input -> TrialRates.of(input, drawn(input.id()))).toList();
    rates = inputs.stream().map(input -> PlotFiles.rates(stored, input.id())).toList();
    warnings = new ArrayList<>(changes.warnings());
    warnings.addAll(plots.warnings());
    for (TrialRates input : inputs) {
      if (drawn(input.id()).unitAssumed()) {
        warnings.add(
            Fact.of("plan.unit-named-later", "input", input.id(), "unit", input.unit().label()));
      }
      PlotsSummary.Input drawn = drawn(input.id());
      if (!Stream.concat(drawn.rates().stream(), Stream.of(drawn.usualRate()))
          .allMatch(rate -> PrescriptionSummary.fitsTaskData(rate, input.unit()))) {
        warnings.add(Fact.of("prescription.no-task-data", "unit", input.unit()));
      }
    }
  }

  private PlotsSummary.Input drawn(String input) {
    return requireNonNull(plots.inputs().get(input));
  }

  /** Takes the job's inputs by name. */
  public static Document of(Task.ForecastTrial task, Map<String, Document> documents) {
    Forecast forecast =
        new Forecast(
            task.plan(),
            requireNonNull(documents.get(Names.plots(task.plan().id()))),
            SiteChanges.of(task.plan().id(), documents));
    return Document.of(forecast.on(History.of(task, documents, Crs.named(forecast.plots.crs()))));
  }

  private PlanSummary on(History harvests) {
    List<PastLayer> history = harvests.layers();
    Function<Points, int[]> finder = grid.finder();
    Function<Points, IntPredicate> inPlots =
        points -> {
          int[] found = finder.apply(points);
          return i -> found[i] >= 0;
        };
    String crop =
        plan.crop() != null
            ? plan.crop()
            : history.stream()
                .map(PastLayer::crop)
                .filter(Objects::nonNull)
                .reduce((earlier, later) -> later)
                .orElse(null);
    List<PastLayer> alike = history.stream().filter(layer -> isOf(crop, layer)).toList();
    Season.of(
            DesignPrecision.Use.FORECAST,
            alike.isEmpty() ? history : alike,
            MOST_SEASONS,
            harvests::besides,
            grid.line(),
            inPlots)
        .forEach(this::add);
    if (seasons.isEmpty()) {
      if (!history.isEmpty()) {
        warnings.add(Fact.of("plan.thin-history"));
      }
      add(typical(inPlots));
    } else if (alike.isEmpty() && plan.expectedYield() == null) {
      warnings.add(Fact.of("plan.other-crop", "crop", crop));
    }
    if (seasons.isEmpty()) {
      throw InputException.of("plan.too-few-plots");
    }
    return summary(
        plan.expectedYield() != null
            ? Conversions.in(Unit.T_PER_HA, plan.expectedYield(), crop, "expectedYield")
            : Stats.mean(Stats.unboxed(List.copyOf(yields.values()))),
        crop);
  }

  private static boolean isOf(@Nullable String crop, PastLayer layer) {
    return crop == null
        || layer.crop() == null
        || crop.equalsIgnoreCase(layer.crop())
        || (Crop.named(crop).isPresent() && Crop.named(crop).equals(Crop.named(layer.crop())));
  }

  private Season typical(Function<Points, IntPredicate> inPlots) {
    double header = grid.width() / Math.round(grid.width() / plots.harvesterWidth());
    double across = grid.edge() + header / 2;
    Envelope box = new Envelope();
    IntStream.range(0, grid.size())
        .forEach(plot -> box.expandToInclude(grid.shape(plot).getEnvelopeInternal()));
    box.translate(-across, 0);
    return Season.typical(
        DesignPrecision.Use.FORECAST, grid.line().movedAcross(across), header, box, inPlots);
  }

  private void add(Season season) {
    season
        .of(grid, inputs, rates, PLACEBOS)
        .ifPresent(
            found -> {
              seasons.put(season.id(), found);
              yields.put(season.id(), season.meanYield());
            });
  }

  private PlanSummary summary(double meanYield, @Nullable String crop) {
    Map<String, PlanSummary.Input> each = new LinkedHashMap<>();
    IntStream.range(0, inputs.size())
        .forEach(k -> each.put(inputs.get(k).id(), input(k, meanYield)));
    double tonnes =
        meanYield
            * grid.width()
            / 10_000
            * IntStream.range(0, grid.size()).mapToDouble(this::metresLost).sum();
    List<String> history =
        seasons.keySet().stream().filter(id -> !id.equals(Season.TYPICAL)).toList();
    Prices prices = plan.prices();
    Quantity cost = prices == null ? null : prices.money(tonnes * prices.perTonne(crop), Unit.NONE);
    return new PlanSummary(
        plots.layout(),
        plots.plots(),
        plots.plotWidth(),
        plots.plotLength(),
        history,
        meanYield,
        crop,
        each,
        tonnes,
        cost == null ? null : cost.value(),
        each.values().stream().anyMatch(PlanSummary.Input::worthRunning),
        plots.layouts(),
        changes.boundary() ? true : null,
        changes.abLine() ? true : null,
        new PlanFacts(plots, each, crop).of(history, meanYield, tonnes, cost),
        null,
        warnings);
  }

  /** The length of a plot, times the share of its yield's worth that its rates lose. */
  private double metresLost(int plot) {
    return grid.plots().get(plot).length()
        * IntStream.range(0, inputs.size())
            .mapToDouble(k -> inputs.get(k).lossAt(rates.get(k)[plot]))
            .sum();
  }

  private PlanSummary.Input input(int k, double meanYield) {
    TrialRates input = inputs.get(k);
    Map<String, Double> bySeason = new LinkedHashMap<>();
    seasons.forEach(
        (id, found) -> bySeason.put(id, found.get(k).ofGain() * requireNonNull(yields.get(id))));
    bySeason.remove(Season.TYPICAL);
    ToDoubleFunction<ToDoubleFunction<DesignPrecision.Precision>> overSeasons =
        share ->
            meanYield
                * Math.sqrt(
                    seasons.values().stream()
                        .mapToDouble(found -> Math.pow(share.applyAsDouble(found.get(k)), 2))
                        .average()
                        .orElseThrow());
    double detectable = overSeasons.applyAsDouble(DesignPrecision.Precision::detectable);
    double plausible = meanYield * input.plausibleGain();
    return new PlanSummary.Input(
        Stats.boxed(input.rates()),
        input.unit(),
        input.usual(),
        overSeasons.applyAsDouble(DesignPrecision.Precision::ofGain),
        overSeasons.applyAsDouble(DesignPrecision.Precision::reported),
        detectable,
        plausible,
        detectable <= plausible,
        bySeason);
  }
}
