package org.windrow.trial.design;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.geom.Envelope;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Groups;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Passes;
import org.windrow.spatial.geometry.Points;

/**
 * Fine cells, each with the nearest reading's treatment. Two areas that meet only where nothing was
 * harvested are one if they meet along a side, as across a missing pass. They are two if they only
 * touch, as narrow strips do around the end of a shorter one.
 */
final class PaintedGround {
  private static final double MOST_CELLS = 1e6;
  private static final double CUT_IN_SPACINGS = 0.6;
  private static final double WIDEST_GAP_IN_SPACINGS = 3;
  private static final double SHARE_OF_AN_OUTLINE = 0.2;

  private record Contact(int area, int other) {}

  private final Points points;
  private final int[] levels;
  private final Envelope box;
  private final double side;
  private final int width;

  /** Each cell's nearest reading; −1 if it is far from all. */
  private final int[] painted;

  private final boolean[] harvested;

  /** Of the readings. */
  private final Components areas;

  private PaintedGround(Passes passes, int[] levels) {
    this.levels = levels;
    points = passes.points();
    box = points.envelope();
    side =
        Math.max(
            Math.max(0.01, passes.spacing() / 2),
            Math.max(Math.sqrt(box.getArea() / MOST_CELLS), box.maxExtent() / MOST_CELLS));
    width = (int) (box.getWidth() / side) + 1;
    painted = new int[width * ((int) (box.getHeight() / side) + 1)];
    harvested = new boolean[painted.length];
    areas = new Components(points.size());
    double spacing = Math.max(2 * side, passes.spacing());
    Parallel.blocks(
        painted.length,
        4096,
        (from, to) -> {
          KdTree.Nearest nearest = passes.tree().nearest(1);
          for (int cell = from; cell < to; cell++) {
            nearest.find(
                box.getMinX() + (cell % width + 0.5) * side,
                box.getMinY() + (Math.floorDiv(cell, width) + 0.5) * side);
            painted[cell] =
                nearest.distance(0) <= WIDEST_GAP_IN_SPACINGS * spacing ? nearest.index(0) : -1;
            harvested[cell] = nearest.distance(0) <= CUT_IN_SPACINGS * spacing;
          }
        });
  }

  /** The readings of each connected area of one treatment. */
  static Groups areas(Passes passes, Groups levels) {
    PaintedGround ground = new PaintedGround(passes, levels.of());
    List<Contact> edges = ground.joinHarvested();
    while (ground.joinAlongSides(edges)) {
      edges.removeIf(edge -> edge.other() >= 0 && ground.areOne(edge));
    }
    return Groups.byKey(passes.points().size(), ground.areas::root);
  }

  /** Gives the other edges between cells, by their readings. */
  private List<Contact> joinHarvested() {
    List<Contact> edges = new ArrayList<>();
    for (int cell = 0; cell < painted.length; cell++) {
      meet(cell, cell % width > 0 ? cell - 1 : -1, edges);
      meet(cell, cell - width, edges);
      if (cell % width == width - 1 || cell + width >= painted.length) {
        meet(cell, -1, edges);
      }
    }
    for (int i = 0; i < points.size(); i++) {
      joinToItsCell(i);
    }
    edges.removeIf(edge -> edge.other() >= 0 && areOne(edge));
    return edges;
  }

  private void meet(int cell, int other, List<Contact> edges) {
    int own = painted[cell];
    int beside = other < 0 ? -1 : painted[other];
    if (own >= 0
        && beside >= 0
        && levels[own] == levels[beside]
        && harvested[cell]
        && harvested[other]) {
      areas.join(own, beside);
    } else if (own != beside) {
      edges.add(new Contact(Math.max(own, beside), Math.min(own, beside)));
    }
  }

  /** Most readings are nearest to no cell's centre. */
  private void joinToItsCell(int i) {
    double column = (points.x()[i] - box.getMinX()) / side;
    double row = (points.y()[i] - box.getMinY()) / side;
    for (int k = 0; k < 4; k++) {
      int x = (int) column + k % 2 * (column % 1 < 0.5 ? -1 : 1);
      int cell = x + width * ((int) row + k / 2 * (row % 1 < 0.5 ? -1 : 1));
      if (x >= 0
          && x < width
          && cell >= 0
          && cell < painted.length
          && painted[cell] >= 0
          && levels[painted[cell]] == levels[i]) {
        areas.join(i, painted[cell]);
        return;
      }
    }
  }

  private boolean areOne(Contact edge) {
    return areas.root(edge.area()) == areas.root(edge.other());
  }

  /** A scrap between two areas joins the one that it meets most, and so does not tie them. */
  private boolean joinAlongSides(List<Contact> edges) {
    int[] outlines = new int[points.size()];
    Map<Contact, Integer> contacts = new HashMap<>();
    for (Contact edge : edges) {
      int area = areas.root(edge.area());
      outlines[area]++;
      if (edge.other() >= 0) {
        int other = areas.root(edge.other());
        outlines[other]++;
        if (levels[area] == levels[other]) {
          contacts.merge(
              new Contact(Math.min(area, other), Math.max(area, other)), 1, Integer::sum);
        }
      }
    }
    List<Map.Entry<Contact, Integer>> longestFirst = new ArrayList<>(contacts.entrySet());
    longestFirst.sort(
        Comparator.<Map.Entry<Contact, Integer>>comparingInt(contact -> -contact.getValue())
            .thenComparingInt(contact -> contact.getKey().area())
            .thenComparingInt(contact -> contact.getKey().other()));
    boolean any = false;
    for (Map.Entry<Contact, Integer> contact : longestFirst) {
      int area = areas.root(contact.getKey().area());
      int other = areas.root(contact.getKey().other());
      if (area != other
          && contact.getValue()
              >= SHARE_OF_AN_OUTLINE * Math.min(outlines[area], outlines[other])) {
        int outline = outlines[area] + outlines[other] - 2 * contact.getValue();
        areas.join(area, other);
        outlines[areas.root(area)] = outline;
        any = true;
      }
    }
    return any;
  }
}
