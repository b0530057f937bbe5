package org.windrow.trial.design;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;

/** Makes one record of each plot of a table, and names its block and its main plot. */
final class PlotRecords {
  /** The reason for which a subsample is dropped once its plot's first record holds their mean. */
  static final String AVERAGED = "averaged";

  private PlotRecords() {}

  /**
   * Changes the layout's table and reasons, and adds what it found to {@code facts}. Returns the
   * units to which the treatment was given: the main plots if it is the same within each.
   */
  static Groups settle(
      Task.LayOutTrial task,
      TrialColumns columns,
      Assignment assigned,
      Table table,
      String[] droppedBy,
      List<Fact> facts) {
    int[] used = Stats.where(table.rows(), i -> droppedBy[i].isEmpty());
    TableStructure structure =
        new TableStructure(
            task, columns, Stats.select(assigned.treated(), used), k -> assigned.level(used[k]));
    facts.addAll(structure.facts());
    nestBlocks(table, structure.siteColumns(), columns, assigned);
    List<int[]> plots =
        structure.plots().members().stream().map(plot -> Stats.select(used, plot)).toList();
    if (plots.size() < used.length) {
      average(table, plots);
      plots.forEach(plot -> Arrays.stream(plot).skip(1).forEach(i -> droppedBy[i] = AVERAGED));
      facts.add(Fact.of("layout.subsamples", "records", used.length, "plots", plots.size()));
    }
    structure
        .mainPlots()
        .ifPresent(
            main -> {
              String[] names = new String[table.rows()];
              Arrays.fill(names, "");
              IntStream.range(0, used.length)
                  .forEach(k -> names[used[k]] = String.valueOf(main.of()[k] + 1));
              table.with(TrialPoints.MAIN_PLOT, names);
            });
    Groups units =
        structure
            .mainPlots()
            .filter(
                main ->
                    main.count()
                        == Groups.byKey(
                                used.length, k -> List.of(main.of()[k], assigned.level(used[k])))
                            .count())
            .orElse(structure.plots());
    if (units.count() < plots.size()
        && units.count() == Groups.byKey(used.length, k -> assigned.level(used[k])).count()) {
      throw InputException.of("layout.main-plots-unreplicated").about("mainPlot");
    }
    return Groups.byKey(
        table.rows(),
        i -> Arrays.binarySearch(used, i) < 0 ? -1 - i : units.of()[Arrays.binarySearch(used, i)]);
  }

  /** Block 1 of one site is not block 1 of another. Without blocks, each site is one. */
  static void nestBlocks(
      Table table, List<String> siteColumns, TrialColumns columns, Assignment assigned) {
    if (siteColumns.isEmpty()) {
      return;
    }
    List<String[]> sites = siteColumns.stream().map(columns.attributes()::textsOrEmpty).toList();
    String[] blocks = table.textsOrEmpty("block");
    table.with(
        "block",
        IntStream.range(0, table.rows())
            .mapToObj(
                i ->
                    Stream.concat(
                            sites.stream().map(site -> site[assigned.treated()[i]]),
                            Stream.of(blocks[i]).filter(block -> !block.isEmpty()))
                        .collect(Collectors.joining(" / ")))
            .toArray(String[]::new));
  }

  private static void average(Table table, List<int[]> plots) {
    for (String name : table.names()) {
      if (List.of("x", "y", "value", "rate").contains(name)
          || name.startsWith(TrialPoints.COVARIATE)) {
        double[] values = table.column(name).clone();
        for (int[] plot : plots) {
          double[] own = Arrays.stream(Stats.select(values, plot)).sorted().toArray();
          // The mean of equal rates must be that rate, to its last digit.
          values[plot[0]] = own[0] == own[own.length - 1] ? own[0] : Stats.mean(own);
        }
        table.with(name, values);
      }
    }
  }
}
