package org.windrow.spatial.mixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.RowProducts;
import org.windrow.spatial.Stats;

/** A linear model whose errors have any covariance, fitted exactly by REML. For small data only. */
public final class DenseMixedModel {
  /** The covariance of two observations, up to a common scale. */
  public interface Entries {
    double between(int i, int j);
  }

  /**
   * A family of covariances.
   *
   * @param starts the parameters from which to search, of which the best {@code searches} are taken
   */
  public record Family(
      Function<double[], Entries> at,
      List<double[]> starts,
      double[] lower,
      double[] upper,
      int searches) {}

  /** A fitted model, whose covariance is {@code scale} times that of its parameters. */
  public record Fit(
      FixedEffects effects, double[] parameters, double scale, LogLikelihood logLik) {}

  /**
   * Quantities that have a fixed and a random part, such as a field's mean.
   *
   * @param contrasts the fixed part of each
   * @param withObservations the covariance of each with every observation
   * @param among their covariances with each other
   */
  public record Targets(List<double[]> contrasts, List<double[]> withObservations, Entries among) {}

  private DenseMixedModel() {}

  /** Empty if there are too few observations, or every covariance of the family is singular. */
  public static Optional<Fit> fit(List<double[]> design, double[] response, Family family) {
    int parameters = design.size() + family.lower().length + 1;
    if (response.length < parameters + 2) {
      return Optional.empty();
    }
    LeastSquares ordinary = SpatialMixedModel.ordinary(design, response);
    DenseMatrix matrix = new DenseMatrix(ordinary.withResiduals(design, response));
    Function<double[], Optional<Profile>> profile =
        point ->
            matrix
                .whiten(family.at().apply(point))
                .flatMap(products -> Profile.of(products, design.size(), Criterion.REML, true));
    double[] optimum =
        Minimiser.fromBest(
                point -> Profile.deviance(profile.apply(point)),
                family.starts(),
                family.searches(),
                family.lower(),
                family.upper(),
                1e-3)
            .point();
    return profile
        .apply(optimum)
        .map(
            best ->
                new Fit(
                    best.effects(ordinary, response.length),
                    optimum,
                    best.scale(),
                    new LogLikelihood(best.logLik(), parameters, best.observations())));
  }

  /** The best linear unbiased predictions, as coefficients with the covariance of their errors. */
  public static FixedEffects predict(
      List<double[]> design, double[] response, Entries entries, double scale, Targets targets) {
    int terms = design.size();
    int count = targets.contrasts().size();
    int size = terms + count + 1;
    List<double[]> columns = new ArrayList<>(design);
    columns.addAll(targets.withObservations());
    columns.add(response);
    CrossProducts products = new DenseMatrix(columns).whiten(entries).orElseThrow();
    int[] fixed = IntStream.concat(IntStream.range(0, terms), IntStream.of(size - 1)).toArray();
    LeastSquares fit = LeastSquares.solve(products.select(fixed).gram(), terms).orElseThrow();
    List<double[]> shortfalls =
        IntStream.range(0, count)
            .mapToObj(
                t ->
                    Stats.tabulate(
                        terms,
                        term -> targets.contrasts().get(t)[term] - products.at(terms + t, term)))
            .toList();
    double[] errors = RowProducts.gram(shortfalls.stream().map(fit::whiten).toList());
    Arrays.setAll(
        errors,
        k ->
            errors[k]
                + targets.among().between(k / count, k % count)
                - products.at(terms + k / count, terms + k % count));
    if (Cholesky.factor(errors, count) < count) {
      throw InputException.of("spatial.no-error");
    }
    return new FixedEffects(
        Stats.tabulate(
            count,
            t ->
                products.at(terms + t, size - 1)
                    + Stats.dot(shortfalls.get(t), fit.coefficients())),
        contrast ->
            Stats.tabulate(
                count,
                b ->
                    IntStream.range(b, count)
                        .mapToDouble(a -> errors[a * count + b] * contrast[a])
                        .sum()),
        scale,
        response.length - terms);
  }
}
