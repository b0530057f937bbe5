package org.windrow.dashboard.export;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.windrow.model.data.Names;
import org.windrow.model.event.Manifest;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.json.Json;
import org.windrow.model.result.PlotsSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.quantity.Unit;

/**
 * A map that a result offers to the cab, as far as its summary tells.
 *
 * @param stem that its files are named by
 * @param rates all that it has; none if its treatments are only names
 * @param table of the result, in which the two columns give the units of its rates and treatments
 */
record CabMap(
    String stem,
    Unit unit,
    List<Double> rates,
    Function<StoredResult, RateMap> read,
    String table,
    String rateColumn,
    String treatmentColumn) {

  /** A prescription's, or one for each input of a plan. Other results have none. */
  static List<CabMap> allOf(Manifest result, FieldDescription field) {
    return switch (Names.kind(result.name())) {
      case "prescription" -> List.of(prescribed(result));
      case "plots" ->
          Json.convert(result.summary(), PlotsSummary.class).inputs().entrySet().stream()
              .map(input -> planned(input, ResultUnits.ofPlan(result, field, input.getKey())))
              .toList();
      default -> List.of();
    };
  }

  private static CabMap prescribed(Manifest result) {
    PrescriptionSummary summary = Json.convert(result.summary(), PrescriptionSummary.class);
    List<Double> rates =
        Stream.concat(
                summary.areas().stream().flatMap(area -> Stream.ofNullable(area.rate())),
                Stream.ofNullable(summary.defaultRate()))
            .toList();
    return new CabMap(
        "prescription",
        ResultUnits.ofPrescription(result),
        rates,
        RateMap::of,
        "prescription",
        "rate",
        "treatment");
  }

  private static CabMap planned(Map.Entry<String, PlotsSummary.Input> input, Unit unit) {
    String id = input.getKey();
    return new CabMap(
        id,
        unit,
        Stream.concat(input.getValue().rates().stream(), Stream.of(input.getValue().usualRate()))
            .toList(),
        plots -> PlannedRates.rateMap(plots, id, unit),
        "plots",
        "rate." + id,
        "rate." + id);
  }

  boolean hasRatesInAUnit() {
    return !rates.isEmpty() && unit.isRate();
  }

  boolean fitsTaskData() {
    return hasRatesInAUnit()
        && rates.stream().allMatch(rate -> PrescriptionSummary.fitsTaskData(rate, unit));
  }

  List<Map.Entry<String, Export.Writing>> shapefile(RateMap map, String folder, ResultUnits units) {
    return map.shapefileIn(
        folder, units.of(table, rateColumn), units.of(table, treatmentColumn), units.converts());
  }
}
