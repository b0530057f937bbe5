package org.windrow.trial.response;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
import org.windrow.model.field.ResponseSettings.Model;
import org.windrow.model.result.EffectsSummary;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;

/**
 * Families of curves, fitted to one account of the gains. Each family has Akaike's weight, which
 * its curves share by their likelihood.
 */
final class CurveFits {
  private static final int WEIGHED_BENDS = 60;
  private static final int PROFILED_BENDS = 2000;
  private static final double EDGE = 1e-7;

  /** A curve at its best height, where {@code information} is its shape's sum of squares. */
  record Fit(Curve curve, double height, double information, double rss) {}

  private record Member(Fit fit, double weight) {}

  private final WhitenedGains account;
  private final InputLevels levels;
  private final Falls falls;
  private final double[] white;

  /** As shares of the sound range. */
  private final double[] rates;

  private final double residual;

  /** The plots, or what the correlated readings are worth in plots. */
  private final double count;

  private final double freedom;
  private final Map<Model, Fit> best = new EnumMap<>(Model.class);
  private final Map<Model, Double> weights = new EnumMap<>(Model.class);
  private final List<Member> members = new ArrayList<>();

  /** Through only two sound rates, it fits a line. */
  CurveFits(WhitenedGains account, InputLevels levels, EffectsSummary summary, List<Model> models) {
    this.account = account;
    this.levels = levels;
    falls = new Falls(account, List.of(levels));
    white = falls.without(account.white());
    rates = Arrays.stream(levels.doses()).map(levels::share).toArray();
    residual = summary.residual();
    count = summary.freedom() + rates.length - falls.size();
    boolean bent = levels.soundRates() > 2;
    freedom = Gains.requireFreedom(count - Math.min(3, levels.soundRates()));
    if (!bent) {
      members.add(new Member(fit(Curve.LINE), 1));
      return;
    }
    for (Model model : models) {
      DoubleUnaryOperator rss = bend -> fit(new Curve(model, bend)).rss();
      best.put(
          model, fit(new Curve(model, Minimiser.scan(rss, EDGE, 1 - EDGE, 200, 1e-10).point()[0])));
    }
    double[] families =
        Stats.shares(best.values().stream().mapToDouble(fit -> -aic(fit) / 2).toArray());
    best.keySet().forEach(model -> weights.put(model, families[weights.size()]));
    best.forEach(this::addMembers);
  }

  private void addMembers(Model model, Fit top) {
    // The best curve is among them, since precise gains leave every other far behind.
    double offset = top.curve().bend() * WEIGHED_BENDS % 1;
    List<Fit> fits =
        IntStream.range(0, WEIGHED_BENDS)
            .mapToObj(k -> fit(new Curve(model, Math.max(EDGE, (k + offset) / WEIGHED_BENDS))))
            .toList();
    double[] own =
        Stats.shares(
            fits.stream().mapToDouble(fit -> -freedom / 2 * Math.log(fit.rss())).toArray());
    IntStream.range(0, own.length)
        .filter(k -> own[k] > 1e-9)
        .forEach(k -> members.add(new Member(fits.get(k), own[k] * weight(model))));
  }

  private double[] shape(Curve curve) {
    return account.whiten(Stats.tabulate(rates.length, k -> curve.at(rates[k])));
  }

  private Fit fit(Curve curve) {
    double[] shape = falls.without(shape(curve));
    double information = Math.max(1e-200, Stats.dot(shape, shape));
    double height = Stats.dot(shape, white) / information;
    double[] left = Stats.tabulate(shape.length, k -> white[k] - height * shape[k]);
    return new Fit(curve, height, information, Math.max(1e-200, residual + Stats.dot(left, left)));
  }

  /** Each family's best curve. */
  Map<Model, Fit> best() {
    return best;
  }

  double weight(Model model) {
    return requireNonNull(weights.get(model));
  }

  /** As R gives it, for three coefficients and a variance. */
  double aic(Fit fit) {
    return count * (Math.log(2 * Math.PI * fit.rss() / count) + 1) + 2 * 4;
  }

  double freedom() {
    return freedom;
  }

  /** Of the best curve of all. */
  double rss() {
    return members.stream().mapToDouble(member -> member.fit().rss()).min().orElseThrow();
  }

  /** What a curve of height 1 adds to a gain, beyond what the falls' reading takes from it. */
  private ToDoubleFunction<Curve> rise(
      double[] from, List<double[]> to, double[] shares, double[] reading) {
    double start = levels.share(from[0]);
    double[] ends = to.stream().mapToDouble(doses -> levels.share(doses[0])).toArray();
    return curve -> {
      double rise = reading.length == 0 ? 0 : -Stats.dot(reading, shape(curve));
      for (int k = 0; k < ends.length; k++) {
        rise += shares[k] * (curve.at(ends[k]) - curve.at(start));
      }
      return rise;
    };
  }

  /** The expected gain of several rates, each on its share of the ground, over one. */
  double mean(double[] from, List<double[]> to, double[] shares) {
    double[] reading = falls.reading(from, to, shares);
    return Stats.dot(reading, account.white()) + mean(rise(from, to, shares, reading));
  }

  private double mean(ToDoubleFunction<Curve> rise) {
    double mean = 0;
    for (Member member : members) {
      mean += member.weight() * member.fit().height() * rise.applyAsDouble(member.fit().curve());
    }
    return mean;
  }

  /** Its standard error, within the curves and between them. */
  double se(double[] from, List<double[]> to, double[] shares) {
    double[] reading = falls.reading(from, to, shares);
    ToDoubleFunction<Curve> rises = rise(from, to, shares, reading);
    double ofFalls = Stats.dot(reading, reading);
    double mean = mean(rises);
    double variance = 0;
    for (Member member : members) {
      Fit fit = member.fit();
      double rise = rises.applyAsDouble(fit.curve());
      variance +=
          member.weight()
              * ((rise * rise / fit.information() + ofFalls) * fit.rss() / freedom
                  + Math.pow(fit.height() * rise - mean, 2));
    }
    return Math.sqrt(variance);
  }

  /** The best rates of the curves of some families that the data do not reject. */
  DoubleSummaryStatistics allowed(Collection<Model> models, Payoff payoff) {
    List<Fit> fits =
        best.isEmpty() ? List.of(fit(Curve.LINE)) : models.stream().flatMap(this::profile).toList();
    double least = fits.stream().mapToDouble(Fit::rss).min().orElseThrow();
    double limit = limit(least, freedom);
    DoubleSummaryStatistics rates = new DoubleSummaryStatistics();
    for (Fit fit : fits.stream().filter(each -> each.rss() <= limit).toList()) {
      double reach = Math.sqrt((limit - fit.rss()) / fit.information());
      double tilt = Math.sqrt((limit - fit.rss()) / (limit - least));
      payoff.extremes(fit.curve(), fit.height(), reach, tilt, rates);
    }
    return rates;
  }

  private Stream<Fit> profile(Model model) {
    return Stream.concat(
        Stream.of(requireNonNull(best.get(model))),
        IntStream.rangeClosed(0, PROFILED_BENDS)
            .mapToObj(k -> fit(new Curve(model, EDGE + (1 - 2 * EDGE) * k / PROFILED_BENDS))));
  }

  /** The greatest sum of squares that the data do not reject, given the least. */
  static double limit(double rss, double freedom) {
    double t = new TDistribution(null, freedom).inverseCumulativeProbability(0.975);
    return rss * (1 + t * t / freedom);
  }
}
