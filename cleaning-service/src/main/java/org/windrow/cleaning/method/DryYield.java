package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.data.Quantity;
import org.windrow.model.data.Table;
import org.windrow.model.field.Crop;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.plan.Task;
import org.windrow.spatial.Stats;

/** Turns grain flow into yield at standard moisture. */
public final class DryYield {
  private static final double TONNES_PER_HECTARE_IN_KG_PER_M2 = 10;

  /** Values beyond this are markers for "no data", such as the lowest float. */
  private static final double LARGEST_VALUE = 1e15;

  private final Task.CleanLayer task;
  private final OptionalDouble standardPercent;

  public DryYield(Task.CleanLayer task) {
    this.task = task;
    standardPercent =
        task.standardMoisture() != null
            ? Decimals.parse(task.standardMoisture())
            : Crop.named(task.crop()).stream()
                .mapToDouble(Crop::standardMoisturePercent)
                .findFirst();
  }

  /** Each reading's own value if it has one, and else the yield from its flow; NaN if neither. */
  public double[] values(Table readings) {
    double[] own = readings.numbers(Quantity.VALUE.key());
    double[] flow = readings.numbers(Quantity.MASS_FLOW.key());
    double[] interval = readings.numbers(Quantity.INTERVAL.key());
    double[] distance = readings.numbers(Quantity.DISTANCE.key());
    double[] speed = readings.numbers(Quantity.SPEED.key());
    double[] swath = readings.numbers(Quantity.SWATH_WIDTH.key());
    double[] moisture = readings.numbers(Quantity.MOISTURE.key());
    return Stats.tabulate(
        readings.rows(),
        i -> {
          double value = own[i];
          if (Double.isNaN(value)) {
            double metresPerSecond =
                Double.isNaN(distance[i] + interval[i])
                    ? speed[i]
                    : interval[i] > 0 ? distance[i] / interval[i] : 0;
            double width =
                Double.isNaN(swath[i])
                    ? requireNonNullElse(task.swathWidth(), Double.NaN)
                    : swath[i];
            value =
                metresPerSecond > 0 && width > 0
                    ? TONNES_PER_HECTARE_IN_KG_PER_M2
                        * flow[i]
                        * dryShare(moisture[i])
                        / (metresPerSecond * width)
                    : Double.NaN;
          }
          return Math.abs(value) < LARGEST_VALUE ? value : Double.NaN;
        });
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

  /** The moisture at which yields from flow are stated; absent where there are none. */
  @Nullable String standardMoisture(Table readings) {
    if (!has(readings, Quantity.MASS_FLOW)) {
      return null;
    }
    return standardPercent.isPresent() && has(readings, Quantity.MOISTURE)
        ? Decimals.exact(standardPercent.getAsDouble())
        : LayerDescription.AS_HARVESTED;
  }

  /** Refuses flow from which no yield can come, and warns where moisture is ignored. */
  List<String> check(Table readings) {
    if (!has(readings, Quantity.MASS_FLOW) || has(readings, Quantity.VALUE)) {
      return List.of();
    }
    if (task.swathWidth() == null && !has(readings, Quantity.SWATH_WIDTH)) {
      throw new InputException(
          "yield from grain flow needs the header's width; set the layer's swathWidth in metres, or"
              + " map columns.swathWidth");
    }
    if (!has(readings, Quantity.SPEED)
        && !(has(readings, Quantity.DISTANCE) && has(readings, Quantity.INTERVAL))) {
      throw new InputException(
          "yield from grain flow needs 'speed', or both 'distance' and 'interval'; map them under"
              + " 'columns', or send them with each reading");
    }
    boolean unknown =
        task.standardMoisture() == null
            && standardPercent.isEmpty()
            && has(readings, Quantity.MOISTURE);
    return unknown
        ? List.of(
            "yields are as harvested, not dried; set 'standardMoisture', or 'crop' to one of "
                + Crop.choices())
        : List.of();
  }

  private static boolean has(Table readings, Quantity quantity) {
    return Arrays.stream(readings.numbers(quantity.key())).anyMatch(Double::isFinite);
  }
}
