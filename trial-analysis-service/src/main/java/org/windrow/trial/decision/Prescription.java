package org.windrow.trial.decision;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.fact.Fact;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleanedPoints;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.quantity.UnitSystem;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.ZonePolygons;
import org.windrow.text.Decimals;

/** Lays a decision over the whole field: its rates within the trial, and a default rate outside. */
public final class Prescription {

  private record Key(boolean inTrial, @Nullable Double rate, String name) {}

  private final Task.Prescribe task;
  private final DecisionSummary decision;
  private final ProductRates rates;
  private final Instructions instructions;
  private final Crs crs;
  private final Geometry outline;
  private final Grid cells;

  /** The decision's treatment for each cell; empty outside the trial. */
  private final String[] treatments;

  private Prescription(Task.Prescribe task, Map<String, Document> inputs) {
    this.task = task;
    Document decided =
        requireNonNull(inputs.get(Names.analysis(task.trial(), TrialAnalysis.DECISION)));
    decision = decided.summary(DecisionSummary.class);
    LayoutSummary layout =
        requireNonNull(inputs.get(Names.layout(task.trial()))).summary(LayoutSummary.class);
    UnitSystem units = requireNonNullElse(task.units(), UnitSystem.METRIC);
    rates = new ProductRates(layout, task.settings(), units);
    instructions =
        new Instructions(decision, layout.numeric() ? layout.rateUnit() : null, rates, units);
    crs = Crs.named(decision.crs());
    Document cleaned = requireNonNull(inputs.get(Names.cleaning(task.layer())));
    Points points = Points.of(CleanedPoints.valuesOf(cleaned).table());
    outline = FieldArea.of(points, crs, Optional.ofNullable(inputs.get(Names.BOUNDARY))).outline();
    // Every cell that touches the field, so that no sliver along the edge goes without a rate.
    cells = Grid.inside(outline.buffer(0.75 * task.cellSize()), task.cellSize());
    Table profit = decided.table(Names.PROFIT);
    treatments =
        Arrays.stream(Grid.holding(Points.of(profit), task.cellSize()).cellsNear(cells.centres()))
            .mapToObj(cell -> cell < 0 ? "" : profit.textsOrEmpty("prescribed")[cell])
            .toArray(String[]::new);
  }

  public static Document of(Task.Prescribe task, Map<String, Document> inputs) {
    return new Prescription(task, inputs).draw();
  }

  private Document draw() {
    Map<String, Key> keys = new HashMap<>();
    Arrays.stream(treatments).forEach(treatment -> keys.computeIfAbsent(treatment, this::key));
    List<Key> distinct =
        keys.values().stream()
            .distinct()
            .sorted(
                Comparator.comparing((Key key) -> !key.inTrial())
                    .thenComparing(key -> requireNonNullElse(key.rate(), 0.0))
                    .thenComparing(Key::name))
            .toList();
    int[] labels =
        Arrays.stream(treatments)
            .mapToInt(treatment -> distinct.indexOf(keys.get(treatment)))
            .toArray();
    List<PrescriptionSummary.Area> areas = new ArrayList<>();
    List<GeoJson.Feature> features = new ArrayList<>();
    Double least = Quantity.given(task.settings().minPatchArea(), Unit.HECTARE);
    List<Geometry> grounds =
        SliverMerger.joined(
            IntStream.range(0, distinct.size())
                .mapToObj(label -> ZonePolygons.dissolve(cells, labels, label))
                .map(
                    whole ->
                        polygons(OverlayNGRobust.overlay(whole, outline, OverlayNG.INTERSECTION)))
                .toList(),
            RateZones.of(null, least, outline.getArea() / 10_000).leastHectares());
    for (int label = 0; label < distinct.size(); label++) {
      Key key = distinct.get(label);
      Geometry ground = polygons(grounds.get(label));
      if (!ground.isEmpty()) {
        String best =
            keys.keySet().stream()
                .filter(treatment -> key.equals(keys.get(treatment)))
                .map(this::orUniform)
                .sorted(
                    Comparator.comparingDouble((String name) -> Decimals.parse(name).orElse(0))
                        .thenComparing(name -> name))
                .collect(Collectors.joining(", "));
        PrescriptionSummary.Area area =
            new PrescriptionSummary.Area(
                best, key.rate(), ground.getArea() / 10_000, key.inTrial());
        areas.add(area);
        features.add(new GeoJson.Feature(crs.toLonLat(ground), area));
      }
    }
    return Document.of(summary(areas, keys.keySet()))
        .with(Names.PRESCRIPTION_AREAS, GeoJson.features(features))
        .with(Names.PRESCRIPTION_BOUNDARY, Blob.of(GeoJson.write(crs.toLonLat(outline)) + "\n"));
  }

  /** Treatments that come to the same rate of the product are one area. */
  private Key key(String treatment) {
    Double rate = treatment.isEmpty() ? defaultRate() : rates.rate(treatment);
    return new Key(!treatment.isEmpty(), rate, rate == null ? orUniform(treatment) : "");
  }

  private String orUniform(String treatment) {
    return treatment.isEmpty() ? decision.uniform().treatment() : treatment;
  }

  private @Nullable Double defaultRate() {
    Quantity given = rates.settings().defaultRate();
    return given != null
        ? Double.valueOf(given.value())
        : rates.rate(decision.uniform().treatment());
  }

  /** Where a cell only touches the outline, their intersection has lines and points too. */
  private static Geometry polygons(Geometry mixed) {
    return mixed
        .getFactory()
        .createMultiPolygon(
            IntStream.range(0, mixed.getNumGeometries())
                .mapToObj(mixed::getGeometryN)
                .filter(part -> part.getArea() > 0.01)
                .map(Polygon.class::cast)
                .toArray(Polygon[]::new));
  }

  private static Quantity total(List<PrescriptionSummary.Area> areas, Unit unit) {
    return Quantity.of(
        areas.stream()
            .mapToDouble(area -> unit.total(requireNonNull(area.rate()), area.areaHa()))
            .sum(),
        unit.counted());
  }

  private PrescriptionSummary summary(
      List<PrescriptionSummary.Area> areas, Set<String> prescribed) {
    List<Fact> warnings = new ArrayList<>();
    Optional<Unit> unit = rates.unit();
    List<Double> all =
        Stream.concat(areas.stream().map(PrescriptionSummary.Area::rate), Stream.of(defaultRate()))
            .filter(Objects::nonNull)
            .toList();
    boolean fits =
        unit.isPresent()
            && all.stream().allMatch(rate -> PrescriptionSummary.fitsTaskData(rate, unit.get()));
    if (unit.isEmpty()) {
      warnings.add(Fact.of("prescription.only-names"));
    } else if (!fits) {
      warnings.add(Fact.of("prescription.no-task-data", "unit", unit.get()));
    }
    if (prescribed.stream().map(this::orUniform).anyMatch(rates::isBounded)) {
      warnings.add(Fact.of("prescription.bounded"));
    }
    double hectares = areas.stream().mapToDouble(PrescriptionSummary.Area::areaHa).sum();
    Quantity total = unit.map(known -> total(areas, known)).orElse(null);
    return new PrescriptionSummary(
        crs.name(),
        task.cellSize(),
        requireNonNullElse(task.settings().product(), Names.kind(task.trial())),
        unit.orElse(null),
        false,
        fits,
        decision.prescription(),
        rates.settings(),
        defaultRate(),
        areas,
        hectares,
        total == null ? null : total.value(),
        total == null ? null : total.unit().label(),
        warnings,
        instructions.of(all.stream().max(Double::compare).orElse(0.0), total, hectares),
        null);
  }
}
