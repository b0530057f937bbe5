package org.windrow.zoning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.ZoningSettings;
import org.windrow.model.job.Task;
import org.windrow.model.result.SamplingSummary;
import org.windrow.model.result.ZonesSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.ZoneMap;

/**
 * Stratified random soil samples. Each zone's interior is cut into compact parts of equal area, and
 * one cell is drawn in each, so that samples spread out and still give an unbiased mean.
 */
public final class SamplingPlan {
  private static final int DEFAULT_PER_ZONE = 8;
  private static final double DEFAULT_EDGE_METRES = 20;

  private record Sample(int sample, int zone, double edgeDistance) {}

  private SamplingPlan() {}

  public static Document propose(Task.PlanSampling task, Document zones) {
    ZoneMap map = ZoneMap.of(zones, task.cellSize());
    int perZone = requireNonNullElse(task.settings().perZone(), DEFAULT_PER_ZONE);
    double margin = Quantity.or(task.settings().edgeDistance(), Unit.METRE, DEFAULT_EDGE_METRES);
    Points centres = map.grid().centres();
    double[] depths = depths(map.grid(), map.labels());
    List<Fact> warnings = new ArrayList<>();
    IntStream.Builder drawn = IntStream.builder();
    for (ZonesSummary.Zone zone : map.summary().zones()) {
      int[] cells = Stats.where(depths.length, cell -> map.labels()[cell] == zone.zone());
      int count = Math.min(perZone, cells.length);
      double possible =
          Arrays.stream(Stats.select(depths, cells)).sorted().toArray()[cells.length - count];
      if (possible < margin) {
        warnings.add(
            Fact.of("zoning.narrow", "zone", zone.zone(), "margin", Quantity.metres(possible)));
      }
      if (count < perZone) {
        warnings.add(Fact.of("zoning.small", "zone", zone.zone(), "cells", count));
      }
      spread(
          centres,
          Arrays.stream(cells).filter(cell -> depths[cell] >= Math.min(margin, possible)).toArray(),
          count,
          new SplittableRandom(zone.zone()),
          drawn);
    }
    int[] cells = drawn.build().toArray();
    Points points = centres.select(cells);
    Points lonLat = Crs.named(map.summary().crs()).toLonLat(points);
    int[] zoneOf = Stats.select(map.labels(), cells);
    List<GeoJson.Feature> features = new ArrayList<>();
    for (int k = 0; k < cells.length; k++) {
      Sample sample = new Sample(k + 1, zoneOf[k], depths[cells[k]]);
      features.add(
          new GeoJson.Feature(new GeometryFactory().createPoint(lonLat.coordinate(k)), sample));
    }
    return Document.of(
            new SamplingSummary(
                map.summary().crs(),
                new ZoningSettings.Sampling(perZone, Quantity.metres(margin)),
                cells.length,
                warnings))
        .with(
            "sampling.csv",
            new Table(cells.length)
                .with("sample", IntStream.rangeClosed(1, cells.length).toArray())
                .with("zone", zoneOf)
                .with("lon", lonLat.x())
                .with("lat", lonLat.y())
                .with("x", points.x())
                .with("y", points.y())
                .with("edgeDistance", Stats.select(depths, cells)))
        .with("sampling.geojson", GeoJson.features(features));
  }

  /**
   * From each cell's centre to the nearest edge, whose nearest point is a corner or the middle of a
   * side.
   */
  static double[] depths(Grid grid, int[] labels) {
    Points centres = grid.centres();
    DoubleStream.Builder x = DoubleStream.builder();
    DoubleStream.Builder y = DoubleStream.builder();
    for (int cell = 0; cell < labels.length; cell++) {
      for (int north = -1; north <= 1; north++) {
        for (int east = -1; east <= 1; east++) {
          int other = grid.neighbour(cell, east, north);
          if (other < 0 || labels[other] != labels[cell]) {
            x.add(centres.x()[cell] + east * grid.cellSize() / 2);
            y.add(centres.y()[cell] + north * grid.cellSize() / 2);
          }
        }
      }
    }
    KdTree edges = new KdTree(new Points(x.build().toArray(), y.build().toArray()));
    double[] depths = new double[labels.length];
    Parallel.blocks(
        depths.length,
        2048,
        (from, to) -> {
          KdTree.Nearest edge = edges.nearest(1);
          for (int cell = from; cell < to; cell++) {
            depths[cell] = edge.distance(edge.find(centres.x()[cell], centres.y()[cell]) - 1);
          }
        });
    return depths;
  }

  private static void spread(
      Points centres, int[] cells, int count, SplittableRandom random, IntStream.Builder drawn) {
    if (count == 1) {
      drawn.add(cells[random.nextInt(cells.length)]);
      return;
    }
    Points part = centres.select(cells);
    Envelope box = part.envelope();
    int[] sorted =
        Stats.select(cells, Stats.order(box.getWidth() > box.getHeight() ? part.x() : part.y()));
    int half = count / 2;
    int cut = (int) ((long) cells.length * half / count);
    spread(centres, Arrays.copyOf(sorted, cut), half, random, drawn);
    spread(centres, Arrays.copyOfRange(sorted, cut, sorted.length), count - half, random, drawn);
  }
}
