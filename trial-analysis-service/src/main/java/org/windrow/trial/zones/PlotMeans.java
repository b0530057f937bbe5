package org.windrow.trial.zones;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.geometry.Sites;
import org.windrow.trial.design.Blocks;
import org.windrow.trial.design.TrialPoints;

/** The mean yield of each plot, with its treatment, zone and block, each numbered from 0. */
record PlotMeans(
    Sites sites,
    int points,
    int[] treatments,
    List<String> zoneNames,
    int[] zones,
    Groups blocks,
    List<Fact> warnings) {
  private static final int MOST_PLOTS_MADE = 150;
  private static final int MOST_PLOTS = 1000;
  private static final double PLOT_METRES = 60;
  private static final double LEAST_SHARE_OF_A_USUAL_PLOT = 0.15;

  /**
   * Strips are cut into blocks, long enough for the plots to be few, and blocks are cut at zone
   * edges.
   */
  static PlotMeans of(TrialPoints trial, String[] zoneOf) {
    List<String> levels = trial.levels();
    LayoutSummary layout = trial.layout();
    boolean records = layout.design() == LayoutSummary.Design.PLOTS;
    boolean given = trial.table().hasTexts("block");
    for (int scale = 1; ; scale++) {
      Groups blocks =
          given
              ? Groups.byKey(trial.size(), i -> trial.table().textsOrEmpty("block")[i])
              : Blocks.of(
                  trial.points(),
                  layout.design(),
                  levels.size(),
                  layout.stripWidth(),
                  layout.direction(),
                  layout.spacing(),
                  requireNonNullElse(layout.plotLength(), PLOT_METRES),
                  scale);
      List<int[]> plots =
          Groups.byKey(
                  trial.size(),
                  i -> List.of(records ? i : blocks.of()[i], zoneOf[i], trial.treatments()[i]))
              .members()
              .stream()
              .filter(plot -> !zoneOf[plot[0]].isEmpty())
              .toList();
      double usual = Blocks.usualSize(plots);
      List<int[]> whole =
          plots.stream()
              .filter(plot -> plot.length >= LEAST_SHARE_OF_A_USUAL_PLOT * usual)
              .toList();
      if (given || records || whole.size() <= MOST_PLOTS_MADE || blocks.count() <= 4) {
        return of(trial, levels, zoneOf, blocks, whole);
      }
    }
  }

  private static PlotMeans of(
      TrialPoints trial, List<String> levels, String[] zoneOf, Groups blocks, List<int[]> all) {
    if (all.size() > MOST_PLOTS) {
      throw InputException.of("check.zone-model-size", "most", MOST_PLOTS, "plots", all.size());
    }
    Map<String, Long> tried =
        all.stream()
            .map(plot -> List.of(zoneOf[plot[0]], trial.treatments()[plot[0]]))
            .distinct()
            .collect(
                Collectors.groupingBy(cell -> cell.get(0), TreeMap::new, Collectors.counting()));
    List<String> zones =
        tried.entrySet().stream()
            .filter(zone -> zone.getValue() == levels.size())
            .map(Map.Entry::getKey)
            .toList();
    if (zones.size() < 2) {
      throw InputException.of("check.too-few-zones", "zones", zones.size());
    }
    List<int[]> plots = all.stream().filter(plot -> zones.contains(zoneOf[plot[0]])).toList();
    return new PlotMeans(
        Sites.of(trial.points(), trial.yields(), plots),
        plots.stream().mapToInt(plot -> plot.length).sum(),
        plots.stream().mapToInt(plot -> levels.indexOf(trial.treatments()[plot[0]])).toArray(),
        zones,
        plots.stream().mapToInt(plot -> zones.indexOf(zoneOf[plot[0]])).toArray(),
        Groups.byKey(
            plots.size(), k -> List.of(blocks.of()[plots.get(k)[0]], zoneOf[plots.get(k)[0]])),
        tried.keySet().stream()
            .filter(zone -> !zones.contains(zone))
            .map(zone -> Fact.of("check.zone-left-out", "zone", zone))
            .toList());
  }

  int size() {
    return zones.length;
  }
}
