package org.windrow.trial.decision;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.DecisionSummary.Action;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.text.Decimals;
import org.windrow.trial.design.TrialZones;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Profits;
import org.windrow.trial.response.Response;
import org.windrow.trial.response.ResponseAnalysis;

/**
 * What pays of one input: the best rate for the field, each zone and each cell, and whether to vary
 * it. Any other input is held as it is advised.
 */
public final class Decision {
  private static final String PROFIT_CURVE = "profit-curve.csv";

  private final Response response;
  private final AdviceSettings settings;
  private final List<LayoutSummary> layouts;
  private final int input;
  private final Profits profits;
  private final List<Optional<Double>> usual;
  private final List<BestRate> bestRates;
  private final double[] advised;
  private final Options options;
  private final int[] sound;

  /** Takes each input's layout, the job's results, and the place of the input to decide. */
  public Decision(
      Response response,
      AdviceSettings settings,
      List<LayoutSummary> layouts,
      Map<String, Document> results,
      int input) {
    this.response = response;
    this.settings = settings;
    this.layouts = layouts;
    this.input = input;
    profits =
        Profits.of(response, settings, layouts, results)
            .orElseThrow(() -> InputException.of("verdict.prices-need-yield").about("prices"));
    usual = usualRates(response, settings, layouts);
    bestRates = profits.bestRates();
    List<Optional<Double>> kept = IntStream.range(0, layouts.size()).mapToObj(this::kept).toList();
    double[] held = Stats.tabulate(kept.size(), k -> kept.get(k).orElse(best()[k]));
    advised = Stats.tabulate(kept.size(), k -> kept.get(k).orElseGet(() -> bestDose(k, held)));
    options = options(input, advised);
    sound = options.sound();
  }

  /**
   * Each in its trial's unit.
   *
   * @throws InputException with a question, where one would have to be guessed
   */
  public static List<Optional<Double>> usualRates(
      Response response, AdviceSettings settings, List<LayoutSummary> layouts) {
    List<Optional<Double>> rates = new ArrayList<>();
    for (int k = 0; k < layouts.size(); k++) {
      InputLevels levels = response.inputs().get(k);
      LayoutSummary layout = layouts.get(k);
      rates.add(
          Optional.ofNullable(settings.inputs().get(k).usualRate())
              .map(given -> levels.resolve(() -> usualRate(given, layout))));
    }
    return rates;
  }

  private static double usualRate(Quantity given, LayoutSummary layout) {
    if (!layout.numeric()) {
      throw InputException.of("verdict.usual-needs-rate").about("usualRate");
    }
    return layout.rate(given, "usualRate");
  }

  private Options options(int k, double[] held) {
    return new Options(response, profits, k, usual.get(k).orElse(null), held);
  }

  /** The best rates, not rounded. A named treatment has no other input to be held for. */
  private double[] best() {
    return bestRates.isEmpty()
        ? response.doses(InputLevels::baseline)
        : bestRates.stream().mapToDouble(BestRate::rate).toArray();
  }

  private double bestDose(int k, double[] held) {
    Options own = options(k, held);
    return own.dose(
        own.levels().numeric() || response.isShown(k) ? own.best() : own.bestOnMargin());
  }

  /** What the grower does today, which stands until the evidence is against it. */
  private Optional<Double> kept(int k) {
    InputLevels levels = response.inputs().get(k);
    boolean fair = response.tellsFromPlace(layouts.get(k));
    if (!levels.numeric()) {
      return fair ? Optional.empty() : Optional.of(levels.baseline());
    }
    return usual
        .get(k)
        .filter(
            rate -> {
              double nearest = Math.max(levels.lowest(), Math.min(levels.highest(), rate));
              boolean tooLow = nearest < bestRates.get(k).lower() && isShown(k);
              return !(fair
                  && (tooLow || levels.harms(rate) || nearest > bestRates.get(k).upper()));
            });
  }

  /** Whether a rate does anything for the margin. */
  private boolean isShown(int k) {
    return response.isShown(k) || profits.paysThroughATrait(k, bestRates.get(k).lower());
  }

  private Action action() {
    InputLevels levels = options.levels();
    if (!levels.numeric() || usual.get(input).isPresent()) {
      return advised[input] == usual.get(input).orElse(levels.baseline())
          ? Action.KEEP
          : Action.APPLY;
    }
    if (!response.tellsFromPlace(layouts.get(input))) {
      return Action.HINT;
    }
    return isShown(input) || bestRates.get(input).lower() == bestRates.get(input).upper()
        ? Action.APPLY
        : Action.KEEP_IF_AS_GOOD;
  }

  /** For a table of plots, which has no cells. */
  public Document ofTable() {
    return document(0, uniform(), Map.of(), FixedEffects.effect(0, 0, 1), false);
  }

  public Document ofCells(Grid grid, Optional<TrialZones> zones) {
    Points centres = grid.centres();
    String[] zoneOf =
        zones
            .map(found -> found.at().apply(centres))
            .orElseGet(() -> Collections.nCopies(grid.size(), "").toArray(String[]::new));
    LocalProfits local = new LocalProfits(options, response, centres, zoneOf);
    DecisionSummary.Choice uniform = uniform();
    Map<String, DecisionSummary.Choice> byZone = new TreeMap<>();
    Groups.byKey(grid.size(), cell -> zoneOf[cell]).members().stream()
        .filter(cells -> !zoneOf[cells[0]].isEmpty())
        .forEach(
            cells ->
                byZone.put(zoneOf[cells[0]], response.varies() ? choice(local, cells) : uniform));
    int[] all = IntStream.range(0, grid.size()).toArray();
    int best = options.best();
    AdviceSettings.Input own = settings.inputs().get(input);
    int[] map =
        response.varies()
            ? RateZones.of(own.mostRates(), own.minPatchArea(), grid.size() * grid.cellHectares())
                .draw(local, sound, grid)
            : Arrays.stream(all).map(cell -> best).toArray();
    Effect gain = local.over(cell -> map[cell], best, all);
    boolean variable = gain.lower() > 0 && Arrays.stream(map).distinct().count() > 1;
    int chosen = options.at(advised[input]);
    Table cells = grid.table();
    addMap(cells, "best", Arrays.stream(all).map(cell -> local.best(sound, cell)).toArray(), local);
    addMap(
        cells,
        "prescribed",
        variable ? map : Arrays.stream(all).map(cell -> chosen).toArray(),
        local);
    return document(grid.cellSize(), uniform, byZone, gain, variable).with(Names.PROFIT, cells);
  }

  private void addMap(Table cells, String name, int[] map, LocalProfits local) {
    String[] names =
        IntStream.range(0, options.size()).mapToObj(options::name).toArray(String[]::new);
    cells
        .with(name, Arrays.stream(map).mapToObj(option -> names[option]).toArray(String[]::new))
        .with(name + "Profit", Stats.tabulate(map.length, cell -> local.at(map[cell], cell)));
  }

  private DecisionSummary.Choice uniform() {
    int chosen = options.at(advised[input]);
    if (!options.levels().numeric()) {
      return choice(
          chosen,
          options.profit(chosen),
          option -> options.profit(options.best(), option).lower() <= 0);
    }
    BestRate best = bestRates.get(input);
    return new DecisionSummary.Choice(
        options.name(chosen),
        options.dose(chosen),
        options.profit(chosen),
        List.of(Decimals.exact(best.lower()), Decimals.exact(best.upper())));
  }

  private DecisionSummary.Choice choice(LocalProfits local, int[] cells) {
    double[] losses =
        Arrays.stream(sound).mapToDouble(option -> -local.mean(option, cells)).toArray();
    int own = sound[Stats.order(losses)[0]];
    int[] some = Arrays.stream(Stats.sample(cells.length, 2000)).map(k -> cells[k]).toArray();
    return choice(
        own,
        local.over(cell -> own, options.baseline(), cells),
        option -> local.over(cell -> own, option, some).lower() <= 0);
  }

  private DecisionSummary.Choice choice(int option, Effect profit, IntPredicate isAsGood) {
    List<String> asGood = Arrays.stream(sound).filter(isAsGood).mapToObj(options::name).toList();
    return layouts.get(input).numeric()
        ? new DecisionSummary.Choice(
            options.name(option),
            options.dose(option),
            profit,
            List.of(asGood.get(0), asGood.get(asGood.size() - 1)))
        : new DecisionSummary.Choice(options.name(option), null, profit, asGood);
  }

  private Document document(
      double cellSize,
      DecisionSummary.Choice uniform,
      Map<String, DecisionSummary.Choice> zones,
      Effect variableGain,
      boolean variable) {
    int[] tried = options.tried();
    List<Fact> warnings = new ArrayList<>(layouts.get(input).warnings());
    if (options.levels().numeric() && options.best() == tried[tried.length - 1]) {
      warnings.add(Fact.of("verdict.best-is-highest"));
    }
    Table curve =
        new Table(tried.length)
            .with("treatment", Arrays.stream(tried).mapToObj(options::name).toArray(String[]::new));
    return Document.of(
            new DecisionSummary(
                layouts.get(input).crs(),
                cellSize,
                profits.plain(input),
                profits.breakEvenRatio(input),
                options.name(options.baseline()),
                usual.get(input).orElse(null),
                variable ? Action.MAP : action(),
                uniform,
                zones,
                variableGain,
                variable
                    ? DecisionSummary.Prescription.VARIABLE
                    : DecisionSummary.Prescription.UNIFORM,
                warnings))
        .with(
            PROFIT_CURVE,
            ResponseAnalysis.withEffects(
                curve, "profit", Arrays.stream(tried).mapToObj(options::profit).toList()));
  }
}
