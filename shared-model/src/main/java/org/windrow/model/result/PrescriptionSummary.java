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
  /** Whether a rate fits the 32 bits of ISO 11783-10 task data. */
  public static boolean fitsTaskData(double rate, Unit unit) {
    return rate * unit.perHectare() <= (unit.dimension() == Dimension.COUNT ? 1e9 : 200_000);
  }

  /** The area that the trial covered. The rest gets the default rate. */
  public double triedHa() {
    return areas.stream().filter(Area::inTrial).mapToDouble(Area::areaHa).sum();
  }

  /** All the ground with one rate. {@code treatment} is the best one, in the trial's own terms. */
  public record Area(String treatment, @Nullable Double rate, double areaHa, boolean inTrial) {}
}
