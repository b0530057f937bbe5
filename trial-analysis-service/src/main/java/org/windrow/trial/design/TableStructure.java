package org.windrow.trial.design;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.data.PlotColumn;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.TrialDescription.Ground;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Groups;

/**
 * The sites, blocks, main plots and plots of a trial's records. A column that the trial names is
 * taken at its word, and one that has a usual name only if the records bear it out. Numbers may
 * start again within each larger unit.
 */
final class TableStructure {
  private static final double SHARE_THAT_BEARS_OUT = 0.9;

  private final Task.LayOutTrial task;
  private final TrialColumns columns;
  private final int[] rows;
  private final List<Fact> facts = new ArrayList<>();

  /** Of all inputs and factors together. */
  private final Groups treatments;

  private final Groups whole;
  private final List<String> siteColumns;

  /** The smallest units that are known to hold several treatments. */
  private final Groups replicates;

  private @Nullable Groups mainPlots;
  private final Groups plots;

  /** Takes the records among the kept points, and each one's treatment. */
  TableStructure(
      Task.LayOutTrial task, TrialColumns columns, int[] rows, IntFunction<String> level) {
    this.task = task;
    this.columns = columns;
    this.rows = rows;
    whole = Groups.byKey(rows.length, i -> 0);
    treatments =
        within(
            Groups.byKey(rows.length, level),
            Stream.concat(Stream.of(Names.COMBINATION), Stream.ofNullable(task.factor())).toList());
    siteColumns =
        task.site() != null
            ? List.of(task.site())
            : called(PlotColumn.SITE).stream().filter(this::isSite).toList();
    if (task.site() == null && !siteColumns.isEmpty()) {
      facts.add(
          Fact.of(
              "layout.sites", "columns", siteColumns, "count", within(whole, siteColumns).count()));
    }
    Groups blocks = within(within(whole, siteColumns), Stream.ofNullable(task.block()).toList());
    List<String> ofPlots = task.plot() != null ? List.of(task.plot()) : called(PlotColumn.PLOT);
    replicates =
        areRepeatedCuts(blocks, ofPlots) ? blocks : within(blocks, called(PlotColumn.BLOCK));
    mainPlots = findMainPlots(ofPlots);

    // Where nothing differs within the main plots, they are the plots.
    boolean undivided =
        mainPlots != null && crossed(mainPlots, treatments).count() == mainPlots.count();
    plots = undivided ? requireNonNull(mainPlots) : findPlots(ofPlots);
    mainPlots = undivided ? null : mainPlots;
    if (plots.count() < rows.length
        && plots.count() == treatments.count()
        && task.plot() == null
        && task.mainPlot() == null) {
      throw question();
    }
  }

  Groups plots() {
    return plots;
  }

  /** Absent unless some are split between treatments. */
  Optional<Groups> mainPlots() {
    return Optional.ofNullable(mainPlots);
  }

  List<String> siteColumns() {
    return siteColumns;
  }

  /** What was found without being named. */
  List<Fact> facts() {
    return facts;
  }

  private boolean isSite(String column) {
    Groups sites = within(whole, List.of(column));
    return sites.count() > 1 && shareMixed(sites) > 0.5;
  }

  /** Whether a column such as 'rep' counts the cuts of plots that have numbers of their own. */
  private boolean areRepeatedCuts(Groups blocks, List<String> ofPlots) {
    Groups numbered = within(blocks, ofPlots);
    return shareMixed(numbered) == 0 && numbered.count() >= 2 * crossed(blocks, treatments).count();
  }

  private @Nullable Groups findMainPlots(List<String> ofPlots) {
    if (task.mainPlot() != null) {
      return within(replicates, List.of(task.mainPlot()));
    }
    if (task.plot() != null && task.plot().equals(Ground.EACH_ROW)) {
      return null;
    }
    List<String> named = called(PlotColumn.MAIN_PLOT);
    // A 'plot' that is divided is a main plot.
    boolean divided =
        task.plot() == null
            && (!called(PlotColumn.SUBPLOT).isEmpty() || replicates.count() > 1)
            && shareMixed(within(replicates, ofPlots)) > SHARE_THAT_BEARS_OUT;
    List<String> source = named.isEmpty() && divided ? ofPlots : named;
    Groups found = within(replicates, source);
    if (found.count() == replicates.count() || found.count() == rows.length) {
      return null;
    }
    facts.add(Fact.of("layout.main-plots", "columns", source, "count", found.count()));
    return found;
  }

  private Groups findPlots(List<String> ofPlots) {
    Groups each = Groups.byKey(rows.length, i -> i);
    Groups units = requireNonNullElse(mainPlots, replicates);
    Groups cells = crossed(units, treatments);
    if (task.plot() != null) {
      return task.plot().equals(Ground.EACH_ROW) ? each : within(cells, ofPlots);
    }
    for (List<String> source :
        List.of(
            ofPlots,
            Stream.concat(ofPlots.stream(), called(PlotColumn.SUBPLOT).stream()).toList())) {
      if (!source.isEmpty() && shareMixed(within(units, source)) < 1 - SHARE_THAT_BEARS_OUT) {
        Groups numbered = within(cells, source);
        List<String[]> texts = source.stream().map(this::texts).toList();
        // Records with no number are not thereby of one plot.
        return Groups.byKey(
            rows.length,
            i ->
                texts.stream().allMatch(column -> column[i].isEmpty()) ? -1 - i : numbered.of()[i]);
      }
    }
    boolean blocked = units.count() > within(whole, siteColumns).count();
    List<String> ofCuts = called(PlotColumn.SUBSAMPLE);
    if (blocked && !ofCuts.isEmpty() && 2 * within(whole, ofCuts).count() <= rows.length) {
      return cells;
    }
    List<int[]> alike = within(cells, Stream.ofNullable(task.zone()).toList()).members();
    if (blocked
        && 2 * alike.stream().filter(cell -> cell.length > 1).count() > alike.size()
        && !couldDifferOtherwise()) {
      throw question();
    }
    return each;
  }

  /** By their places or, if the trial names no block, by a column that it does not read. */
  private boolean couldDifferOtherwise() {
    return !columns.kept().summary().crs().equals(LayerDescription.NO_POSITIONS)
        || (task.block() == null && !unread().isEmpty());
  }

  private List<String> unread() {
    ReadingsSummary file = columns.kept().summary().source();
    return file == null
        ? List.of()
        : file.header().stream()
            .filter(name -> !file.columns().containsValue(name))
            .filter(
                name ->
                    columns.attributes().names().stream()
                        .noneMatch(
                            read ->
                                name.equalsIgnoreCase(read)
                                    || name.matches("(?i)" + Pattern.quote(read) + "\\s*[(\\[].*")))
            .toList();
  }

  private InputException question() {
    String block =
        Stream.concat(Stream.ofNullable(task.block()), called(PlotColumn.BLOCK).stream())
            .findFirst()
            .orElse(null);
    return InputException.of(
            "layout.replicates-or-subsamples",
            "block",
            block,
            "others",
            unread().isEmpty() ? null : unread())
        .asking(
            Stream.concat(Stream.of(Ground.EACH_ROW), Stream.ofNullable(block)).toList(), "plot");
  }

  /** The columns with a usual name that the trial has no other use for. */
  private List<String> called(PlotColumn role) {
    List<String> taken =
        Stream.concat(
                task.covariates().stream(),
                Stream.of(
                    task.rate(),
                    task.treatment(),
                    task.block(),
                    task.zone(),
                    task.factor(),
                    task.plot(),
                    task.mainPlot(),
                    task.site()))
            .filter(Objects::nonNull)
            .toList();
    return columns.attributes().names().stream()
        .filter(name -> role.isCalled(name) && !taken.contains(name))
        .toList();
  }

  private String[] texts(String column) {
    String[] all = columns.attributes().textsOrEmpty(column);
    return Arrays.stream(rows).mapToObj(i -> all[i]).toArray(String[]::new);
  }

  private Groups within(Groups larger, List<String> names) {
    Groups groups = larger;
    for (String name : names) {
      String[] texts = texts(name);
      groups = crossed(groups, Groups.byKey(texts.length, i -> texts[i]));
    }
    return groups;
  }

  private static Groups crossed(Groups some, Groups others) {
    return Groups.byKey(
        some.of().length, i -> (long) some.of()[i] * others.count() + others.of()[i]);
  }

  /** The share of the records that lie in a group with several treatments. */
  private double shareMixed(Groups groups) {
    return (double)
            groups.members().stream()
                .filter(
                    group ->
                        Arrays.stream(group)
                            .anyMatch(i -> treatments.of()[i] != treatments.of()[group[0]]))
                .mapToInt(group -> group.length)
                .sum()
        / rows.length;
  }
}
