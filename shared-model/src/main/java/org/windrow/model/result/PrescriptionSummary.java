package org.windrow.model.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.PrescriptionSettings;
import org.windrow.model.field.RateUnit;

/**
 * What the machine applies, over the whole field. Rates are of the product, in {@code unit}.
 *
 * @param unit absent for named treatments that have no rates
 * @param unitAssumed nothing stated the unit of the trial's rate, so it was taken to be kg/ha
 * @param taskData whether the rates can be written as ISO 11783-10 task data
 * @param defaultRate outside the trial, and wherever the machine loses its position
 * @param total of the product, in {@code totalUnit}
 */
public record PrescriptionSummary(
    String crs,
    double cellSize,
    String product,
    @Nullable RateUnit unit,
    boolean unitAssumed,
    boolean taskData,
    DecisionSummary.Prescription kind,
    PrescriptionSettings settings,
    @Nullable Double defaultRate,
    List<Area> areas,
    double areaHa,
    @Nullable Double total,
    @Nullable String totalUnit,
    List<String> warnings) {
  /** The area that the trial covered. The rest gets the default rate. */
  public double triedHa() {
    return areas.stream().filter(Area::inTrial).mapToDouble(Area::areaHa).sum();
  }

  /** All the ground with one rate. {@code treatment} is the best one, in the trial's own terms. */
  public record Area(String treatment, @Nullable Double rate, double areaHa, boolean inTrial) {}
}
