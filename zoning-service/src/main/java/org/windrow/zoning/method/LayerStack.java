package org.windrow.zoning.method;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.input.InputException.Question;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;

/** The maps of several layers, on the cells that all of them cover. Constant ones are left out. */
public record LayerStack(Grid grid, Crs crs, Map<String, double[]> layers, List<String> constant) {
  private static final int LEAST_CELLS = 4;

  public static LayerStack of(Map<String, Document> surfaces, double cellSize) {
    if (surfaces.isEmpty()) {
      throw InputException.of("zoning.no-map").about(Question.FIELD, "zoning");
    }
    Crs crs =
        Crs.shared(
            surfaces.values().stream().map(surface -> surface.summary(SurfaceSummary.class).crs()));
    Grid grid =
        surfaces.values().stream()
            .map(surface -> Grid.holding(Points.of(surface.table(Names.SURFACE)), cellSize))
            .reduce(Grid::shared)
            .orElseThrow();
    if (grid.size() < LEAST_CELLS) {
      throw InputException.of("zoning.few-cells", "layers", surfaces.keySet(), "cells", grid.size())
          .about(Question.FIELD, "cellSize");
    }
    Map<String, double[]> layers = new LinkedHashMap<>();
    List<String> constant = new ArrayList<>();
    surfaces.forEach(
        (id, surface) -> {
          double[] values = onGrid(surface.table(Names.SURFACE), grid);
          if (Stats.isConstant(values)) {
            constant.add(id);
          } else {
            layers.put(id, values);
          }
        });
    if (layers.isEmpty()) {
      throw InputException.of("zoning.constant", "layers", constant);
    }
    return new LayerStack(grid, crs, layers, constant);
  }

  private static double[] onGrid(Table surface, Grid grid) {
    Points centres = Points.of(surface);
    double[] all = surface.column("value");
    double[] values = new double[grid.size()];
    for (int i = 0; i < all.length; i++) {
      int cell = grid.cellAt(centres.x()[i], centres.y()[i]);
      if (cell >= 0) {
        values[cell] = all[i];
      }
    }
    return values;
  }

  /** Each layer with mean 0 and, on divisor n, variance 1. */
  public double[][] standardised() {
    return layers.values().stream().map(Stats::standardised).toArray(double[][]::new);
  }

  /** A warning for each of the layers that were asked for and are not here. */
  List<Fact> leftOut(List<String> asked) {
    return asked.stream()
        .filter(id -> !layers.containsKey(id))
        .map(id -> Fact.of("zoning.left-out", "layer", id, "constant", constant.contains(id)))
        .toList();
  }
}
