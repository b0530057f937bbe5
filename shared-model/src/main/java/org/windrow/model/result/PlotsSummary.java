package org.windrow.model.result;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.PlanDescription;
import org.windrow.quantity.Unit;
import org.windrow.text.Labelled;

/**
 * A plan's plots, and the settings that they were drawn with. Lengths are in metres.
 *
 * @param plotLength for strips, the median
 * @param direction of the AB line, in degrees clockwise from grid north
 * @param areaHa of the field; {@code plotsHa} is that of the plots
 * @param layouts those that were compared
 * @param history the yield layers that it was drawn on, as {@code soil} lists the others
 * @param afterItsTrial whether a trial already named the plan when it was drawn
 * @param afterItsHarvest true if that trial's harvest was there too
 * @param drawing its number among the plan's drawings; absent for the first
 */
public record PlotsSummary(
    String crs,
    PlanDescription.Layout layout,
    int plots,
    int blocks,
    double plotWidth,
    double plotLength,
    double harvesterWidth,
    double headland,
    double direction,
    DirectionSource directionFrom,
    double areaHa,
    double plotsHa,
    int seed,
    Map<String, Input> inputs,
    List<Candidate> layouts,
    List<String> history,
    List<String> soil,
    boolean afterItsTrial,
    @Nullable Boolean afterItsHarvest,
    @Nullable Integer drawing,
    List<Fact> warnings) {
  /** Of this drawing, from 1. */
  public int number() {
    return requireNonNullElse(drawing, 1);
  }

  /** Where the direction of the passes came from. */
  public enum DirectionSource implements Labelled {
    AB_LINE,
    PAST_PASSES,
    LONGEST_EDGE
  }

  /**
   * An input's rates.
   *
   * @param unitAssumed only of plots that an earlier release drew with no unit, which it took to be
   *     kg/ha
   * @param plots how many have each rate
   * @param correlations of its rate, among the plots, with each layer that the plan was drawn on
   * @param withOtherInput its rate's correlation with that of the other input
   * @param total needed for the whole field, in the unit's kilograms, litres or the like
   */
  public record Input(
      List<Double> rates,
      Unit rateUnit,
      boolean unitAssumed,
      double usualRate,
      double width,
      double mostJump,
      List<Integer> plots,
      Map<String, Double> correlations,
      @Nullable Double withOtherInput,
      double total) {}

  /**
   * One way to lay the trial out.
   *
   * @param detectableShare the least gain that it would detect, over the mean yield; with two
   *     inputs, the greater
   * @param drawn whether these are the plan's plots
   */
  public record Candidate(
      PlanDescription.Layout layout,
      double plotWidth,
      double plotLength,
      int plots,
      double detectableShare,
      boolean drawn) {}
}
