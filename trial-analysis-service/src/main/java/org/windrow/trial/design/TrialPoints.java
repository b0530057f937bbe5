package org.windrow.trial.design;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.model.result.LayoutSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/** The points of a trial that the analyses use, from its published layout. */
public record TrialPoints(LayoutSummary layout, Table table, @Nullable String givenControl) {
  static final String COVARIATE = "covariate.";
  static final String MAIN_PLOT = "mainPlot";

  /** A logged rate's level has three digits. */
  private static final double ROUNDING_OF_A_LEVEL = 0.01;

  private static final int MOST_PLOT_EFFECTS = 300;
  private static final int SPARE_PLOTS = 3;

  public static TrialPoints of(Document layout, @Nullable String control) {
    return of(layout, control, List.of());
  }

  /** With the points that were dropped for some reasons, too. */
  public static TrialPoints of(Document layout, @Nullable String control, List<String> kept) {
    Table all = layout.table(Names.LAYOUT);
    String[] droppedBy = all.textsOrEmpty("droppedBy");
    return new TrialPoints(
        layout.summary(LayoutSummary.class),
        all.select(
            Stats.where(all.rows(), i -> droppedBy[i].isEmpty() || kept.contains(droppedBy[i]))),
        control);
  }

  /** Those of these points that the other has too. */
  public TrialPoints sharedWith(TrialPoints other) {
    double[] theirs = Arrays.stream(other.rows()).sorted().toArray();
    double[] rows = rows();
    return new TrialPoints(
        layout,
        table.select(Stats.where(rows.length, i -> Arrays.binarySearch(theirs, rows[i]) >= 0)),
        givenControl);
  }

  /** In an order that does not follow the file's, and is the same for each input of a trial. */
  public TrialPoints sorted() {
    Comparator<Integer> order =
        Stream.of("x", "y", "value")
            .map(table::numbersOrNaN)
            .map(values -> Comparator.<Integer>comparingDouble(i -> values[i]))
            .reduce(Comparator::thenComparing)
            .orElseThrow();
    return new TrialPoints(
        layout,
        table.select(IntStream.range(0, size()).boxed().sorted(order).mapToInt(i -> i).toArray()),
        givenControl);
  }

  /** Those of a table whose main plots are split between treatments. */
  public Optional<Groups> mainPlots() {
    String[] names = table.textsOrEmpty(MAIN_PLOT);
    return table.hasTexts(MAIN_PLOT)
        ? Optional.of(Groups.byKey(size(), i -> names[i]))
        : Optional.empty();
  }

  /** Where these points stand in a table of their whole layer. */
  public int[] among(Table layer) {
    double[] all = layer.column("row");
    double[] rows = rows();
    int[] found = new int[rows.length];
    for (int i = 0, at = 0; i < rows.length; i++) {
      while (all[at] != rows[i]) {
        at++;
      }
      found[i] = at++;
    }
    return found;
  }

  public int size() {
    return table.rows();
  }

  public Points points() {
    return Points.of(table);
  }

  public double[] yields() {
    return table.column("value");
  }

  public double[] rows() {
    return table.column("row");
  }

  public String[] treatments() {
    return table.textsOrEmpty("treatment");
  }

  public double[] ones() {
    return Stats.tabulate(size(), i -> 1);
  }

  public double[] rates() {
    if (!layout.numeric()) {
      throw InputException.of("layout.needs-rate").about("rate");
    }
    return table.numbersOrNaN("rate");
  }

  /** The treatments in order. */
  public List<String> levels() {
    if (layout.treatments().isEmpty()) {
      throw InputException.of("layout.needs-levels").about("treatment");
    }
    return layout.treatments().stream().map(LayoutSummary.Treatment::name).toList();
  }

  /** The treatment that was named, or one that is called a control, or else the first. */
  public String control() {
    List<String> levels = levels();
    if (givenControl == null) {
      return Controls.named(levels).orElse(levels.get(0));
    }
    Optional<Double> rate =
        Quantity.parse(givenControl)
            .filter(given -> layout.numeric() && (given.isBare() || !levels.contains(givenControl)))
            .map(given -> layout.rate(given, "control"));
    OptionalDouble number = Decimals.parse(givenControl);
    List<String> alike =
        levels.stream()
            .filter(
                level ->
                    number.isPresent() && Decimals.parse(level.replace(',', '.')).equals(number))
            .toList();
    return Optional.of(givenControl)
        .filter(levels::contains)
        .or(() -> alike.stream().filter(level -> alike.size() == 1).findFirst())
        .or(() -> rate.flatMap(this::levelAt))
        .orElseThrow(
            () ->
                InputException.of(
                        "layout.no-such-control",
                        "control",
                        givenControl,
                        "suggestion",
                        Spelling.suggestion(givenControl, levels),
                        "unit",
                        rate.map(given -> layout.rateUnit()).map(Unit::label).orElse(null))
                    .asking(levels.stream().map(this::withUnit).toList(), "control"));
  }

  private Optional<String> levelAt(double rate) {
    ToDoubleFunction<LayoutSummary.Treatment> gap =
        level -> Math.abs(requireNonNull(level.rate()) - rate);
    return layout.treatments().stream()
        .min(Comparator.comparingDouble(gap))
        .filter(level -> gap.applyAsDouble(level) <= ROUNDING_OF_A_LEVEL * rate)
        .map(LayoutSummary.Treatment::name);
  }

  /** As an answer that would not be asked about in its turn. */
  private String withUnit(String level) {
    return layout.fileRateUnit() == null ? level : level + " " + layout.rateUnit();
  }

  /** Centred, by name. */
  public Map<String, double[]> covariates() {
    Map<String, double[]> covariates = new LinkedHashMap<>();
    for (String name : table.names()) {
      if (name.startsWith(COVARIATE)) {
        covariates.put(name.substring(COVARIATE.length()), Stats.centred(table.numbersOrNaN(name)));
      }
    }
    return covariates;
  }

  public Groups plots() {
    double[] plots = table.column("plot");
    return Groups.byKey(size(), i -> plots[i]);
  }

  /** All but the {@link Surroundings}. */
  public int[] inPlots() {
    double[] plots = table.column("plot");
    return Stats.where(size(), i -> plots[i] != Surroundings.PLOT);
  }

  /** Each point on its own. */
  public Groups records() {
    return new Groups(Stats.indices(size()), size());
  }

  /** The degrees of freedom among plots of the same treatment. */
  public int plotFreedom() {
    return layout.plots() - Math.max(2, layout.treatments().size());
  }

  /**
   * The strips or plots that can each have a random effect; none if they are too few to judge it
   * by.
   */
  public Groups replicatedPlots() {
    if (layout.design() == LayoutSummary.Design.PLOTS || plotFreedom() < SPARE_PLOTS) {
      return Groups.NONE;
    }
    Groups plots = plots();
    if (plots.count() <= MOST_PLOT_EFFECTS) {
      return plots;
    }
    // Beyond the limit, the smallest share one effect.
    int[] rank = new int[plots.count()];
    int[] order = Stats.order(plots.members().stream().mapToDouble(plot -> -plot.length).toArray());
    IntStream.range(0, order.length)
        .forEach(k -> rank[order[k]] = Math.min(k, MOST_PLOT_EFFECTS - 1));
    return new Groups(
        Arrays.stream(plots.of()).map(plot -> rank[plot]).toArray(), MOST_PLOT_EFFECTS);
  }

  /** The cells of the trial's own area, without any that lie outside the field's boundary. */
  public Grid cells(double cellSize, Optional<Document> boundary) {
    Crs crs = Crs.named(layout.crs());
    Grid own = FieldArea.of(points(), crs, Optional.empty()).cells(cellSize);
    if (boundary.isEmpty()) {
      return own;
    }
    Points centres = own.centres();
    int[] inside = Stats.where(own.size(), FieldArea.of(points(), crs, boundary).holds(centres));
    return inside.length == 0 ? own : Grid.holding(centres.select(inside), cellSize);
  }

  /**
   * Each reading's level: its treatment's, or else that of the nearest rate; −1 if it has none.
   * Names have no rates, or NaN.
   */
  public int[] levels(List<String> names, double[] rates) {
    String[] labels = treatments();
    double[] logged = table().numbersOrNaN("rate");
    return IntStream.range(0, labels.length)
        .map(i -> names.contains(labels[i]) ? names.indexOf(labels[i]) : nearest(rates, logged[i]))
        .toArray();
  }

  private static int nearest(double[] rates, double rate) {
    return IntStream.range(0, rates.length)
        .filter(level -> !Double.isNaN(rates[level]))
        .reduce((a, b) -> Math.abs(rates[b] - rate) < Math.abs(rates[a] - rate) ? b : a)
        .orElse(-1);
  }
}
