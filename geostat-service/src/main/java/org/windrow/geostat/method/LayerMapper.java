package org.windrow.geostat.method;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleanedPoints;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.model.result.VariogramSummary;
import org.windrow.model.runtime.Memory;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;

/** Maps a cleaned layer: its boundary, then a value and a variance for each cell. */
public final class LayerMapper {
  private static final double DEFAULT_POWER = 2;

  /** Its columns, and then the same as text. */
  private static final long BYTES_FOR_A_CELL = 150;

  private final Task.MapLayer task;
  private final CleanedPoints layer;
  private final Points points;
  private final FieldArea area;
  private final List<Fact> reasons = new ArrayList<>();
  private final List<Fact> warnings = new ArrayList<>();

  private LayerMapper(Task.MapLayer task, CleanedPoints layer, Optional<Document> boundary) {
    this.task = task;
    this.layer = layer;
    points = Points.of(layer.table());
    area = FieldArea.of(points, Crs.named(layer.summary().crs()), boundary);
  }

  public static Document map(Task.MapLayer task, Document cleaned, Optional<Document> boundary) {
    Optional<Document> painted = PolygonMap.of(task, cleaned, boundary);
    if (painted.isPresent()) {
      return painted.get();
    }
    LayerMapper mapper = new LayerMapper(task, CleanedPoints.valuesOf(cleaned), boundary);
    return switch (task.mapping().method()) {
      case CELL_MEAN -> mapper.cellMeans();
      case IDW -> mapper.weighted(task.mapping().neighbours());
      case NEAREST -> mapper.weighted(1);
      default -> mapper.kriged();
    };
  }

  /** What the default map would give at some positions. */
  public static double[] predictOnDefaults(Points points, double[] values, Points targets) {
    Readings readings = Readings.of(points, values);
    NeighbourChoice neighbourhood = new NeighbourChoice(readings, null);
    return new ModelChoice(readings, MappingSettings.DEFAULT, null, neighbourhood)
        .chosen()
        .kriging()
        .predict(readings, neighbourhood, targets)
        .values();
  }

  private Document cellMeans() {
    Grid grid =
        Grid.holding(
            points.select(
                Stats.where(points.size(), area.given() ? area.holds(points) : i -> true)),
            task.cellSize());
    return surface(CellMeans.of(points, layer.values(), grid), null, null, null, null);
  }

  private Points centres() {
    Grid grid = area.cells(task.cellSize());
    Memory.require(BYTES_FOR_A_CELL * grid.size());
    Points centres = area.measured(grid.centres());
    if (centres.size() < grid.size()) {
      double hectares = (grid.size() - centres.size()) * grid.cellHectares();
      warnings.add(Fact.of("mapping.unmapped", "area", Quantity.hectares(hectares)));
    }
    return centres;
  }

  private Document weighted(@Nullable Integer neighbours) {
    Points centres = centres();
    Readings readings = Readings.of(points, layer.values());
    NeighbourChoice neighbourhood = new NeighbourChoice(readings, neighbours);
    InverseDistance weights =
        new InverseDistance(requireNonNullElse(task.mapping().power(), DEFAULT_POWER));
    return surface(
        weights.predict(readings, neighbourhood, centres),
        null,
        null,
        new SurfaceSummary.InverseDistance(
            neighbourhood.size(), neighbourhood.reachesAcrossPasses(), weights.power()),
        new CrossValidation(readings, neighbourhood).of(weights).summary().orElse(null));
  }

  private Document kriged() {
    MappingSettings mapping = task.mapping();
    Points centres = centres();
    if (points.size() > 1 && Stats.isConstant(layer.values()) && !mapping.variogram().fixesAll()) {
      warnings.add(Fact.of("mapping.constant"));
      CellEstimates flat = CellEstimates.at(centres);
      Arrays.fill(flat.values(), layer.values()[0]);
      return surface(flat, null, null, null, null);
    }
    Readings readings = Readings.of(points, layer.values());
    NeighbourChoice neighbourhood = new NeighbourChoice(readings, mapping.neighbours());
    CleaningSummary cleaned = layer.summary();
    Double mean =
        CleanedPoints.valueIn(cleaned.unit(), cleaned.crop(), mapping.mean(), "mapping", "mean");
    ModelChoice choice = new ModelChoice(readings, mapping, mean, neighbourhood);
    KrigingModel model = choice.chosen();
    reasons.addAll(choice.reasons());
    warnOf(model);
    double blockSize = Quantity.or(mapping.blockSize(), Unit.METRE, 0.0);
    Kriging point = model.kriging();
    CellEstimates estimates =
        new Kriging(point.covariance(), point.trend(), point.mean(), point.anisotropy(), blockSize)
            .predict(readings, neighbourhood, centres);
    if (point.mean() != null && mean == null) {
      // The layer's mean stood in for a known one, and has a variance of its own.
      Arrays.setAll(
          estimates.variances(),
          cell -> estimates.variances()[cell] + point.covariance().sill() / readings.size());
    }
    return surface(
            estimates,
            model.fitted().summary(),
            choice.summary(neighbourhood, blockSize),
            null,
            model.errors().summary().orElse(null))
        .with("variogram.csv", choice.empirical().table())
        .with("variogram-directional.csv", choice.empirical().directionalTable());
  }

  private void warnOf(KrigingModel model) {
    if (!model.fitted().isStable()) {
      warnings.add(Fact.of("mapping.unstable"));
    }
    if (model.isFlat()) {
      warnings.add(Fact.of("mapping.no-structure"));
    }
    if (!task.mapping().variogram().fixesAll()
        && model.fitted().summary().practicalRange() > points.diameter()) {
      warnings.add(Fact.of("mapping.no-sill"));
    }
    if (model.errors().areOverconfident()) {
      Double coverage = model.errors().summary().orElseThrow().coverage();
      warnings.add(Fact.of("mapping.overconfident", "coverage", coverage));
    }
  }

  private Document surface(
      CellEstimates estimates,
      @Nullable VariogramSummary variogram,
      SurfaceSummary.@Nullable Kriging kriging,
      SurfaceSummary.@Nullable InverseDistance inverseDistance,
      SurfaceSummary.@Nullable CrossValidation crossValidation) {
    double[] values = estimates.values();
    long negative = Arrays.stream(values).filter(value -> value < 0).count();
    if (negative > 0 && (task.kind() == LayerKind.YIELD || task.kind() == LayerKind.APPLIED)) {
      Arrays.setAll(values, cell -> Math.max(0, values[cell]));
      warnings.add(Fact.of("mapping.set-to-zero", "cells", negative));
    } else if (negative > 0 && Stats.min(layer.values()) >= 0) {
      double lowest = Stats.min(layer.values());
      Arrays.setAll(values, cell -> values[cell] < 0 ? lowest : values[cell]);
      warnings.add(Fact.of("mapping.set-to-lowest", "cells", negative));
    }
    return Document.of(
            new SurfaceSummary(
                task.mapping().method(),
                area.crs().name(),
                layer.summary().unit(),
                layer.summary().crop(),
                task.cellSize(),
                values.length,
                points.size(),
                Stats.mean(values),
                Stats.min(values),
                Stats.max(values),
                variogram,
                kriging,
                inverseDistance,
                crossValidation,
                reasons,
                warnings))
        .with(Names.SURFACE, estimates.table())
        .with(Names.AREA, area.geoJson());
  }
}
