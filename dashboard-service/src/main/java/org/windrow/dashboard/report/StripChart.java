package org.windrow.dashboard.report;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.windrow.dashboard.report.ProfitChart.Axis;
import org.windrow.dashboard.report.ProfitChart.Tick;
import org.windrow.model.data.Table;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.story.Story;
import org.windrow.model.story.TrialFigures;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Stats;
import org.windrow.wording.Wording;

/** Each strip's or plot's mean in order across the field, as coordinates for the template's SVG. */
public record StripChart(
    String title,
    String xLabel,
    String line,
    double radius,
    List<Dot> dots,
    List<Tick> xTicks,
    List<Tick> yTicks,
    List<Figure.Key> keys) {
  private static final int MOST_DOTS = 1000;
  private static final int MOST_LARGE_DOTS = 80;
  private static final int MOST_KEYS = 20;

  /** A piece with less than this share of its treatment's largest plot would only show noise. */
  private static final double SLIVER = 0.1;

  /** One plot. */
  public record Dot(double x, double y, String colour) {}

  static Optional<StripChart> of(Wording words, TrialFigures figures, Table plots) {
    LayoutSummary layout = figures.layout();
    String[] treatments =
        plots.textsOrEmpty(figures.input() == null ? "treatment" : "treatment." + figures.input());
    int[] shown = shown(treatments, plots.numbersOrNaN("readings"));
    if (shown.length < 2) {
      return Optional.empty();
    }
    Quantity unit = Story.valueUnit(layout);
    Quantity metre = Quantity.metres(1);
    double[] means = scaled(plots, "mean", shown, unit.in(words.units()).value());
    double[] across =
        layout.hasPositions()
            ? scaled(plots, "across", shown, metre.in(words.units()).value())
            : scaled(plots, "plot", shown, 1);
    Axis x = padded(across, 50, 690);
    Axis y = padded(means, 220, 10);
    List<String> levels = List.copyOf(figures.means().keySet());
    Ramp ramp = Ramp.between(0, levels.size() - 1, Legend.SHARED.sequential());
    Function<String, String> colour =
        level ->
            layout.numeric()
                ? Ramp.hex(ramp.colour(levels.indexOf(level)))
                : Legend.SHARED.category(levels.indexOf(level));
    List<Dot> dots =
        Arrays.stream(Stats.indices(shown.length))
            .mapToObj(
                k ->
                    new Dot(
                        x.place(across[k]), y.place(means[k]), colour.apply(treatments[shown[k]])))
            .toList();
    boolean strips =
        layout.design() == LayoutSummary.Design.STRIPS
            || layout.design() == LayoutSummary.Design.CURVED_STRIPS;
    return Optional.of(
        new StripChart(
            words.say(
                "report.strip-chart",
                "strips",
                strips,
                "unit",
                layout.unit().isEmpty() ? null : unit),
            words.say("report.across-axis", "length", layout.hasPositions() ? metre : null),
            strips
                ? dots.stream().map(dot -> dot.x + "," + dot.y).collect(Collectors.joining(" "))
                : "",
            dots.size() > MOST_LARGE_DOTS ? 3 : 5.5,
            dots,
            x.ticks(words),
            y.ticks(words),
            levels.size() > MOST_KEYS
                ? List.of()
                : levels.stream()
                    .map(
                        level ->
                            new Figure.Key(
                                colour.apply(level),
                                words.value(Story.treatment(layout, level), "")))
                    .toList()));
  }

  private static int[] shown(String[] treatments, double[] readings) {
    int[] own = Stats.where(treatments.length, i -> !treatments[i].isEmpty());
    Map<String, Double> largest = new HashMap<>();
    Arrays.stream(own).forEach(i -> largest.merge(treatments[i], readings[i], Math::max));
    int[] whole =
        Arrays.stream(own)
            .filter(i -> readings[i] >= SLIVER * largest.getOrDefault(treatments[i], 0.0))
            .toArray();
    return whole.length <= MOST_DOTS
        ? whole
        : Stats.select(whole, Stats.spread(whole.length, MOST_DOTS));
  }

  private static double[] scaled(Table plots, String column, int[] rows, double factor) {
    return Arrays.stream(Stats.select(plots.numbersOrNaN(column), rows))
        .map(value -> factor * value)
        .toArray();
  }

  private static Axis padded(double[] values, double from, double to) {
    double room = 0.04 * (Stats.max(values) - Stats.min(values));
    return new Axis(Stats.min(values) - room, Stats.max(values) + room, from, to);
  }
}
