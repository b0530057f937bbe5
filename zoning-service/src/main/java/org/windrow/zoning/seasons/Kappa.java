package org.windrow.zoning.seasons;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.model.result.StabilitySummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Squares;

/** Cohen's kappa between two classings of the same cells, after matching their labels. */
final class Kappa {
  private static final int RESAMPLES = 2000;

  private Kappa() {}

  /**
   * Takes labels from 1. Neighbouring cells agree or disagree together, so the bootstrap draws
   * whole blocks of them.
   */
  static StabilitySummary.Agreement of(int[] first, int[] second, int classes, Squares blocks) {
    double[][] tables = new double[blocks.count()][classes * classes];
    for (int cell = 0; cell < first.length; cell++) {
      tables[blocks.of()[cell]][(first[cell] - 1) * classes + second[cell] - 1]++;
    }
    double[] whole = pooled(tables, IntStream.range(0, tables.length));
    int[] match = bestMatch(whole, new int[classes], 0);
    double kappa = kappa(whole, match);
    SplittableRandom random = new SplittableRandom(1);
    double[] resampled =
        IntStream.range(0, RESAMPLES)
            .mapToDouble(
                draw -> kappa(pooled(tables, random.ints(tables.length, 0, tables.length)), match))
            .filter(Double::isFinite)
            .toArray();
    return new StabilitySummary.Agreement(
        kappa,
        Stats.sd(resampled),
        Stats.quantile(resampled, 0.025),
        Stats.quantile(resampled, 0.975),
        Fact.of("zoning.agreement-" + strength(kappa)),
        IntStream.range(0, classes).allMatch(label -> match[label] == label));
  }

  private static double[] pooled(double[][] tables, IntStream blocks) {
    double[] sum = new double[tables[0].length];
    blocks.forEach(block -> Arrays.setAll(sum, k -> sum[k] + tables[block][k]));
    return sum;
  }

  /**
   * Of all the ways to complete a match, the one that agrees on most cells. Ties keep the order.
   */
  private static int[] bestMatch(double[] table, int[] match, int done) {
    if (done == match.length) {
      return match.clone();
    }
    return IntStream.range(0, match.length)
        .filter(label -> Arrays.stream(match, 0, done).noneMatch(taken -> taken == label))
        .mapToObj(
            label -> {
              match[done] = label;
              return bestMatch(table, match, done + 1);
            })
        .reduce((best, other) -> agreeing(table, other) > agreeing(table, best) ? other : best)
        .orElseThrow();
  }

  private static double agreeing(double[] table, int[] match) {
    return IntStream.range(0, match.length)
        .mapToDouble(label -> table[label * match.length + match[label]])
        .sum();
  }

  private static double kappa(double[] table, int[] match) {
    int classes = match.length;
    double[] rows = new double[classes];
    double[] columns = new double[classes];
    for (int k = 0; k < table.length; k++) {
      rows[k / classes] += table[k];
      columns[k % classes] += table[k];
    }
    double total = Arrays.stream(rows).sum();
    double byChance = Stats.dot(rows, Stats.select(columns, match)) / total;
    return (agreeing(table, match) - byChance) / (total - byChance);
  }

  private static String strength(double kappa) {
    return kappa < 0
        ? "none"
        : List.of("slight", "fair", "moderate", "substantial", "almost-perfect")
            .get(Math.max(0, (int) Math.ceil(kappa * 5) - 1));
  }
}
