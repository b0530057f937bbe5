package org.windrow.model.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.PrescriptionSettings;
import org.windrow.quantity.Dimension;
import org.windrow.quantity.Unit;

/**
 * What the machine applies, over the whole field. Rates are of the product, in {@code unit}.
 *
 * @param unit absent for named treatments that have no rates
 * @param unitAssumed true only where an earlier release took an unstated unit to be kg/ha
 * @param taskData whether the rates can be written as ISO 11783-10 task data
 * @param defaultRate outside the trial, and wherever the machine loses its position
 * @param total of the product, in {@code totalUnit}
 * @param sentences a heading that agrees with the verdict, and then what the rates mean. Publishing
 *     adds {@code sentencesUs}. An earlier release stored neither.
 */
public record PrescriptionSummary(
    String crs,
    double cellSize,
    String product,
    @Nullable Unit unit,
    boolean unitAssumed,
    boolean taskData,
    DecisionSummary.Prescription kind,
    PrescriptionSettings settings,
    @Nullable Double defaultRate,
    List<Area> areas,
    double areaHa,
    @Nullable Double total,
    @Nullable String totalUnit,
    List<Fact> warnings,
    @Nullable List<Fact> sentences,
    @Nullable List<String> sentencesUs) {
  /** As a share of a rate. Mass goes in steps of 10 g/ha, which some herbicides are below. */
  private static final double MOST_ROUNDING = 0.02;

  /** A rate as ISO 11783-10 task data count it: in mg, 0.01 mm³ or 0.001 seeds a square metre. */
  public static double taskDataSteps(double rate, Unit unit) {
    Dimension counted = unit.dimension();
    return rate
        * unit.perHectare()
        * (counted == Dimension.MASS ? 100 : counted == Dimension.VOLUME ? 10_000 : 0.1);
  }

  /** Whether those steps are fine enough for a rate, and their number fits in 32 bits. */
  public static boolean fitsTaskData(double rate, Unit unit) {
    double steps = taskDataSteps(rate, unit);
    return unit.isRate()
        && rate * unit.perHectare() <= (unit.dimension() == Dimension.COUNT ? 1e9 : 200_000)
        && Math.abs(Math.rint(steps) - steps) <= MOST_ROUNDING * steps;
  }

  /** The area that the trial covered. The rest gets the default rate. */
  public double triedHa() {
    return areas.stream().filter(Area::inTrial).mapToDouble(Area::areaHa).sum();
  }

  /** All the ground with one rate. {@code treatment} is the best one, in the trial's own terms. */
  public record Area(String treatment, @Nullable Double rate, double areaHa, boolean inTrial) {}
}
