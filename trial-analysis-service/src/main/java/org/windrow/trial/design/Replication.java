package org.windrow.trial.design;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.Trend;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.LeastSquares;
import org.windrow.text.Decimals;

/**
 * In how many separate places each treatment stands, and whether that separates it from the ground.
 */
record Replication(Assignment assigned, Points points) {
  private static final double LEAST_SHARE_OF_A_USUAL_PLOT = 0.15;
  private static final double SHARE_EXPLAINED_BY_PLACE = 0.6;

  /** Numbers by size, then names with their digits by size. */
  private static final Comparator<String> BY_NAME =
      Comparator.<String>comparingDouble(name -> Decimals.parse(name).orElse(Double.MAX_VALUE))
          .thenComparing(name -> name.replaceAll("\\d", ""))
          .thenComparingInt(String::length)
          .thenComparing(Comparator.naturalOrder());

  /** The used points of each plot, without the scraps that are no replicate. */
  List<int[]> sizeable(Groups plots, int[] used) {
    List<int[]> all = members(plots, used);
    Map<Integer, Double> usual = usualSizes(all);
    double ofAll = usualSize(usual);
    return all.stream()
        .filter(
            plot ->
                plot.length
                    >= LEAST_SHARE_OF_A_USUAL_PLOT
                        * Math.min(
                            ofAll, requireNonNull(usual.get(assigned.levels().of()[plot[0]]))))
        .toList();
  }

  /** The points in a usual plot. One treatment's plots that have run together do not change it. */
  double usualSize(Groups plots, int[] used) {
    return usualSize(usualSizes(members(plots, used)));
  }

  private static double usualSize(Map<Integer, Double> sizes) {
    return sizes.values().stream().sorted().toList().get((sizes.size() - 1) / 2);
  }

  private static List<int[]> members(Groups plots, int[] used) {
    return Groups.byKey(used.length, k -> plots.of()[used[k]]).members().stream()
        .map(plot -> Arrays.stream(plot).map(k -> used[k]).toArray())
        .toList();
  }

  /** By treatment. */
  private Map<Integer, Double> usualSizes(List<int[]> plots) {
    return plots.stream()
        .collect(
            Collectors.groupingBy(
                plot -> assigned.levels().of()[plot[0]],
                Collectors.collectingAndThen(Collectors.toList(), Blocks::usualSize)));
  }

  List<LayoutSummary.Treatment> treatments(int[] used, List<int[]> plots) {
    if (assigned.isContinuous()) {
      return List.of();
    }
    String[] labels = assigned.labels();
    Map<String, Long> replicates =
        plots.stream()
            .collect(Collectors.groupingBy(plot -> labels[plot[0]], Collectors.counting()));
    List<LayoutSummary.Treatment> treatments = new ArrayList<>();
    for (int[] own : members(assigned.levels(), used)) {
      String name = labels[own[0]];

      Double rate = assigned.isNumeric() ? rateOf(name, Stats.select(assigned.rates(), own)) : null;
      treatments.add(
          new LayoutSummary.Treatment(
              name, rate, own.length, replicates.getOrDefault(name, 1L).intValue()));
    }
    treatments.sort(Comparator.comparing(LayoutSummary.Treatment::name, BY_NAME));
    return treatments;
  }

  /** A name that is a number is the target. Only one from another column is not yet converted. */
  private double rateOf(String name, double[] logged) {
    return Decimals.parse(name).stream()
        .map(target -> assigned.namedByRate() ? target : assigned.units().convert(target))
        .findFirst()
        .orElseGet(() -> Stats.median(logged));
  }

  /** Why treatment cannot be told from place, if so. A lesser doubt is added to the warnings. */
  @Nullable Fact confounded(
      List<LayoutSummary.Treatment> treatments, int[] used, List<Fact> warnings) {
    List<String> single =
        treatments.stream()
            .filter(treatment -> treatment.replicates() < 2)
            .map(LayoutSummary.Treatment::name)
            .toList();
    // A table says nothing of where its plots lay.
    if (Double.isNaN(points.x()[0])) {
      return null;
    }
    if (!single.isEmpty() && treatments.size() - single.size() < 2) {
      return Fact.of("layout.not-replicated", "single", single);
    }
    if (!single.isEmpty()) {
      warnings.add(Fact.of("layout.no-replicate", "single", single));
    }
    double[] rates = Stats.centred(Stats.select(assigned.rates(), used));
    List<double[]> plane = points.select(used).design(Trend.LINEAR);
    if (!assigned.isNumeric()) {
      return null;
    }
    return LeastSquares.fit(plane, rates)
        .map(fit -> fit.residuals(plane, rates))
        .filter(
            left ->
                Stats.dot(left, left) < (1 - SHARE_EXPLAINED_BY_PLACE) * Stats.dot(rates, rates))
        .map(left -> Fact.of("layout.gradient"))
        .orElse(null);
  }
}
