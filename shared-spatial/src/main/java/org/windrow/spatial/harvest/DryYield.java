package org.windrow.spatial.harvest;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.quantity.Crop;
import org.windrow.quantity.NonGrainCrop;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/**
 * Yield as the grain that flows over the ground that is swept. The two are kept apart, because a
 * flow delay pairs one reading's grain with another's ground.
 */
public final class DryYield {
  private static final double TONNES_PER_HECTARE_IN_KG_PER_M2 = 10;

  /** Values beyond this are markers for "no data", such as the lowest float. */
  private static final double LARGEST_VALUE = 1e15;

  private static final double TELLING_MOISTURE_POINTS = 2;

  private final Task.CleanLayer task;
  private final Table readings;
  private final OptionalDouble standardPercent;
  private final boolean notGrain;
  private final double[] speeds;
  private final double speedRounding;
  private final double[] swaths;
  private final double[] own;
  private final double[] flows;

  /** {@code crop} is the one that is given or, failing that, detected. */
  public DryYield(Task.CleanLayer task, @Nullable String crop, Table readings) {
    this.task = task;
    this.readings = readings;
    notGrain = crop != null && NonGrainCrop.named(crop).isPresent();
    standardPercent =
        task.standardMoisture() != null
            ? Decimals.parse(task.standardMoisture())
            : Crop.named(crop).stream().mapToDouble(Crop::standardMoisturePercent).findFirst();
    double[] interval = column(ColumnRole.INTERVAL);
    double[] distance = column(ColumnRole.DISTANCE);
    double[] speed = column(ColumnRole.SPEED);
    double[] swath = column(ColumnRole.SWATH_WIDTH);
    double[] moisture = column(ColumnRole.MOISTURE);
    double[] dry = column(ColumnRole.VALUE);
    double[] wet = column(ColumnRole.WET_VALUE);
    double[] flow = column(ColumnRole.MASS_FLOW);
    double ofDistance = Rounding.coarseShare(distance);
    double ofSpeed = Rounding.coarseShare(speed);
    boolean bySpeed =
        has(ColumnRole.SPEED)
            && (ofSpeed < ofDistance || !has(ColumnRole.DISTANCE) || !has(ColumnRole.INTERVAL));
    speedRounding = bySpeed ? ofSpeed : ofDistance;
    speeds =
        each(
            i ->
                Double.isNaN(distance[i] + interval[i]) || (bySpeed && !Double.isNaN(speed[i]))
                    ? speed[i]
                    : interval[i] > 0 ? distance[i] / interval[i] : 0);
    swaths =
        each(
            i ->
                Double.isNaN(swath[i])
                    ? requireNonNullElse(task.swathWidth(), Double.NaN)
                    : swath[i]);
    double[] reference =
        readings.hasNumbers(Names.REFERENCE_MOISTURE)
            ? readings.numbersOrNaN(Names.REFERENCE_MOISTURE)
            : null;
    own =
        each(
            i ->
                Double.isNaN(dry[i])
                    ? wet[i] * dryShare(moisture[i])
                    : reference == null ? dry[i] : dry[i] * restated(reference[i]));
    flows = each(i -> TONNES_PER_HECTARE_IN_KG_PER_M2 * flow[i] * dryShare(moisture[i]));
  }

  /** Metres a second as logged; NaN where they are not. */
  public double[] speeds() {
    return speeds;
  }

  /** Whether the logged speeds are rounded too coarsely to judge the driver by. */
  public boolean hasCoarseSpeeds() {
    return speedRounding > 0;
  }

  /** How far apart rounding alone may put two values of about this size. */
  public double roundingAt(double typical) {
    return has(ColumnRole.VALUE) || has(ColumnRole.WET_VALUE)
        ? Rounding.step(
            has(ColumnRole.VALUE) ? column(ColumnRole.VALUE) : column(ColumnRole.WET_VALUE))
        : typical * (speedRounding + Rounding.coarseShare(column(ColumnRole.MASS_FLOW)));
  }

  public double[] swaths() {
    return swaths;
  }

  /** Whether the yields come from a flow and such speeds, and so are as coarse. */
  public boolean restOnCoarseSpeeds() {
    return hasCoarseSpeeds() && !has(ColumnRole.VALUE) && !has(ColumnRole.WET_VALUE);
  }

  /** Spreads a reading's grain over a swath that was so many times as wide as the logged one. */
  public void widen(int reading, double factor) {
    swaths[reading] *= factor;
    own[reading] /= factor;
  }

  /** Each reading's own value if it has one, and else the yield from its flow; NaN if neither. */
  public double[] values() {
    return each(i -> value(i, i));
  }

  /** The yield on the ground of one reading, from the grain of another. */
  public double value(int ground, int grain) {
    double value =
        Double.isNaN(own[grain])
            ? flows[grain] / positive(speeds[ground] * swaths[ground])
            : ground == grain
                ? own[grain]
                : own[grain] * ratio(speeds, grain, ground) * ratio(swaths, grain, ground);
    return Math.abs(value) < LARGEST_VALUE ? value : Double.NaN;
  }

  private static double ratio(double[] values, int above, int below) {
    return Double.isNaN(values[above] + values[below])
        ? 1
        : values[above] / positive(values[below]);
  }

  private static double positive(double value) {
    return value > 0 ? value : Double.NaN;
  }

  /**
   * A moisture of 0 was not measured. As on the monitors, dry grain is not inflated unless asked.
   */
  private double dryShare(double moisturePercent) {
    if (standardPercent.isEmpty() || !(moisturePercent > 0)) {
      return 1;
    }
    double standard = standardPercent.getAsDouble();
    double counted =
        Boolean.TRUE.equals(task.inflateDryGrain())
            ? moisturePercent
            : Math.max(moisturePercent, standard);
    return counted < 100 ? (100 - counted) / (100 - standard) : Double.NaN;
  }

  /** From the moisture at which a monitor states its dry yield to the layer's own. */
  private double restated(double referencePercent) {
    return standardPercent.isPresent() && referencePercent >= 0 && referencePercent < 100
        ? (100 - referencePercent) / (100 - standardPercent.getAsDouble())
        : 1;
  }

  /** The moisture at which yields are stated; absent where the file's own dry yield is taken. */
  public @Nullable String standardMoisture() {
    if (readings.hasNumbers(Names.REFERENCE_MOISTURE)) {
      return Arrays.stream(
              standardPercent.isPresent()
                  ? new double[] {standardPercent.getAsDouble()}
                  : readings.numbersOrNaN(Names.REFERENCE_MOISTURE))
          .filter(Double::isFinite)
          .mapToObj(Decimals::exact)
          .findFirst()
          .orElse(null);
    }
    if (!has(ColumnRole.MASS_FLOW) && !has(ColumnRole.WET_VALUE)) {
      return null;
    }
    return standardPercent.isPresent() && has(ColumnRole.MOISTURE)
        ? Decimals.exact(standardPercent.getAsDouble())
        : LayerDescription.AS_HARVESTED;
  }

  /** Refuses flow from which no yield can come, and warns where moisture is ignored. */
  public List<Fact> check() {
    if (has(ColumnRole.MASS_FLOW) && Arrays.stream(own).noneMatch(Double::isFinite)) {
      if (Arrays.stream(swaths).noneMatch(Double::isFinite)) {
        throw InputException.of("cleaning.no-width").about("swathWidth");
      }
      if (Arrays.stream(speeds).noneMatch(Double::isFinite)) {
        throw InputException.of("cleaning.no-speed").about("columns", "speed");
      }
    }
    boolean unknown =
        standardMoisture() != null
            && task.standardMoisture() == null
            && standardPercent.isEmpty()
            && has(ColumnRole.MOISTURE);
    if (unknown && !notGrain && couldMisleadATrial()) {
      throw InputException.of("cleaning.wet-trial", "crops", List.of(Crop.values())).about("crop");
    }
    List<Fact> warnings = new ArrayList<>();
    if (unknown) {
      warnings.add(
          notGrain
              ? Fact.of("reading.not-grain")
              : Fact.of("cleaning.not-dried", "crops", List.of(Crop.values())));
    }
    if (restOnCoarseSpeeds()) {
      warnings.add(Fact.of("cleaning.rounded-speeds", "share", speedRounding));
    }
    return warnings;
  }

  /** A treatment that ripens later would seem to yield more. */
  private boolean couldMisleadATrial() {
    double[] measured = Arrays.stream(column(ColumnRole.MOISTURE)).filter(m -> m > 0).toArray();
    return !(task.treatments().isEmpty() && task.joins().isEmpty())
        && measured.length > 0
        && Stats.quantile(measured, 0.9) - Stats.quantile(measured, 0.1) > TELLING_MOISTURE_POINTS;
  }

  public boolean has(ColumnRole role) {
    return readings.hasNumbers(role.key())
        && Arrays.stream(column(role)).anyMatch(Double::isFinite);
  }

  private double[] column(ColumnRole role) {
    return readings.numbersOrNaN(role.key());
  }

  private double[] each(IntToDoubleFunction value) {
    return Stats.tabulate(readings.rows(), value);
  }
}
