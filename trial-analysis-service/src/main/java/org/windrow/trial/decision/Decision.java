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
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.design.TrialZones;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Profits;
import org.windrow.trial.response.Response;
import org.windrow.trial.response.ResponseAnalysis;
import org.windrow.wording.Interim;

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
  private final List<BestRate> bestRates;
  private final double[] advised;
  private final Options options;
  private final int[] tried;

  /** Takes each input's layout, and the place among them of the input to decide. */
  public Decision(
      Response response, AdviceSettings settings, List<LayoutSummary> layouts, int input) {
    this.response = response;
    this.settings = settings;
    this.layouts = layouts;
    this.input = input;
    profits =
        Profits.of(response, settings)
            .orElseThrow(
                () ->
                    new InputException(
                        "prices need a layer of the kind 'yield'; remove them, or name another"
                            + " layer"));
    if (usual(input) != null && !layouts.get(input).numeric()) {
      throw new InputException(
          "usualRate needs a numeric rate; for named treatments, name the usual one as the"
              + " 'control'");
    }
    bestRates = profits.bestRates();
    List<Optional<Double>> kept = IntStream.range(0, layouts.size()).mapToObj(this::kept).toList();
    double[] held = Stats.tabulate(kept.size(), k -> kept.get(k).orElse(best()[k]));
    advised = Stats.tabulate(kept.size(), k -> kept.get(k).orElseGet(() -> bestDose(k, held)));
    options = options(input, advised);
    tried = options.tried();
  }

  private @Nullable Double usual(int k) {
    return settings.inputs().get(k).usualRate();
  }

  private Options options(int k, double[] held) {
    return new Options(response, profits, k, usual(k), held);
  }

  /** The best rates, not rounded. A named treatment has no other input to be held for. */
  private double[] best() {
    return bestRates.isEmpty()
        ? response.doses(InputLevels::baseline)
        : bestRates.stream().mapToDouble(BestRate::rate).toArray();
  }

  private double bestDose(int k, double[] held) {
    Options own = options(k, held);
    return own.dose(own.best());
  }

  /** The ends of the best rate's interval, rounded to options. */
  private double[] range(int k) {
    Options own = options(k, best());
    return new double[] {
      own.dose(Math.min(own.best(), own.at(bestRates.get(k).lower()))),
      own.dose(Math.max(own.best(), own.at(bestRates.get(k).upper())))
    };
  }

  /** What the grower does today, which stands until the evidence is against it. */
  private Optional<Double> kept(int k) {
    InputLevels levels = response.inputs().get(k);
    boolean fair = layouts.get(k).confounded() == null;
    if (!levels.numeric()) {
      return fair && response.isShown(k) ? Optional.empty() : Optional.of(levels.baseline());
    }
    return Optional.ofNullable(usual(k))
        .filter(
            usual -> {
              double[] range = range(k);
              double nearest = Math.max(levels.lowest(), Math.min(levels.highest(), usual));
              boolean tooLow = nearest < range[0] && response.isShown(k);
              return !(fair && (tooLow || nearest > range[1]));
            });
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
    LocalProfits local = new LocalProfits(options, profits, response, centres, zoneOf);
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
                .draw(local, tried, grid)
            : Arrays.stream(all).map(cell -> best).toArray();
    Effect gain = local.over(cell -> map[cell], best, all);
    boolean variable = gain.lower() > 0 && Arrays.stream(map).distinct().count() > 1;
    int chosen = options.at(advised[input]);
    Table cells = grid.table();
    addMap(cells, "best", Arrays.stream(all).map(cell -> local.best(tried, cell)).toArray(), local);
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
    IntPredicate isAsGood = option -> options.profit(options.best(), option).lower() <= 0;
    if (options.levels().numeric()) {
      double[] range = range(input);
      isAsGood = option -> range[0] <= options.dose(option) && options.dose(option) <= range[1];
    }
    return choice(chosen, options.profit(chosen), isAsGood);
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
    List<String> asGood = Arrays.stream(tried).filter(isAsGood).mapToObj(options::name).toList();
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
    List<String> warnings = new ArrayList<>(Interim.texts(layouts.get(input).warnings()));
    if (options.levels().numeric() && options.best() == tried[tried.length - 1]) {
      warnings.add("the best rate is the highest that was tried, so a higher one may pay more");
    }
    Table curve =
        new Table(tried.length)
            .with("treatment", Arrays.stream(tried).mapToObj(options::name).toArray(String[]::new));
    return Document.of(
            new DecisionSummary(
                layouts.get(input).crs(),
                cellSize,
                requireNonNull(settings.inputs().get(input).prices()),
                profits.breakEvenRatio(input),
                options.name(options.baseline()),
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
