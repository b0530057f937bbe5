package org.windrow.trial.planning;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PlanDescription.Layout;
import org.windrow.model.field.PlanLayers;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.job.DrawingContext;
import org.windrow.model.result.PlotsSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.trial.design.PastLayer;
import org.windrow.trial.effects.DesignPrecision;
import org.windrow.trial.response.Gains;

/**
 * Lays a trial out in a few ways, tries each on the field's last harvest, and keeps the one that
 * would show most.
 */
public final class Planner {
  private static final double[] USUAL_LENGTHS = {PlotGrid.SHORTEST_METRES, 90, 135};
  private static final int LEAST_REPLICATES = 2;

  /** The surface of two inputs has six coefficients. */
  private static final int LEAST_PLOTS_FOR_TWO = 10;

  private static final int PLACEBOS = 90;
  private static final double MOST_CORRELATION = 0.2;

  private record Tried(Design design, double detectableShare) {
    PlotsSummary.Candidate candidate(Design drawn) {
      PlotGrid grid = design.grid();
      return new PlotsSummary.Candidate(
          design.layout(),
          grid.width(),
          grid.medianLength(),
          grid.size(),
          detectableShare,
          design.equals(drawn));
    }
  }

  private final PlanDescription plan;
  private final List<Fact> warnings = new ArrayList<>();
  private final Layout layout;
  private final List<TrialRates> inputs;
  private final Site site;
  private final int seed;

  private Planner(PlanDescription plan, PlanLayers layers, Map<String, Document> documents) {
    this.plan = plan;
    layout = requireNonNullElse(plan.layout(), Layout.CHECKERBOARD);
    inputs = plan.inputs().stream().map(TrialRates::of).toList();
    site = Site.of(plan, layers, documents, warnings);
    seed = requireNonNullElse(plan.seed(), 1);
  }

  /** Takes the job's inputs by name. */
  public static Document draw(
      PlanDescription plan, DrawingContext context, Map<String, Document> documents) {
    return new Planner(plan, context.layers(), documents).draw(context);
  }

  private Document draw(DrawingContext context) {
    List<Design> designs = designs();
    List<Tried> tried =
        Season.of(
                DesignPrecision.Use.RANKING,
                site.history(),
                1,
                layer -> List.of(),
                site.line(),
                site.withinHeadland())
            .stream()
            .findFirst()
            .flatMap(latest -> compare(designs, latest))
            .or(() -> compare(designs, typicalSeason(designs.get(0).grid())))
            .orElseThrow(() -> tooSmall(0));
    Design best =
        tried.stream()
            .filter(each -> each.design().layout() == layout)
            .min(Comparator.comparingDouble(Tried::detectableShare))
            .orElseThrow()
            .design();
    warn(best);
    PlotGrid grid = best.grid();
    Map<String, PlotsSummary.Input> each = new LinkedHashMap<>();
    IntStream.range(0, inputs.size()).forEach(k -> each.put(inputs.get(k).id(), input(best, k)));
    return PlotFiles.of(
        new PlotsSummary(
            site.crs().name(),
            layout,
            grid.size(),
            (grid.size() - 1) / inputs.get(0).rates().length + 1,
            grid.width(),
            grid.medianLength(),
            site.widths().harvester(),
            site.headland(),
            site.line().direction(),
            site.directionFrom(),
            site.outline().getArea() / 10_000,
            grid.hectares(),
            seed,
            each,
            tried.stream().map(one -> one.candidate(best)).toList(),
            site.history().stream().map(PastLayer::id).toList(),
            site.soil().stream().map(PastLayer::id).toList(),
            context.hasTrial(),
            context.hasHarvest() ? true : null,
            context.number() > 1 ? context.number() : null,
            warnings),
        site,
        best);
  }

  private int leastPlots() {
    return Math.max(
        inputs.size() > 1 ? LEAST_PLOTS_FOR_TWO : 0,
        LEAST_REPLICATES
            * inputs.stream().mapToInt(input -> input.rates().length).max().orElseThrow());
  }

  /** Those of both layouts that fit. At least one is of the plan's own. */
  private List<Design> designs() {
    List<Map.Entry<Layout, PlotGrid>> grids =
        site.inner().isEmpty()
            ? List.of()
            : Arrays.stream(site.widths().plotWidths()).boxed().flatMap(this::grids).toList();
    int most =
        grids.stream()
            .filter(grid -> grid.getKey() == layout)
            .mapToInt(grid -> grid.getValue().size())
            .max()
            .orElse(0);
    if (most < leastPlots()) {
      throw tooSmall(most);
    }
    List<Map.Entry<Layout, PlotGrid>> fitting =
        grids.stream()
            .filter(
                grid ->
                    grid.getValue().size() >= leastPlots()
                        && grid.getValue().size() <= Limits.PLOTS_PER_PLAN)
            .toList();
    if (fitting.stream().noneMatch(grid -> grid.getKey() == layout)) {
      throw InputException.of("plan.too-many-plots", "plots", most, "most", Limits.PLOTS_PER_PLAN)
          .about("plotLength");
    }
    List<PastLayer> layers = Stream.concat(site.history().stream(), site.soil().stream()).toList();
    List<Design> designs =
        Parallel.list(
                fitting.size(),
                k ->
                    Design.deal(
                        fitting.get(k).getKey(), fitting.get(k).getValue(), inputs, layers, seed))
            .stream()
            .flatMap(Optional::stream)
            .toList();
    if (designs.stream().noneMatch(design -> design.layout() == layout)) {
      throw InputException.of("plan.jumps").about("inputs");
    }
    return designs;
  }

  /** For each layout and length, the place of the columns that gives the plots most ground. */
  private Stream<Map.Entry<Layout, PlotGrid>> grids(double width) {
    double[] edges = site.edges(width);
    List<List<PlotGrid.Plot>> stretches =
        Parallel.list(edges.length, k -> PlotGrid.stretches(site.inner(), edges[k], width));
    Function<IntFunction<PlotGrid>, PlotGrid> largest =
        grid ->
            IntStream.range(0, edges.length)
                .mapToObj(grid)
                .max(Comparator.comparingLong(each -> Math.round(1000 * each.hectares())))
                .orElseThrow();
    AbLine line = site.line();
    Stream.Builder<Map.Entry<Layout, PlotGrid>> grids = Stream.builder();
    for (double length :
        plan.plotLength() == null
            ? USUAL_LENGTHS
            : new double[] {plan.plotLength().in(Unit.METRE)}) {
      PlotGrid grid =
          largest.apply(
              k -> PlotGrid.ofCheckerboard(line, edges[k], width, stretches.get(k), length));
      grids.add(Map.entry(Layout.CHECKERBOARD, grid));
    }
    PlotGrid strips =
        largest.apply(k -> PlotGrid.ofStrips(line, edges[k], width, stretches.get(k)));
    return grids.add(Map.entry(Layout.STRIPS, strips)).build();
  }

  private InputException tooSmall(int plots) {
    return InputException.of(
        "plan.too-small",
        "area",
        Quantity.hectares(site.outline().getArea() / 10_000),
        "headland",
        Quantity.metres(site.headland()),
        "plots",
        plots,
        "width",
        Quantity.metres(site.widths().plotWidths()[0]),
        "least",
        leastPlots(),
        "layout",
        layout,
        "length",
        plan.plotLength());
  }

  private Season typicalSeason(PlotGrid grid) {
    double header = site.widths().spacing(site.widths().harvester());
    AbLine pass = site.line().movedAcross(grid.edge() + header / 2);
    return Season.typical(
        DesignPrecision.Use.RANKING,
        pass,
        header,
        pass.toFrame(site.line().toGround(site.inner())).getEnvelopeInternal(),
        site.withinHeadland());
  }

  /** Empty if the season says nothing of any design of the plan's own layout. */
  private Optional<List<Tried>> compare(List<Design> designs, Season season) {
    List<Tried> tried =
        Parallel.list(designs.size(), d -> tryOut(designs.get(d), season)).stream()
            .flatMap(Optional::stream)
            .toList();
    return Optional.of(tried)
        .filter(found -> found.stream().anyMatch(each -> each.design().layout() == layout));
  }

  private Optional<Tried> tryOut(Design design, Season season) {
    ToDoubleFunction<DesignPrecision.Precision> detectable =
        input -> Gains.detectable(input.ofGain(), input.freedom());
    return season
        .of(design.grid(), inputs, design.rates(), PLACEBOS)
        .map(
            found -> new Tried(design, found.stream().mapToDouble(detectable).max().orElseThrow()));
  }

  private PlotsSummary.Input input(Design design, int k) {
    TrialRates input = inputs.get(k);
    double[] rates = design.rates().get(k);
    PlotGrid grid = design.grid();
    Map<String, Double> correlations = new LinkedHashMap<>();
    design
        .covariates()
        .forEach((layer, values) -> correlations.put(layer, design.correlation(k, values)));
    double[] hectares =
        grid.plots().stream().mapToDouble(plot -> plot.length() * grid.width() / 10_000).toArray();
    double extra =
        IntStream.range(0, rates.length)
            .mapToDouble(plot -> input.unit().total(rates[plot] - input.usual(), hectares[plot]))
            .sum();
    return new PlotsSummary.Input(
        Stats.boxed(input.rates()),
        input.unit(),
        false,
        input.usual(),
        site.widths().applicators().get(k),
        input.mostJump(),
        Arrays.stream(input.rates())
            .mapToObj(rate -> (int) Arrays.stream(rates).filter(own -> own == rate).count())
            .toList(),
        correlations,
        inputs.size() == 1
            ? null
            : design.correlation(k, Stats.standardised(design.rates().get(1 - k))),
        input.unit().total(input.usual(), site.outline().getArea() / 10_000) + extra);
  }

  private void warn(Design design) {
    for (PlanDescription.Input input : plan.inputs()) {

      if (input.usualRate() == null) {
        warnings.add(Fact.of("plan.middle-rate", "input", input.id()));
      }
    }
    if (plan.plotLength() != null && layout == Layout.STRIPS) {
      warnings.add(Fact.of("plan.length-unused"));
    } else if (design.grid().medianLength() < PlotGrid.SHORTEST_METRES) {
      warnings.add(
          Fact.of("plan.short-plots", "length", Quantity.metres(PlotGrid.SHORTEST_METRES)));
    }
    if (!design.inBlocks()) {
      warnings.add(Fact.of("plan.no-blocks"));
    }
    if (inputs.size() > 1
        && Math.abs(design.correlation(0, Stats.standardised(design.rates().get(1))))
            > MOST_CORRELATION) {
      warnings.add(Fact.of("plan.inputs-entangled"));
    }
  }
}
