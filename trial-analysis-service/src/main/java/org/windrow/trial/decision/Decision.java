package org.windrow.trial.decision;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.InputException;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.Prices;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.plan.Names;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.CrossProducts;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.RandomEffects;
import org.windrow.spatial.mixed.SpatialMixedModel;
import org.windrow.spatial.mixed.Vecchia;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.design.TrialZones;
import org.windrow.trial.lmm.VaryingResponse;

/** What pays: the best rate for the field, each zone and each cell, and whether to vary it. */
public final class Decision {
  private static final double TILE_IN_SPACINGS = 5;
  private static final double TILE_IN_STRIPS = 2.5;

  private final TrialPoints trial;
  private final Options options;
  private final VaryingResponse model;
  private final double[][] bumps;
  private final int[] allCells;
  private final CrossProducts chosenOn;
  private final CrossProducts judgedOn;
  private final RandomEffects.Fit fit;
  private final int freedom;

  private Decision(TrialPoints trial, TreatmentTerms terms, Prices prices, Grid grid) {
    this.trial = trial;
    options = Options.of(trial, terms, prices);
    model = new VaryingResponse(trial, terms);
    bumps = model.bumps(grid.centres());
    allCells = IntStream.range(0, grid.size()).toArray();
    // The second half's likelihood is conditional on the first, so it holds only what is new in it.
    IntPredicate first = checkerboard(trial);
    int half = (int) IntStream.range(0, trial.size()).filter(first).count();
    Vecchia vecchia = new Vecchia(trial.points(), first);
    Covariance errors =
        new SpatialMixedModel(trial.points(), vecchia)
            .roughCovariance(
                VaryingResponse.fixed(trial, terms), trial.yields(), VariogramSettings.DEFAULT);
    chosenOn = model.products(vecchia, errors, 0, half);
    judgedOn = model.products(vecchia, errors, half, trial.size());
    fit = model.fit(chosenOn.plus(judgedOn));
    freedom = fit.effects().degreesOfFreedom();
  }

  private static IntPredicate checkerboard(TrialPoints trial) {
    LayoutSummary layout = trial.layout();
    Points points = trial.points();
    double side =
        Math.max(
            0.1,
            layout.design() == LayoutSummary.Design.PLOTS
                ? 1.5 * layout.spacing()
                : Math.min(
                    points.diameter() / 8,
                    Math.max(
                        TILE_IN_SPACINGS * layout.spacing(),
                        TILE_IN_STRIPS * requireNonNullElse(layout.stripWidth(), 0.0))));
    return i ->
        Math.floorMod(
                (long) Math.floor(points.x()[i] / side) + (long) Math.floor(points.y()[i] / side),
                2)
            == 0;
  }

  public static Document run(
      TrialPoints trial, Prices prices, Grid grid, Optional<TrialZones> zones) {
    if (!trial.layout().unit().equals(LayerKind.YIELD.unit())) {
      throw new InputException(
          "prices need a layer of the kind 'yield'; remove them, or name another layer");
    }
    TreatmentTerms terms =
        trial.layout().numeric()
            ? TreatmentTerms.ofRate(trial, trial.layout().treatments().size() != 2)
            : TreatmentTerms.ofLevels(trial);
    return new Decision(trial, terms, prices, grid).decide(terms, prices, grid, zones);
  }

  private Document decide(
      TreatmentTerms terms, Prices prices, Grid grid, Optional<TrialZones> zones) {
    double[][] responses = model.responses(fit, bumps);
    DecisionSummary.Choice uniform = choice(responses, allCells);
    Map<String, DecisionSummary.Choice> byZone = new TreeMap<>();
    zones
        .map(found -> found.at().apply(grid.centres()))
        .ifPresent(
            zoneOf ->
                Groups.byKey(grid.size(), cell -> zoneOf[cell]).members().stream()
                    .filter(cells -> !zoneOf[cells[0]].isEmpty())
                    .forEach(cells -> byZone.put(zoneOf[cells[0]], choice(responses, cells))));
    List<String> warnings = new ArrayList<>(trial.layout().warnings());
    Effect gain = variableGain(warnings);
    boolean variable = gain.lower() > 0 && trial.layout().confounded() == null;
    int[] best = Arrays.stream(responses).mapToInt(options::best).toArray();
    int[] prescribed =
        variable
            ? best
            : Arrays.stream(allCells)
                .map(cell -> options.names().indexOf(uniform.treatment()))
                .toArray();
    if (options.numeric() && uniform.treatment().equals(options.names().get(options.size() - 1))) {
      warnings.add("the best rate is the highest that was tried, so a higher one may pay more");
    }

    Table cells = grid.table();
    Stream.of(Map.entry("best", best), Map.entry("prescribed", prescribed))
        .forEach(
            map ->
                cells
                    .with(
                        map.getKey(),
                        Arrays.stream(map.getValue())
                            .mapToObj(options.names()::get)
                            .toArray(String[]::new))
                    .with(
                        map.getKey() + "Profit",
                        Stats.tabulate(
                            grid.size(),
                            cell -> options.profit(map.getValue()[cell], responses[cell]))));
    Crs crs = Crs.named(trial.layout().crs());
    return Document.of(
            new DecisionSummary(
                crs.name(),
                grid.cellSize(),
                prices,
                1000 * prices.input() / prices.grain(),
                terms.baseline(),
                uniform,
                byZone,
                gain,
                variable
                    ? DecisionSummary.Prescription.VARIABLE
                    : DecisionSummary.Prescription.UNIFORM,
                warnings))
        .with(Names.PROFIT, cells)
        .with("profit-curve.csv", curve());
  }

  private DecisionSummary.Choice choice(double[][] responses, int[] cells) {
    int best = options.best(mean(responses, cells));
    double[] contrast = gain(best, cells);
    List<String> asGood =
        IntStream.range(0, options.size())
            .filter(
                other ->
                    options
                            .profit(
                                fit.effects().difference(contrast, gain(other, cells)),
                                options.costs()[best] - options.costs()[other],
                                freedom)
                            .lower()
                        <= 0)
            .mapToObj(options.names()::get)
            .toList();
    return new DecisionSummary.Choice(
        options.names().get(best),
        options.rate(best),
        profit(best, cells),
        options.numeric() ? List.of(asGood.get(0), asGood.get(asGood.size() - 1)) : asGood);
  }

  private Effect profit(int option, int[] cells) {
    return options.profit(
        fit.effects().effect(gain(option, cells)), options.costs()[option], freedom);
  }

  /** The contrast for an option's mean gain in yield over some cells. */
  private double[] gain(int option, int[] cells) {
    return model.gain(
        options.names().get(option),
        Arrays.stream(bumps)
            .mapToDouble(
                bump -> Arrays.stream(cells).mapToDouble(cell -> bump[cell]).sum() / cells.length)
            .toArray());
  }

  private static double[] mean(double[][] responses, int[] cells) {
    return Stats.tabulate(
        responses[0].length,
        term ->
            Arrays.stream(cells).mapToDouble(cell -> responses[cell][term]).sum() / cells.length);
  }

  /**
   * Chooses every cell's rate and the uniform one on half the field, and prices the difference on
   * the other half.
   */
  private Effect variableGain(List<String> warnings) {
    Effect none = FixedEffects.effect(0, 0, freedom);
    try {
      RandomEffects.Fit trained = model.fit(chosenOn);
      double[][] responses = model.responses(trained, bumps);
      int uniform = options.best(mean(responses, allCells));
      int[] best = Arrays.stream(responses).mapToInt(options::best).toArray();
      List<int[]> changed =
          new Groups(best, options.size())
              .members().stream()
                  .filter(cells -> cells.length > 0 && best[cells[0]] != uniform)
                  .toList();
      if (changed.isEmpty()) {
        return none;
      }
      double[] shares =
          changed.stream().mapToDouble(cells -> (double) cells.length / best.length).toArray();
      double[] contrast =
          Stats.combine(
              changed.stream()
                  .map(
                      cells -> FixedEffects.less(gain(best[cells[0]], cells), gain(uniform, cells)))
                  .toArray(double[][]::new),
              shares);
      return options.profit(
          model.onOtherData(contrast, trained, judgedOn),
          Stats.dot(
              shares,
              changed.stream()
                  .mapToDouble(cells -> options.costs()[best[cells[0]]] - options.costs()[uniform])
                  .toArray()),
          freedom);
    } catch (InputException halfIsTooFew) {
      warnings.add(
          "half the trial does not hold every treatment, so variable rates could not be judged");
      return none;
    }
  }

  private Table curve() {
    List<Effect> profits =
        IntStream.range(0, options.size()).mapToObj(option -> profit(option, allCells)).toList();
    return new Table(options.size())
        .with("treatment", options.names().toArray(String[]::new))
        .with("profit", profits.stream().mapToDouble(Effect::estimate).toArray())
        .with("lower", profits.stream().mapToDouble(Effect::lower).toArray())
        .with("upper", profits.stream().mapToDouble(Effect::upper).toArray());
  }
}
