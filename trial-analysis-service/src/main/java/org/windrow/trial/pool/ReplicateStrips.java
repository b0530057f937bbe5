package org.windrow.trial.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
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
    IntToDoubleFunction squares =
        k -> Arrays.stream(trials.get(k)).mapToDouble(i -> Math.pow(ratios[i] - means[k], 2)).sum();
    double within = IntStream.range(0, means.length).mapToDouble(squares).sum();
    double[] counts = trials.stream().mapToDouble(strips -> strips.length).toArray();
    double variance = within > 0 ? stripVariance(means, counts, within) : 0;
    List<Members.Member> members = new ArrayList<>();
    for (int k = 0; k < means.length; k++) {
      int[] own = trials.get(k);
      double control = summary.inTonnes() ? Stats.mean(Stats.select(controls, own)) : Double.NaN;
      members.add(
          new Members.Member("", names[own[0]], "", means[k], variance / own.length, control));
    }
    return new Members(
        members, ratios.length - 1, ratios.length, null, null, crop, Map.of(), warnings);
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
    DoubleUnaryOperator deviance =
        share -> {
          double[] own = weights.apply(share);
          return freedom * Math.log(squares.applyAsDouble(share))
              - Arrays.stream(own).map(Math::log).sum()
              + Math.log(Arrays.stream(own).sum());
        };
    double best = Minimiser.scan(deviance, 0, 1 - 1e-9, 100, 1e-10).point()[0];
    return squares.applyAsDouble(best) / freedom;
  }
}
