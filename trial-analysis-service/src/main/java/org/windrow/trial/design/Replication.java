package org.windrow.trial.design;

import static java.util.Objects.requireNonNull;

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
  double usualSize(Groups plots) {
    return usualSize(usualSizes(plots.members()));
  }

  private static double usualSize(Map<Integer, Double> sizes) {
    return sizes.values().stream().sorted().toList().get((sizes.size() - 1) / 2);
  }

  private static List<int[]> members(Groups plots, int[] used) {
    return Groups.byKey(used.length, k -> plots.of()[used[k]]).members().stream()
        .map(plot -> Arrays.stream(plot).map(k -> used[k]).toArray())
        .toList();
  }

  /** The size of the plot that a typical point of each treatment lies in. */
  private Map<Integer, Double> usualSizes(List<int[]> plots) {
    return plots.stream()
        .collect(
            Collectors.groupingBy(
                plot -> assigned.levels().of()[plot[0]],
                Collectors.collectingAndThen(
                    Collectors.toList(),
                    own ->
                        Stats.median(
                            own.stream()
                                .flatMapToDouble(
                                    plot -> Arrays.stream(plot).mapToDouble(i -> plot.length))
                                .toArray()))));
  }

  /** Numbers by size, then names with their digits by size. */
  List<LayoutSummary.Treatment> treatments(int[] used, List<int[]> plots) {
    Map<String, Long> replicates =
        plots.stream()
            .collect(
                Collectors.groupingBy(plot -> assigned.labels()[plot[0]], Collectors.counting()));
    return assigned.isContinuous()
        ? List.of()
        : Groups.byKey(used.length, k -> assigned.labels()[used[k]]).members().stream()
            .map(
                members -> {
                  String name = assigned.labels()[used[members[0]]];
                  return new LayoutSummary.Treatment(
                      name,
                      assigned.isNumeric()
                          ? rateOf(
                              name,
                              Stats.tabulate(
                                  members.length, k -> assigned.rates()[used[members[k]]]))
                          : null,
                      members.length,
                      replicates.getOrDefault(name, 1L).intValue());
                })
            .sorted(
                Comparator.comparing(
                    LayoutSummary.Treatment::name,
                    Comparator.<String>comparingDouble(
                            name -> Decimals.parse(name).orElse(Double.MAX_VALUE))
                        .thenComparing(name -> name.replaceAll("\\d", ""))
                        .thenComparingInt(String::length)
                        .thenComparing(Comparator.naturalOrder())))
            .toList();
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
    return assigned.isNumeric()
            && LeastSquares.fit(plane, rates)
                .map(fit -> fit.residuals(plane, rates))
                .filter(
                    left ->
                        Stats.dot(left, left)
                            < (1 - SHARE_EXPLAINED_BY_PLACE) * Stats.dot(rates, rates))
                .isPresent()
        ? Fact.of("layout.gradient")
        : null;
  }
}
