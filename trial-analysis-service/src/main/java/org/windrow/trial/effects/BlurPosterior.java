package org.windrow.trial.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.windrow.model.result.Blur;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.footprint.BlurPrior;
import org.windrow.trial.footprint.Footprint;

/**
 * The gains averaged over every blur that the data and the prior allow, so that doubt about the
 * blur is part of their covariance. The blurs lie on a grid of the prior's scores, which closes in
 * on them.
 */
final class BlurPosterior {
  private static final int NODES = 5;
  private static final int DRAWS = 60;
  private static final double SPACING_IN_SDS = 1.15;
  private static final double MOST_SHRINKING = 2.5;
  private static final int MOST_ROUNDS = 4;
  private static final double[] PARTS_END = {0.15, 0.4, 0.65, 0.85, 0.95};
  private static final double LEAST_SPACING = 0.05;
  private static final double LARGE_GAIN_SHARE = 0.4;
  private static final double TAIL = 2;

  /** The footprint's shape is only roughly right, so the likelihood is not taken at full weight. */
  static final double LIKELIHOOD_WEIGHT = 0.45;

  /** For the same reason no number of readings gives a gain to better than this share. */
  static final double DOUBT_OF_SHAPE = 0.04;

  private record Node(double[] scores, double[] blur, double logWeight, GainsUnderBlur estimate) {}

  /** Fits the treatments' columns as the stations recorded them. */
  interface Fitter {
    Optional<Regression> fit(double[][] cut, UnaryOperator<double[]> smear);
  }

  private final Footprint footprint;
  private final BlurPrior prior;
  private final double level;
  private final Fitter fitter;
  private final List<Node> nodes = new ArrayList<>();
  private final double[] weights;

  private BlurPosterior(
      Footprint footprint,
      BlurPrior prior,
      double level,
      Fitter fitter,
      double scale,
      double[] centres,
      double[] spacings) {
    this.footprint = footprint;
    this.prior = prior;
    this.level = level;
    this.fitter = fitter;
    double[][] axes =
        IntStream.range(0, centres.length)
            .mapToObj(
                axis ->
                    spacings[axis] > 0
                        ? Stats.tabulate(
                            NODES, k -> centres[axis] + (k - (NODES - 1) / 2.0) * spacings[axis])
                        : new double[1])
            .toArray(double[][]::new);
    // In three dimensions every other node, as on a chessboard, integrates about as well as all.
    int stride = Arrays.stream(spacings).allMatch(spacing -> spacing > 0) ? 2 : 1;
    for (int layer = 0; layer < axes[0].length; layer++) {
      double across = axes[0][layer];
      double[][] cut = footprint.cut(prior.across(across));
      int first = layer % stride;
      Parallel.list(
              (axes[1].length * axes[2].length - first + stride - 1) / stride,
              node -> {
                int k = first + stride * node;
                double[] scores = {
                  across, axes[1][k / axes[2].length], axes[2][k % axes[2].length]
                };
                double[] blur = {
                  prior.along(scores[1]), prior.across(across), prior.shift(scores[2])
                };
                return fitter
                    .fit(cut, footprint.smear(blur[0], blur[2]))
                    .map(
                        fit ->
                            new Node(
                                scores,
                                blur,
                                logPrior(fit.estimate().span(), level)
                                    - (LIKELIHOOD_WEIGHT * fit.rss() / scale
                                            + Stats.dot(scores, scores))
                                        / 2,
                                fit.estimate()));
              })
          .forEach(node -> node.ifPresent(nodes::add));
    }
    if (nodes.isEmpty()) {
      throw EffectsModel.inseparable();
    }
    weights = Stats.shares(nodes.stream().mapToDouble(Node::logWeight).toArray());
  }

  /** A blur is less likely if it takes an enormous gain to explain what is left to see. */
  private static double logPrior(double span, double level) {
    return -TAIL * Math.log1p(Math.pow(span / (LARGE_GAIN_SHARE * level), 2));
  }

  /**
   * Takes the variance of the whitened errors at the scale of plots, and the size of a usual yield.
   */
  static BlurPosterior of(
      Footprint footprint, BlurPrior prior, Fitter fitter, double scale, double level) {
    double[] spacings =
        DoubleStream.of(prior.throwMetres(), prior.smearMetres(), prior.shiftMetres())
            .map(metres -> metres > 0 ? SPACING_IN_SDS : 0)
            .toArray();
    double[] centres = new double[spacings.length];
    return new BlurPosterior(footprint, prior, level, fitter, scale, centres, spacings)
        .closeIn(fitter, scale, centres, spacings, MOST_ROUNDS);
  }

  /** The same under a better model of the errors. */
  BlurPosterior again(Fitter fitter, double scale) {
    double[] centres = mean(Node::scores);
    double[] spacings =
        Arrays.stream(sd(Node::scores))
            .map(sd -> sd == 0 ? 0 : Math.max(LEAST_SPACING, SPACING_IN_SDS * sd))
            .toArray();
    return new BlurPosterior(footprint, prior, level, fitter, scale, centres, spacings)
        .closeIn(fitter, scale, centres, spacings, MOST_ROUNDS);
  }

  private BlurPosterior closeIn(
      Fitter fitter, double scale, double[] centres, double[] spacings, int rounds) {
    double[] means = mean(Node::scores);
    double[] sds = sd(Node::scores);
    double[] offsets = Stats.tabulate(means.length, axis -> Math.abs(means[axis] - centres[axis]));
    if (rounds == 1
        || IntStream.range(0, means.length)
            .allMatch(
                axis -> sds[axis] >= 0.5 * spacings[axis] && offsets[axis] <= spacings[axis])) {
      return this;
    }
    // At the grid's edge a small SD shows only that the peak lies beyond.
    double[] closer =
        Stats.tabulate(
            means.length,
            axis ->
                Math.max(
                    SPACING_IN_SDS * sds[axis],
                    spacings[axis] / (offsets[axis] > 1.5 * spacings[axis] ? 1 : MOST_SHRINKING)));
    return new BlurPosterior(footprint, prior, level, fitter, scale, means, closer)
        .closeIn(fitter, scale, means, closer, rounds - 1);
  }

  private double[] mean(Function<Node, double[]> values) {
    return Stats.combine(nodes.stream().map(values).toArray(double[][]::new), weights);
  }

  private double[] sd(Function<Node, double[]> values) {
    double[] means = mean(values);
    return Arrays.stream(
            mean(
                node ->
                    Stats.tabulate(
                        means.length, k -> Math.pow(values.apply(node)[k] - means[k], 2))))
        .map(Math::sqrt)
        .toArray();
  }

  Blur blur() {
    return blur(mean(Node::blur));
  }

  /** So many blurs, each as often as it is likely. */
  List<Blur> draws(int count) {
    List<Blur> draws = new ArrayList<>();
    double below = 0;
    for (int k = 0; k < weights.length; k++) {
      below += weights[k];
      while (draws.size() + 0.5 < below * count) {
        draws.add(blur(nodes.get(k).blur()));
      }
    }
    return draws;
  }

  Blur blurSd() {
    return blur(sd(Node::blur));
  }

  private static Blur blur(double[] parts) {
    return new Blur(parts[0], parts[1], parts[2]);
  }

  /**
   * The fit on what the combine is expected to have recorded. It is right on average over the
   * blurs, whereas the mean of their own fits is too low, since every wrong blur misses part of a
   * gain.
   */
  private double[] atExpectedFootprint() {
    Map<Double, double[][]> cuts = new HashMap<>();
    Map<Blur, Long> likely =
        draws(DRAWS).stream()
            .collect(
                Collectors.groupingBy(blur -> blur, LinkedHashMap::new, Collectors.counting()));
    List<double[][]> recorded =
        likely.keySet().stream()
            .map(
                blur ->
                    Arrays.stream(cuts.computeIfAbsent(blur.across(), footprint::cut))
                        .map(footprint.smear(blur.along(), blur.shift()))
                        .toArray(double[][]::new))
            .toList();
    double[] shares =
        likely.values().stream().mapToDouble(count -> (double) count / DRAWS).toArray();
    double[][] expected = new double[recorded.get(0).length][];
    Arrays.setAll(
        expected,
        level ->
            Stats.combine(
                recorded.stream().map(levels -> levels[level]).toArray(double[][]::new), shares));
    return fitter
        .fit(expected, UnaryOperator.identity())
        .orElseThrow(EffectsModel::inseparable)
        .estimate()
        .gains();
  }

  /** The gains in a few parts, from slight blurs to strong ones, for errors of this variance. */
  List<GainsUnderBlur> estimates(double scale) {
    Map<Integer, List<GainsUnderBlur>> parts = new TreeMap<>();
    double below = 0;
    for (int k :
        Stats.order(nodes.stream().mapToDouble(node -> node.estimate().spread()).toArray())) {
      double middle = below + weights[k] / 2;
      below += weights[k];
      if (weights[k] > 1e-12) {
        parts
            .computeIfAbsent(
                (int) Arrays.stream(PARTS_END).filter(end -> middle > end).count(),
                part -> new ArrayList<>())
            .add(nodes.get(k).estimate().scaled(weights[k], scale));
      }
    }
    List<GainsUnderBlur> pooled = parts.values().stream().map(GainsUnderBlur::pooled).toList();
    double[] excess =
        FixedEffects.less(GainsUnderBlur.pooled(pooled).gains(), atExpectedFootprint());
    return pooled.stream()
        .map(
            part ->
                new GainsUnderBlur(
                    part.weight(), FixedEffects.less(part.gains(), excess), part.covariance()))
        .map(part -> part.doubted(prior.equals(BlurPrior.NONE) ? 0 : DOUBT_OF_SHAPE))
        .toList();
  }
}
