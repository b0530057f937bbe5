package org.windrow.trial.decision;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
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
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.ZonePolygons;
import org.windrow.text.Decimals;

/** Lays a decision over the whole field: its rates within the trial, and a default rate outside. */
public final class Prescription {

  public static final String BOUNDED =
      "the bounds changed some rates, so the profit will differ from that in the verdict";

  private record Key(boolean inTrial, @Nullable Double rate, String name) {}

  private final Task.Prescribe task;
  private final DecisionSummary decision;
  private final ProductRates rates;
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
    rates =
        new ProductRates(
            requireNonNull(inputs.get(Names.layout(task.trial()))).summary(LayoutSummary.class),
            task.settings());
    crs = Crs.named(decision.crs());
    outline =
        FieldArea.of(
                Points.of(
                    CleanedPoints.valuesOf(requireNonNull(inputs.get(Names.cleaning(task.layer()))))
                        .table()),
                crs,
                Optional.ofNullable(inputs.get(Names.BOUNDARY)))
            .outline();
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
    List<Geometry> grounds =
        SliverMerger.joined(
            IntStream.range(0, distinct.size())
                .mapToObj(
                    label ->
                        polygons(
                            OverlayNGRobust.overlay(
                                ZonePolygons.dissolve(cells, labels, label),
                                outline,
                                OverlayNG.INTERSECTION)))
                .toList(),
            RateZones.of(
                    null,
                    Quantity.given(task.settings().minPatchArea(), Unit.HECTARE),
                    outline.getArea() / 10_000)
                .leastHectares());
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
    Double given = Quantity.given(task.settings().defaultRate(), Unit.NONE);
    return given != null && rates.unit().isPresent()
        ? given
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

  private PrescriptionSummary summary(
      List<PrescriptionSummary.Area> areas, Set<String> prescribed) {
    List<String> warnings = new ArrayList<>();
    Optional<Unit> unit = rates.unit();
    DoubleSummaryStatistics range =
        Stream.concat(
                areas.stream().map(PrescriptionSummary.Area::rate),
                Stream.ofNullable(defaultRate()))
            .filter(Objects::nonNull)
            .mapToDouble(Double::doubleValue)
            .summaryStatistics();
    boolean doubtful =
        rates.isUnitAssumed() && range.getMax() > PrescriptionSummary.MOST_ASSUMED_KG_PER_HA;
    boolean fits =
        unit.filter(
                known ->
                    range.getMin() >= 0 && PrescriptionSummary.fitsTaskData(range.getMax(), known))
            .isPresent();
    if (unit.isEmpty()) {
      warnings.add(
          "the treatments are names, so there is no task data and no total; give each its rate in"
              + " prescription.rates");
    } else if (doubtful || !fits) {
      warnings.add(
          "there is no task data, because the rates do not look like "
              + unit.get().label()
              + "; set the trial's rateUnit");
    } else if (rates.isUnitAssumed()) {
      warnings.add(
          "nothing states the unit of the rate, so it was taken to be kg/ha; set the trial's"
              + " rateUnit before you apply this");
    }
    if (prescribed.stream().map(this::orUniform).anyMatch(rates::isBounded)) {
      warnings.add(BOUNDED);
    }
    return new PrescriptionSummary(
        crs.name(),
        task.cellSize(),
        requireNonNullElse(task.settings().product(), Names.kind(task.trial())),
        unit.orElse(null),
        rates.isUnitAssumed(),
        fits && !doubtful,
        decision.prescription(),
        task.settings(),
        defaultRate(),
        areas,
        areas.stream().mapToDouble(PrescriptionSummary.Area::areaHa).sum(),
        unit.map(
                known ->
                    areas.stream()
                        .mapToDouble(
                            area -> known.total(requireNonNull(area.rate()), area.areaHa()))
                        .sum())
            .orElse(null),
        unit.map(known -> known.counted().label()).orElse(null),
        warnings);
  }
}
