package org.windrow.trial.response;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;

/**
 * How far each of two best rates can go among the surfaces that the data do not reject: those whose
 * sum of squares is at most RSS·(1 + F(1, freedom)/freedom). It is a seeded search along that
 * limit.
 */
final class BestRateRegion {
  private static final int FIRST_TRIES = 1500;
  private static final int CLIMBING_TRIES = 120;
  private static final int ROUGH_ROUNDS = 2;
  private static final int FINE_ROUNDS = 3;

  private record Try(SurfaceFit fit, double[] direction, double[] best) {}

  private final double limit;
  private final double least;
  private final Payoff payoff;
  private final SplittableRandom random = new SplittableRandom(1);

  private BestRateRegion(double least, double limit, Payoff payoff) {
    this.least = least;
    this.limit = limit;
    this.payoff = payoff;
  }

  /** For each input its least and greatest best rate, as shares of its range. */
  static double[][] of(List<SurfaceFit> fits, double freedom, Payoff payoff) {
    double least = WeighedSurfaces.leastRss(fits);
    double limit = CurveFits.limit(least, freedom);
    BestRateRegion region = new BestRateRegion(least, limit, payoff);
    List<SurfaceFit> allowed = fits.stream().filter(fit -> fit.rss() <= limit).toList();
    List<Try> tries = new ArrayList<>();
    for (SurfaceFit fit : allowed) {
      // A pair of parabolas stands for its whole family, so it gets as many tries as all the
      // others.
      int count = fit.terms().size() > 3 ? FIRST_TRIES : 1 + FIRST_TRIES / allowed.size();
      IntStream.range(0, count)
          .forEach(
              k ->
                  tries.add(
                      region.near(
                          fit,
                          new double[fit.heights().length + payoff.tilts().length],
                          1,
                          ROUGH_ROUNDS)));
    }
    return IntStream.range(0, 2)
        .mapToObj(
            input -> DoubleStream.of(-1, 1).map(side -> region.climb(tries, input, side)).toArray())
        .toArray(double[][]::new);
  }

  private double climb(List<Try> tries, int input, double side) {
    Try start =
        Collections.max(tries, Comparator.comparingDouble(each -> side * each.best()[input]));
    Try furthest = near(start.fit(), start.direction(), 0, FINE_ROUNDS);
    for (int k = 0; k < CLIMBING_TRIES && furthest.best()[input] != Math.max(0, side); k++) {
      Try next = near(furthest.fit(), furthest.direction(), 0.25, FINE_ROUNDS);
      furthest = side * next.best()[input] > side * furthest.best()[input] ? next : furthest;
    }
    return furthest.best()[input];
  }

  private Try near(SurfaceFit fit, double[] from, double spread, int rounds) {
    double[] direction = Stats.tabulate(from.length, k -> from[k] + spread * random.nextGaussian());
    // The direction's last entries are the traits' errors, which share what the data allow.
    int size = fit.heights().length;
    double each =
        Math.sqrt((limit - fit.rss()) / (limit - least) / Stats.dot(direction, direction));
    double[] tilted = Stats.tabulate(direction.length - size, k -> each * direction[size + k]);
    return new Try(
        fit,
        direction,
        new ProfitSurface(payoff, tilted)
            .add(fit.terms(), fit.heightsAt(limit, direction), 1)
            .best(rounds));
  }
}
