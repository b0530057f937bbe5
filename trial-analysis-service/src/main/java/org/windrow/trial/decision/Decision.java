package org.windrow.trial.decision;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.Prices;
import org.windrow.model.input.InputException;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.design.TrialZones;
import org.windrow.trial.response.ResponseAnalysis;

/** What pays: the best rate for the field, each zone and each cell, and whether to vary it. */
public final class Decision {
  static final String PROFIT_CURVE = "profit-curve.csv";

  private final LayoutSummary layout;
  private final EffectsSummary effects;
  private final AdviceSettings settings;
  private final Prices prices;
  private final Options options;
  private final int[] tried;
  private final List<Effect> profits;
  private final int best;
  private final List<String> warnings;

  private Decision(LayoutSummary layout, EffectsSummary effects, AdviceSettings settings) {
    requireYield(layout);
    if (settings.usualRate() != null && !layout.numeric()) {
      throw new InputException(
          "usualRate needs a numeric rate; for named treatments, name the usual one as the"
              + " 'control'");
    }
    this.layout = layout;
    this.effects = effects;
    this.settings = settings;
    prices = requireNonNull(settings.prices());
    options = new Options(effects, settings);
    tried = options.tried();
    profits =
        IntStream.range(0, options.size())
            .mapToObj(option -> options.profit(option, options.baseline(), prices))
            .toList();
    best =
        Arrays.stream(tried)
            .reduce((a, b) -> profits.get(b).estimate() > profits.get(a).estimate() ? b : a)
            .orElseThrow();
    warnings = new ArrayList<>(layout.warnings());
  }

  /** For a table of plots, which has no cells. */
  public static Document ofTable(
      LayoutSummary layout, EffectsSummary effects, AdviceSettings settings) {
    Decision decision = new Decision(layout, effects, settings);
    return decision.document(0, decision.uniform(), Map.of(), FixedEffects.effect(0, 0, 1), false);
  }

  public static Document ofCells(
      LayoutSummary layout,
      EffectsSummary effects,
      AdviceSettings settings,
      Grid grid,
      Optional<TrialZones> zones) {
    return new Decision(layout, effects, settings).onCells(grid, zones);
  }

  private Document onCells(Grid grid, Optional<TrialZones> zones) {
    Points centres = grid.centres();
    String[] zoneOf =
        zones
            .map(found -> found.at().apply(centres))
            .orElseGet(() -> Collections.nCopies(grid.size(), "").toArray(String[]::new));

    LocalProfits local = new LocalProfits(options, prices, effects, centres, zoneOf);
    DecisionSummary.Choice uniform = uniform();
    Map<String, DecisionSummary.Choice> byZone = new TreeMap<>();
    Groups.byKey(grid.size(), cell -> zoneOf[cell]).members().stream()
        .filter(cells -> !zoneOf[cells[0]].isEmpty())
        .forEach(
            cells ->
                byZone.put(zoneOf[cells[0]], effects.varies() ? choice(local, cells) : uniform));

    int[] all = IntStream.range(0, grid.size()).toArray();
    int[] map =
        effects.varies()
            ? RateZones.of(
                    settings.mostRates(),
                    settings.minPatchArea(),
                    grid.size() * grid.cellHectares())
                .draw(local, tried, grid)
            : Arrays.stream(all).map(cell -> best).toArray();
    Effect gain = local.over(cell -> map[cell], best, all);
    boolean variable = gain.lower() > 0 && Arrays.stream(map).distinct().count() > 1;
    int advised = options.names().indexOf(uniform.treatment());
    Table cells = grid.table();
    addMap(cells, "best", Arrays.stream(all).map(cell -> local.best(tried, cell)).toArray(), local);
    addMap(
        cells,
        "prescribed",
        variable ? map : Arrays.stream(all).map(cell -> advised).toArray(),
        local);
    return document(grid.cellSize(), uniform, byZone, gain, variable).with(Names.PROFIT, cells);
  }

  private void addMap(Table cells, String name, int[] map, LocalProfits local) {
    cells
        .with(name, Arrays.stream(map).mapToObj(options.names()::get).toArray(String[]::new))
        .with(name + "Profit", Stats.tabulate(map.length, cell -> local.at(map[cell], cell)));
  }

  /** What the grower does today stands until the evidence is against it. */
  private DecisionSummary.Choice uniform() {
    boolean shown = options.gains().p() < Options.LEVEL;
    boolean fair = layout.confounded() == null;
    Optional<BestRate> bestRate =
        options.curves().map(curves -> curves.bestRate(prices.ofInput() / prices.grain().value()));
    if (bestRate.isEmpty()) {
      int chosen = shown && fair ? best : options.baseline();
      return choice(
          chosen, profits.get(chosen), option -> options.profit(best, option, prices).lower() <= 0);
    }
    int least = Math.min(best, options.at(bestRate.get().lower()));
    int most = Math.max(best, options.at(bestRate.get().upper()));
    int chosen = best;
    if (settings.usualRate() != null) {
      int usual = options.at(settings.usualRate());
      int nearest = Math.max(tried[0], Math.min(tried[tried.length - 1], usual));
      boolean tooLow = nearest < least && shown;
      chosen = fair && (tooLow || nearest > most) ? best : usual;
    }
    if (best == tried[tried.length - 1]) {
      warnings.add("the best rate is the highest that was tried, so a higher one may pay more");
    }
    return choice(chosen, profits.get(chosen), option -> option == least || option == most);
  }

  private DecisionSummary.Choice choice(LocalProfits local, int[] cells) {
    double[] losses =
        Arrays.stream(tried).mapToDouble(option -> -local.mean(option, cells)).toArray();
    int own = tried[Stats.order(losses)[0]];
    int[] some = Arrays.stream(Stats.sample(cells.length, 2000)).map(k -> cells[k]).toArray();
    return choice(
        own,
        local.over(cell -> own, options.baseline(), cells),
        option -> local.over(cell -> own, option, some).lower() <= 0);
  }

  private DecisionSummary.Choice choice(int option, Effect profit, IntPredicate isAsGood) {
    List<String> asGood =
        Arrays.stream(tried).filter(isAsGood).mapToObj(options.names()::get).toList();
    return layout.numeric()
        ? new DecisionSummary.Choice(
            options.names().get(option),
            options.rate(option),
            profit,
            List.of(asGood.get(0), asGood.get(asGood.size() - 1)))
        : new DecisionSummary.Choice(options.names().get(option), null, profit, asGood);
  }

  private Document document(
      double cellSize,
      DecisionSummary.Choice uniform,
      Map<String, DecisionSummary.Choice> zones,
      Effect variableGain,
      boolean variable) {

    return Document.of(
            new DecisionSummary(
                layout.crs(),
                cellSize,
                prices,
                1000 * prices.ofInput() / prices.grain().value(),
                options.names().get(options.baseline()),
                uniform,
                zones,
                variableGain,
                variable
                    ? DecisionSummary.Prescription.VARIABLE
                    : DecisionSummary.Prescription.UNIFORM,
                warnings))
        .with(
            PROFIT_CURVE,
            profitCurve(
                Arrays.stream(tried).mapToObj(options.names()::get).toList(),
                Arrays.stream(tried).mapToObj(profits::get).toList()));
  }

  static Table profitCurve(List<String> treatments, List<Effect> profits) {
    return ResponseAnalysis.withEffects(
        new Table(treatments.size()).with("treatment", treatments.toArray(String[]::new)),
        "profit",
        profits);
  }

  public static void requireYield(LayoutSummary layout) {
    if (!layout.unit().equals(LayerKind.YIELD.unit())) {
      throw new InputException(
          "prices need a layer of the kind 'yield'; remove them, or name another layer");
    }
  }
}
