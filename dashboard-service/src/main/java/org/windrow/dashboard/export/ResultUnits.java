package org.windrow.dashboard.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Names;
import org.windrow.model.event.Manifest;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PoolDescription;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Unit;
import org.windrow.quantity.UnitSystem;

/**
 * The units of one result's columns, in one system. They come from its own summary, or else from
 * that of its trial's layout or of a layer. It is for one request.
 */
public final class ResultUnits {
  private final Manifest result;
  private final FieldDescription field;
  private final Function<String, Optional<Manifest>> others;
  private final UnitSystem system;
  private final Map<String, JsonNode> summaries = new HashMap<>();

  public ResultUnits(
      Manifest result,
      FieldDescription field,
      Function<String, Optional<Manifest>> others,
      UnitSystem system) {
    this.result = result;
    this.field = field;
    this.others = others;
    this.system = system;
  }

  /** Metric files are the stored ones, under the stored names. */
  boolean converts() {
    return system != UnitSystem.METRIC;
  }

  /** Takes the name of the table's file without its extension. */
  ColumnUnit of(String table, String column) {
    return Measure.of(table, column).map(this::of).orElse(ColumnUnit.NONE);
  }

  private ColumnUnit of(Measure.Declared column) {
    return switch (column.measure()) {
      case PLAIN -> ColumnUnit.NONE;
      case LENGTH -> shown(Unit.METRE, null);
      case AREA -> shown(Unit.HECTARE, null);
      case MONEY_ON_AREA -> shown(Unit.MONEY.per(Unit.HECTARE), null);
      case VALUE -> value();
      case VALUE_SQUARED -> value().power(2);
      case LAYER -> layer(column.id());
      case APPLIED_LAYER ->
          field.layer(column.id()).filter(layer -> layer.kind() == LayerKind.APPLIED).isPresent()
              ? layer(column.id())
              : ColumnUnit.NONE;
      case RATE -> rate();
      case INPUT_RATE ->
          Names.kind(result.name()).equals("plots")
              ? shown(ofPlan(result, field, column.id()), null)
              : rate(layoutOf(column.id()));
      case PRODUCT_RATE -> shown(ofPrescription(result), null);
      case SLOPE -> value().per(rate());
      case CURVATURE -> value().per(rate().power(2));
      case SLOPE_BY_CURVATURE -> value().power(2).per(rate().power(3));
    };
  }

  /** None where an earlier release only assumed one. */
  static Unit ofPrescription(Manifest prescription) {
    JsonNode summary = prescription.summary();
    return summary.path("unitAssumed").asBoolean() ? Unit.NONE : unit(summary, "unit");
  }

  /** Where an earlier release only assumed one, it is what the description says now, or none. */
  public static Unit ofPlan(Manifest plots, FieldDescription field, String input) {
    JsonNode stored = plots.summary().path("inputs").path(input);
    return !stored.path("unitAssumed").asBoolean()
        ? unit(stored, "rateUnit")
        : field.allPlans().stream()
            .filter(plan -> Names.plots(plan.id()).equals(plots.name()))
            .flatMap(plan -> plan.input(input).flatMap(PlanDescription.Input::unit).stream())
            .findFirst()
            .orElse(Unit.NONE);
  }

  private ColumnUnit value() {
    JsonNode own = result.summary();
    if (result.name().equals(Names.POOL)) {
      return shown(Unit.T_PER_HA, own.path("crop").textValue());
    }
    if (result.name().equals(Names.POOL_STRIPS)) {
      PoolDescription pool = field.pool();
      return own.path("inTonnes").asBoolean()
          ? shown(Unit.T_PER_HA, pool == null ? null : pool.crop())
          : ColumnUnit.NONE;
    }
    Stream<JsonNode> sources =
        Stream.of(
                Stream.of(own, layout()),
                own.path("inputs").propertyStream().map(input -> layoutOf(input.getKey())),
                own.path("seasons")
                    .propertyStream()
                    .map(season -> summary(Names.cleaning(season.getKey()))))
            .flatMap(some -> some);
    return shown(
        unit(own.has("unit") ? own : layout(), "unit"),
        sources
            .filter(source -> source.hasNonNull("crop"))
            .map(source -> source.get("crop").asText())
            .findFirst()
            .orElse(null));
  }

  private ColumnUnit layer(String id) {
    JsonNode cleaned = summary(Names.cleaning(id));
    return shown(unit(cleaned, "unit"), cleaned.path("crop").textValue());
  }

  private ColumnUnit rate() {
    return rate(result.summary().has("rateUnit") ? result.summary() : layout());
  }

  private ColumnUnit rate(JsonNode summary) {
    return summary.path("numeric").asBoolean(true)
        ? shown(unit(summary, "rateUnit"), null)
        : ColumnUnit.NONE;
  }

  private JsonNode layout() {
    return summary(Names.path(result.name(), "layout"));
  }

  private JsonNode layoutOf(String input) {
    return summary(Names.layout(Names.ofInput(result.name().split("/", -1)[1], input)));
  }

  private JsonNode summary(String name) {
    return summaries.computeIfAbsent(
        name, key -> others.apply(key).map(Manifest::summary).orElse(MissingNode.getInstance()));
  }

  private static Unit unit(JsonNode summary, String key) {
    return Unit.of(summary.path(key).asText(""));
  }

  private ColumnUnit shown(Unit stored, @Nullable String cropName) {
    Crop crop = Crop.named(cropName).orElse(null);
    return new ColumnUnit(system.unit(stored, crop).label(), system.factor(stored, crop));
  }
}
