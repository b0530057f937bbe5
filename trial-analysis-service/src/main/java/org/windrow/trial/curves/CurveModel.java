package org.windrow.trial.curves;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CurvesSettings;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.SpaceFilling;
import org.windrow.spatial.mixed.Criterion;
import org.windrow.spatial.mixed.CrossProducts;
import org.windrow.spatial.mixed.RandomEffects;
import org.windrow.spatial.mixed.SpatialMixedModel;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;

/**
 * Holan's model: yield is quadratic in the rate, and each of the three coefficients is a plane, a
 * spline and a shift for each level of a second factor.
 *
 * <p>Rates are divided by the highest, which keeps the equations well scaled. The columns are the
 * three splines, then the fixed terms of each power, then the yield less its mean.
 */
final class CurveModel {
  static final int POWERS = 3;
  private static final int MOST_FACTOR_LEVELS = 10;
  private static final int KNOTS_UNDER_SPATIAL_ERRORS = 25;

  final Points knots;
  final ThinPlateBasis basis;
  final List<String> levels;
  final int[] levelOf;
  final double rateScale;
  final double meanYield;
  final double[] tried;

  /** The average of {@link #terms} over the points. */
  final double[] meanTerms;

  final CrossProducts products;
  final @Nullable Covariance errors;

  CurveModel(TrialPoints trial, CurvesSettings settings) {
    TreatmentTerms terms = TreatmentTerms.ofRate(trial, true);
    Points points = trial.points();
    // Holan's errors are independent, which suits plots. On a harvest they are not.
    boolean spatial =
        settings.errors() == null
            ? trial.layout().design() != LayoutSummary.Design.PLOTS && settings.knots() == null
            : settings.errors() == CurvesSettings.Errors.SPATIAL;
    knots = knots(points, settings, spatial);
    basis = new ThinPlateBasis(points, knots);
    String[] factor = trial.table().textsOrEmpty("factor");
    levels = Arrays.stream(factor).distinct().sorted().toList();
    if (levels.size() > MOST_FACTOR_LEVELS) {
      throw InputException.of(
              "check.factor-levels", "levels", levels.size(), "most", MOST_FACTOR_LEVELS)
          .about("curves", "factor");
    }
    levelOf = Arrays.stream(factor).mapToInt(levels::indexOf).toArray();
    tried = TreatmentTerms.rateRange(trial);
    rateScale = Math.max(Math.abs(tried[0]), Math.abs(tried[1]));
    meanYield = Stats.mean(trial.yields());
    if (trial.size() < POWERS * fixedTerms() + 8) {
      throw InputException.of(
          "check.curves-size", "least", POWERS * fixedTerms() + 8, "points", trial.size());
    }
    Points scaled = basis.scaled(points);
    double[] rates = terms.columns().get(0);
    double[] yields = Stats.centred(trial.yields());
    IntFunction<double[]> row =
        i -> row(terms(scaled.x()[i], scaled.y()[i], levelOf[i]), rates[i], yields[i]);
    int width = POWERS * (basis.size() + fixedTerms()) + 1;
    meanTerms = meanTerms(scaled);
    if (spatial) {
      SpatialMixedModel model = SpatialMixedModel.quick(points);
      Covariance fitted =
          model.roughCovariance(
              terms.centredDesign(trial), trial.yields(), VariogramSettings.DEFAULT);
      errors = fitted;
      products = model.vecchia().products(width, row, fitted.scaled(1 / fitted.sill()));
    } else {
      errors = null;
      products = CrossProducts.of(columns(width, trial.size(), row));
    }
  }

  private static Points knots(Points points, CurvesSettings settings, boolean spatial) {
    List<List<Double>> given = settings.knots();
    Points knots =
        given == null
            ? SpaceFilling.of(
                points,
                requireNonNullElse(
                    settings.knotCount(),
                    spatial
                        ? KNOTS_UNDER_SPATIAL_ERRORS
                        : Math.max(20, Math.min(points.size() / 4, 150))))
            : new Points(
                given.stream().mapToDouble(knot -> knot.get(0)).toArray(),
                given.stream().mapToDouble(knot -> knot.get(1)).toArray());
    if (knots.size() < 4) {
      throw InputException.of("check.curves-places");
    }
    if (knots.envelope().distance(points.envelope()) > points.diameter()) {
      throw InputException.of("check.far-knots").about("curves", "knots");
    }
    return knots;
  }

  private double[] meanTerms(Points scaled) {
    List<DoubleSummaryStatistics> sums =
        Stream.generate(DoubleSummaryStatistics::new).limit(basis.size() + fixedTerms()).toList();
    for (int i = 0; i < scaled.size(); i++) {
      double[] terms = terms(scaled.x()[i], scaled.y()[i], levelOf[i]);
      for (int k = 0; k < terms.length; k++) {
        sums.get(k).accept(terms[k]);
      }
    }
    return sums.stream().mapToDouble(DoubleSummaryStatistics::getAverage).toArray();
  }

  private double[] row(double[] terms, double rate, double value) {
    double[] row = new double[POWERS * terms.length + 1];
    double power = 1;
    for (int j = 0; j < POWERS; j++, power *= rate / rateScale) {
      for (int k = 0; k < terms.length; k++) {
        row[column(j, k)] = terms[k] * power;
      }
    }
    row[row.length - 1] = value;
    return row;
  }

  /** Turns rows, which are made on all cores, into columns. */
  static List<double[]> columns(int width, int size, IntFunction<double[]> rows) {
    double[][] columns = new double[width][size];
    Parallel.blocks(
        size,
        128,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double[] row = rows.apply(i);
            for (int c = 0; c < width; c++) {
              columns[c][i] = row[c];
            }
          }
        });
    return List.of(columns);
  }

  int fixedTerms() {
    return 2 + levels.size();
  }

  int[] sets() {
    return new int[] {basis.size(), basis.size(), basis.size()};
  }

  /**
   * What multiplies each power of the rate at a scaled position: the spline, 1, x, y and the
   * factor.
   */
  double[] terms(double x, double y, int level) {
    double[] terms = Arrays.copyOf(basis.at(x, y), basis.size() + fixedTerms());
    terms[basis.size()] = 1;
    terms[basis.size() + 1] = x;
    terms[basis.size() + 2] = y;
    if (level > 0) {
      terms[basis.size() + 2 + level] = 1;
    }
    return terms;
  }

  int column(int power, int term) {
    return term < basis.size()
        ? power * basis.size() + term
        : POWERS * basis.size() + power * fixedTerms() + term - basis.size();
  }

  /** The curve's three coefficients where the terms are so. */
  double[] curve(double[] coefficients, double[] terms) {
    double[] curve = {meanYield, 0, 0};
    for (int power = 0; power < POWERS; power++) {
      for (int k = 0; k < terms.length; k++) {
        curve[power] += terms[k] * coefficients[column(power, k)];
      }
    }
    return curve;
  }

  double[] powers(double rate) {
    return new double[] {1, rate / rateScale, rate * rate / (rateScale * rateScale)};
  }

  /** The rate of the highest yield, within those tried. */
  double bestRate(double[] curve) {
    if (curve[2] < 0) {
      return Math.max(tried[0], Math.min(tried[1], -rateScale * curve[1] / (2 * curve[2])));
    }
    return Stats.dot(curve, powers(tried[1])) > Stats.dot(curve, powers(tried[0]))
        ? tried[1]
        : tried[0];
  }

  RandomEffects.Fit fit(Criterion criterion) {
    return RandomEffects.fit(products, sets(), criterion)
        .orElseThrow(() -> InputException.of("check.curves-unfitted"));
  }
}
