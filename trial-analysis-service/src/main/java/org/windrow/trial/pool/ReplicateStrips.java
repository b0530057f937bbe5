package org.windrow.trial.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.result.StripsSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;

/**
 * Trials from a table of strips: log ratios with a mean and a random effect for each trial, by
 * REML.
 */
final class ReplicateStrips {
  private ReplicateStrips() {}

  static Members of(Document read, @Nullable String crop) {
    StripsSummary summary = read.summary(StripsSummary.class);
    Table table = read.table(Names.STRIPS);
    String[] names = table.textsOrEmpty("trial");
    double[] controls = table.column("control");
    double[] ratios =
        Stats.tabulate(table.rows(), i -> Math.log(table.column("treated")[i] / controls[i]));
    List<int[]> trials = Groups.byKey(names.length, i -> names[i]).members();
    if (ratios.length < 2) {
      throw InputException.of("pool.one-pair");
    }
    List<Fact> warnings = new ArrayList<>(summary.warnings());
    if (trials.size() == ratios.length) {
      warnings.add(Fact.of("pool.single-pairs"));
    }
    double[] means =
        trials.stream().mapToDouble(strips -> Stats.mean(Stats.select(ratios, strips))).toArray();
    double within =
        IntStream.range(0, means.length)
            .mapToDouble(
                k ->
                    Arrays.stream(trials.get(k))
                        .mapToDouble(i -> Math.pow(ratios[i] - means[k], 2))
                        .sum())
            .sum();
    double variance =
        within > 0
            ? stripVariance(
                means, trials.stream().mapToDouble(strips -> strips.length).toArray(), within)
            : 0;
    return new Members(
        IntStream.range(0, means.length)
            .mapToObj(
                k ->
                    new Members.Member(
                        "",
                        names[trials.get(k)[0]],
                        "",
                        means[k],
                        variance / trials.get(k).length,
                        summary.inTonnes()
                            ? Stats.mean(Stats.select(controls, trials.get(k)))
                            : Double.NaN))
            .toList(),
        ratios.length - 1,
        ratios.length,
        null,
        null,
        crop,
        Map.of(),
        warnings);
  }

  /**
   * Given this variance, pooling the trials' means reaches the same optimum as fitting the strips
   * does.
   */
  private static double stripVariance(double[] means, double[] counts, double within) {
    double freedom = Arrays.stream(counts).sum() - 1;
    DoubleFunction<double[]> weights =
        share ->
            Arrays.stream(counts).map(count -> count / (1 + count * share / (1 - share))).toArray();
    DoubleUnaryOperator squares =
        share -> {
          double[] own = weights.apply(share);
          double mean = Stats.dot(own, means) / Arrays.stream(own).sum();
          return within
              + Stats.dot(
                  own, Arrays.stream(means).map(each -> (each - mean) * (each - mean)).toArray());
        };
    double best =
        Minimiser.scan(
                share -> {
                  double[] own = weights.apply(share);
                  return freedom * Math.log(squares.applyAsDouble(share))
                      - Arrays.stream(own).map(Math::log).sum()
                      + Math.log(Arrays.stream(own).sum());
                },
                0,
                1 - 1e-9,
                100,
                1e-10)
            .point()[0];
    return squares.applyAsDouble(best) / freedom;
  }
}
