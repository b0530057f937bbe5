package org.windrow.trial.curves;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.CurvesSettings;
import org.windrow.model.result.CurvesSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.Criterion;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.RandomEffects;
import org.windrow.trial.design.TrialPoints;

/** Fits response curves that vary in space, and maps them with their uncertainty. */
final class ResponseCurves {
  private static final int RATES_COMPARED = 40;
  private static final List<String> COLUMNS =
      List.of(
          "fitted",
          "fittedSe",
          "predictionSe",
          "baseYield",
          "baseYieldSe",
          "linear",
          "quadratic",
          "maxYieldRate",
          "maxYieldRateLower",
          "maxYieldRateUpper",
          "maxYield",
          "maxYieldSe",
          "linearSe",
          "quadraticSe",
          "linearQuadraticCovariance");

  private final CurveModel model;
  private final RandomEffects.Fit fit;
  private final double[] covariance;
  private final double[] compared;
  private final double[][] comparedPowers;

  /**
   * For each pair of powers, their terms' covariance as a quadratic form: the lower triangle, with
   * the upper folded in.
   */
  private final double[][][] blocks;

  private ResponseCurves(CurveModel model, RandomEffects.Fit fit) {
    this.model = model;
    this.fit = fit;
    covariance = fit.effects().covariance();
    compared =
        Stats.tabulate(
            RATES_COMPARED + 1,
            step -> model.tried[0] + (model.tried[1] - model.tried[0]) * step / RATES_COMPARED);
    comparedPowers = Arrays.stream(compared).mapToObj(model::powers).toArray(double[][]::new);
    blocks = new double[CurveModel.POWERS][][];
    Arrays.setAll(
        blocks,
        a -> IntStream.rangeClosed(0, a).mapToObj(b -> folded(a, b)).toArray(double[][]::new));
  }

  private double[] folded(int power, int otherPower) {
    int terms = model.basis.size() + model.fixedTerms();
    int width = CurveModel.POWERS * terms;
    double[] triangle = new double[terms * (terms + 1) / 2];
    for (int k = 0; k < terms * terms; k++) {
      int row = Math.max(k / terms, k % terms);
      triangle[row * (row + 1) / 2 + Math.min(k / terms, k % terms)] +=
          covariance[model.column(power, k / terms) * width + model.column(otherPower, k % terms)];
    }
    return triangle;
  }

  static Document run(TrialPoints trial, CurvesSettings settings, Grid grid) {
    CurveModel model = new CurveModel(trial, settings);
    CurvesSettings.Fit method = requireNonNullElse(settings.fit(), CurvesSettings.Fit.REML);
    ResponseCurves curves =
        new ResponseCurves(
            model, model.fit(method == CurvesSettings.Fit.ML ? Criterion.ML : Criterion.REML));
    double[] rates = trial.rates();
    Table byPoint =
        curves.addTo(
            new Table(trial.size()).with("row", trial.rows()),
            trial.points(),
            i -> model.levelOf[i],
            i -> rates[i],
            COLUMNS);
    Points cells = grid.centres();
    List<String> mapped = COLUMNS.subList(COLUMNS.indexOf("baseYield"), COLUMNS.size());
    List<Table> byLevel = new ArrayList<>();
    for (String level : model.levels) {
      Table table = grid.table();
      if (settings.factor() != null) {
        table.with("factor", Collections.nCopies(grid.size(), level).toArray(String[]::new));
      }
      int own = model.levels.indexOf(level);
      byLevel.add(curves.addTo(table, cells, i -> own, i -> 0, mapped));
    }
    double[] residuals = FixedEffects.less(trial.yields(), byPoint.column("fitted"));
    RandomEffects.Fit fit = curves.fit;
    double freedom = curves.effectiveParameters();
    List<Fact> warnings = new ArrayList<>(trial.layout().warnings());
    if (model.errors == null && trial.layout().design() != LayoutSummary.Design.PLOTS) {
      warnings.add(Fact.of("check.independent-errors"));
    }
    // Under REML the fixed columns' scale enters the likelihood: those of the rate once, and of its
    // square twice.
    double logLik =
        fit.logLik().value()
            - (method == CurvesSettings.Fit.ML
                ? 0
                : 3 * model.fixedTerms() * Math.log(model.rateScale));
    return Document.of(
            new CurvesSummary(
                trial.size(),
                trial.layout().column(),
                trial.layout().unit(),
                trial.layout().crs(),
                grid.cellSize(),
                settings.factor(),
                method,
                model.errors == null
                    ? CurvesSettings.Errors.INDEPENDENT
                    : CurvesSettings.Errors.SPATIAL,
                IntStream.range(0, model.knots.size())
                    .mapToObj(k -> List.of(model.knots.x()[k], model.knots.y()[k]))
                    .toList(),
                model.tried[0],
                model.tried[1],
                logLik,
                Math.sqrt(fit.scale()),
                IntStream.range(0, CurveModel.POWERS)
                    .mapToObj(
                        power ->
                            Math.sqrt(fit.ratios()[power] * fit.scale())
                                / Math.pow(model.rateScale, power))
                    .toList(),
                freedom,
                Math.log(Stats.dot(residuals, residuals)) + 2 * freedom / trial.size(),
                model.errors == null ? null : model.errors.summary(),
                warnings))
        .with("curves-points.csv", byPoint)
        .with("curves.csv", Table.concat(byLevel))
        .with(Names.MEAN_CURVE, curves.meanCurve());
  }

  /** The trace of the smoother: the columns, less what the penalty takes from each. */
  private double effectiveParameters() {
    int size = fit.effects().coefficients().length;
    return size
        - IntStream.range(0, CurveModel.POWERS * model.basis.size())
            .mapToDouble(
                k ->
                    covariance[k * (size + 1)]
                        / (fit.scale() * fit.ratios()[k / model.basis.size()]))
            .sum();
  }

  private Table addTo(
      Table table,
      Points points,
      IntUnaryOperator level,
      IntToDoubleFunction rate,
      List<String> wanted) {
    Points scaled = model.basis.scaled(points);
    IntFunction<double[]> terms =
        i -> model.terms(scaled.x()[i], scaled.y()[i], level.applyAsInt(i));
    List<double[]> columns =
        CurveModel.columns(
            COLUMNS.size(), points.size(), i -> describe(terms.apply(i), rate.applyAsDouble(i)));
    wanted.forEach(name -> table.with(name, columns.get(COLUMNS.indexOf(name))));
    return table;
  }

  private double[] describe(double[] terms, double rate) {
    double[] curve = model.curve(fit.effects().coefficients(), terms);
    double[] among = covarianceOfCurve(terms);
    double best = model.bestRate(curve);
    double[] peak = model.powers(best);
    // The rates whose yield is not significantly below the highest.
    double lower = best;
    double upper = best;
    double[] loss = new double[CurveModel.POWERS];
    for (int step = 0; step <= RATES_COMPARED; step++) {
      for (int power = 0; power < loss.length; power++) {
        loss[power] = peak[power] - comparedPowers[step][power];
      }
      if (Stats.dot(loss, curve) <= Stats.NORMAL_95 * se(among, loss)) {
        lower = Math.min(lower, compared[step]);
        upper = Math.max(upper, compared[step]);
      }
    }
    double fittedSe = se(among, model.powers(rate));
    return new double[] {
      Stats.dot(curve, model.powers(rate)),
      fittedSe,
      Math.sqrt(fittedSe * fittedSe + fit.scale()),
      curve[0],
      se(among, model.powers(0)),
      curve[1] / model.rateScale,
      curve[2] / (model.rateScale * model.rateScale),
      best,
      lower,
      upper,
      Stats.dot(curve, peak),
      se(among, peak),
      se(among, new double[] {0, 1 / model.rateScale, 0}),
      se(among, new double[] {0, 0, Math.pow(model.rateScale, -2)}),
      among[CurveModel.POWERS + 2] / Math.pow(model.rateScale, 3)
    };
  }

  private double[] covarianceOfCurve(double[] terms) {
    double[] among = new double[CurveModel.POWERS * CurveModel.POWERS];
    for (int a = 0; a < CurveModel.POWERS; a++) {
      for (int b = 0; b <= a; b++) {
        among[a * CurveModel.POWERS + b] = foldedForm(blocks[a][b], terms);
        among[b * CurveModel.POWERS + a] = among[a * CurveModel.POWERS + b];
      }
    }
    return among;
  }

  /** The gain over the lowest rate, averaged over the trial's points. */
  private Table meanCurve() {
    double[] curve = model.curve(fit.effects().coefficients(), model.meanTerms);
    double[] among = covarianceOfCurve(model.meanTerms);

    IntFunction<double[]> contrast =
        step -> FixedEffects.less(comparedPowers[step], comparedPowers[0]);
    return new Table(compared.length)
        .with("rate", compared)
        .with(
            "gain", Stats.tabulate(compared.length, step -> Stats.dot(curve, contrast.apply(step))))
        .with("gainSe", Stats.tabulate(compared.length, step -> se(among, contrast.apply(step))));
  }

  private static double se(double[] among, double[] contrast) {
    return Math.sqrt(Math.max(0, quadraticForm(among, contrast)));
  }

  private static double foldedForm(double[] triangle, double[] vector) {
    double sum = 0;
    for (int k = 0; k < vector.length; k++) {
      sum += vector[k] * Cholesky.dot(triangle, k * (k + 1) / 2, vector, 0, k + 1);
    }
    return sum;
  }

  private static double quadraticForm(double[] matrix, double[] vector) {
    double sum = 0;
    for (int k = 0; k < vector.length; k++) {
      sum += vector[k] * Cholesky.dot(matrix, k * vector.length, vector, 0, vector.length);
    }
    return sum;
  }
}
