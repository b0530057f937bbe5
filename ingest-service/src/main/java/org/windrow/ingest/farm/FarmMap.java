package org.windrow.ingest.farm;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.model.field.LayerKind;
import org.windrow.spatial.geometry.Antimeridian;

/** A farm's fields: those that are known, those of boundaries, and those that readings show. */
final class FarmMap {
  /** Outlines that share so much of the smaller are of one field. */
  private static final double SAME_FIELD = 0.3;

  /** A patch that lies so wholly in a field leaves its outline as it is. */
  private static final double WITHIN = 0.98;

  /** Passes that follow each other leave no more between their outlines. A fence leaves more. */
  private static final double ABUTTING_METRES = 3;

  private static final double LEAST_COMMON_EDGE_METRES = 50;

  /** A boundary is seldom truer than this, so work within it of one is no field of its own. */
  private static final double FRINGE_METRES = 15;

  private static final double LEAST_HECTARES_BESIDE_A_BOUNDARY = 0.5;

  private final List<FarmField> fields = new ArrayList<>();

  /** The harvests whose patches have drawn each field. */
  private final Map<FarmField, Set<List<String>>> harvests = new HashMap<>();

  List<FarmField> fields() {
    return fields;
  }

  void addKnown(String id, String name, Geometry outline, List<String> boundary) {
    if (fields.stream().noneMatch(field -> id.equals(field.id))) {
      FarmField field = new FarmField(outline);
      field.id = id;
      field.name = name;
      field.boundary.addAll(boundary);
      fields.add(field);
    }
  }

  /** It takes the place of an outline that was drawn, and leaves an earlier boundary as it is. */
  void add(Boundary boundary) {
    FarmField field =
        near(boundary.outline())
            .filter(each -> common(each, boundary.outline()) > SAME_FIELD)
            .max(Comparator.comparingDouble(each -> common(each, boundary.outline())))
            .orElseGet(() -> added(boundary.outline()));
    if (field.isDrawn()) {
      field.redraw(boundary.outline());
    }
    if (field.name.isEmpty()) {
      field.name = boundary.name();
    }
    boundary.file().names().stream()
        .filter(name -> !field.boundary.contains(name))
        .forEach(field.boundary::add);
  }

  /** Draws fields from harvests, the largest first, and then from what else lies in none. */
  void draw(List<Piece> pieces) {
    for (LayerKind kind :
        List.of(LayerKind.YIELD, LayerKind.APPLIED, LayerKind.SOIL, LayerKind.INDEX)) {
      pieces.stream()
          .filter(piece -> piece.kind() == kind)
          .flatMap(piece -> piece.patches().stream().map(patch -> Map.entry(patch, piece)))
          .sorted(Comparator.comparingDouble(each -> -each.getKey().hectares()))
          .forEach(each -> draw(each.getKey(), each.getValue()));
    }
  }

  private void draw(Patch patch, Piece piece) {
    if (piece.kind() != LayerKind.YIELD) {
      if (near(patch.outline()).noneMatch(field -> common(field, patch.outline()) > SAME_FIELD)) {
        beyondBoundaries(patch.outline()).ifPresent(this::added);
      }
      return;
    }
    List<String> harvest = List.of(String.valueOf(piece.season()), String.valueOf(piece.subject()));
    beyondBoundaries(patch.outline()).ifPresent(outline -> join(outline, harvest));
  }

  private void join(Geometry outline, List<String> harvest) {
    List<FarmField> same =
        near(outline)
            .filter(FarmField::isDrawn)
            .filter(
                field ->
                    common(field, outline) > SAME_FIELD
                        || (harvestsOf(field).contains(harvest) && abuts(field, outline)))
            .sorted(Comparator.comparing(field -> field.id == null))
            .toList();
    FarmField field = same.isEmpty() ? added(outline) : same.get(0);
    harvestsOf(field).add(harvest);
    // Fields that have been named are never joined, so their readings stay where they are.
    if (same.stream().filter(each -> each.id != null).count() > 1) {
      return;
    }
    for (FarmField other : same.stream().skip(1).toList()) {
      grow(field, other.outline());
      harvestsOf(field).addAll(harvestsOf(other));
      fields.remove(other);
    }
    grow(field, outline);
  }

  private static void grow(FarmField field, Geometry more) {
    Geometry own = Antimeridian.near(more, field.outline().getCoordinate().x);
    if (shared(field.outline(), own) < WITHIN * own.getArea()) {
      field.redraw(OverlayNGRobust.overlay(field.outline(), own, OverlayNG.UNION));
    }
  }

  /** The ground that no boundary accounts for, if there is enough of it to be a field. */
  private Optional<Geometry> beyondBoundaries(Geometry outline) {
    List<FarmField> bounded = near(outline).filter(field -> !field.isDrawn()).toList();
    if (bounded.isEmpty()) {
      return Optional.of(outline);
    }
    Geometry left = outline;
    for (FarmField field : bounded) {
      Geometry own = Antimeridian.near(field.outline(), outline.getCoordinate().x);
      left = OverlayNGRobust.overlay(left, own, OverlayNG.DIFFERENCE);
    }
    double core = bounded.get(0).flat(left).buffer(-FRINGE_METRES).getArea() / 10_000;
    return Optional.of(left).filter(rest -> core >= LEAST_HECTARES_BESIDE_A_BOUNDARY);
  }

  private static boolean abuts(FarmField field, Geometry outline) {
    Geometry reach = field.flat(field.outline()).buffer(ABUTTING_METRES);
    Geometry edge = field.flat(outline).getBoundary();
    return OverlayNGRobust.overlay(edge, reach, OverlayNG.INTERSECTION).getLength()
        >= LEAST_COMMON_EDGE_METRES;
  }

  /** As a share of the smaller. */
  private static double common(FarmField field, Geometry outline) {
    Geometry own = Antimeridian.near(outline, field.outline().getCoordinate().x);
    return shared(field.outline(), own) / Math.min(field.outline().getArea(), own.getArea());
  }

  private static double shared(Geometry a, Geometry b) {
    return OverlayNGRobust.overlay(a, b, OverlayNG.INTERSECTION).getArea();
  }

  private Set<List<String>> harvestsOf(FarmField field) {
    return harvests.computeIfAbsent(field, first -> new HashSet<>());
  }

  private Stream<FarmField> near(Geometry outline) {
    return fields.stream()
        .filter(field -> field.isNear(outline.getEnvelopeInternal(), ABUTTING_METRES));
  }

  private FarmField added(Geometry outline) {
    FarmField field = new FarmField(outline);
    fields.add(field);
    return field;
  }
}
