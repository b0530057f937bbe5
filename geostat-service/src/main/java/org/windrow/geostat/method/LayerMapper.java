package org.windrow.geostat.method;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.CleanedPoints;
import org.windrow.model.data.Document;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.model.result.VariogramSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;

/** Maps a cleaned layer: boundary, variogram, then a value and a variance for each cell. */
public final class LayerMapper {
  private static final int DEFAULT_NEIGHBOURS = 40;

  private final Task.MapLayer task;
  private final CleanedPoints layer;
  private final Points points;
  private final FieldArea area;
  private final List<String> warnings = new ArrayList<>();

  private LayerMapper(Task.MapLayer task, CleanedPoints layer, Optional<Document> boundary) {
    this.task = task;
    this.layer = layer;
    points = Points.of(layer.table());
    area = FieldArea.of(points, Crs.named(layer.summary().crs()), boundary);
  }

  public static Document map(Task.MapLayer task, Document cleaned, Optional<Document> boundary) {
    LayerMapper mapper = new LayerMapper(task, CleanedPoints.of(cleaned), boundary);
    return task.mapping().method() == MappingSettings.Method.CELL_MEAN
        ? mapper.cellMeans()
        : mapper.kriged();
  }

  private Document cellMeans() {
    Grid grid =
        Grid.holding(
            points.select(
                IntStream.range(0, points.size())
                    .filter(area.given() ? area.holds(points) : i -> true)
                    .toArray()),
            task.cellSize());
    return surface(CellMeans.of(points, layer.values(), grid), null, null);
  }

  private Document kriged() {
    MappingSettings mapping = task.mapping();
    Points centres = area.cells(task.cellSize()).centres();
    if (points.size() > 1
        && Stats.isConstant(layer.values())
        && !VariogramChoice.isFixed(mapping.variogram())) {
      warnings.add("the layer is constant, so it has no variogram and its map is flat");
      Estimates flat = Estimates.at(centres);
      Arrays.fill(flat.values(), layer.values()[0]);
      return surface(flat, null, null);
    }
    VariogramChoice variogram = VariogramChoice.of(points, layer.values(), mapping);
    if (!VariogramChoice.isStable(variogram.chosen())) {
      warnings.add(
          "a Gaussian variogram with almost no nugget can make the map overshoot; give it a nugget"
              + " or use another model");
    }
    if (variogram.chosen().partialSill() == 0) {
      warnings.add(
          "the layer shows no spatial structure, so its map is only a moving average of noise");
    }
    if (!VariogramChoice.isFixed(mapping.variogram())
        && variogram.chosen().summary().practicalRange() > points.diameter()) {
      warnings.add(
          "the variogram still rises at the cutoff, as it does under a field-wide trend, so its"
              + " range and sill say little by themselves");
    }
    Kriging kriging =
        new Kriging(
            variogram.chosen(),
            mapping.trend(),
            Math.min(points.size(), requireNonNullElse(mapping.neighbours(), DEFAULT_NEIGHBOURS)),
            requireNonNullElse(mapping.blockSize(), 0.0));
    EmpiricalVariogram empirical = variogram.empirical();
    SurfaceSummary.Kriging used =
        new SurfaceSummary.Kriging(
            kriging.neighbours(),
            kriging.blockSize(),
            kriging.trend(),
            empirical.cutoff(),
            empirical.lagCount(),
            empirical.sampledShare(),
            variogram.candidates().stream()
                .map(
                    fitted ->
                        new SurfaceSummary.Candidate(
                            fitted.covariance().summary(), fitted.weightedSse()))
                .toList());
    return surface(
            kriging.predict(points, layer.values(), centres), variogram.chosen().summary(), used)
        .with("variogram.csv", empirical.table());
  }

  private Document surface(
      Estimates estimates,
      @Nullable VariogramSummary variogram,
      SurfaceSummary.@Nullable Kriging kriging) {
    double[] values = estimates.values();
    return Document.of(
            new SurfaceSummary(
                task.mapping().method(),
                area.crs().name(),
                layer.summary().unit(),
                task.cellSize(),
                values.length,
                points.size(),
                Stats.mean(values),
                Stats.min(values),
                Stats.max(values),
                variogram,
                kriging,
                warnings))
        .with(Names.SURFACE, estimates.table())
        .with("boundary.geojson", area.geoJson());
  }
}
