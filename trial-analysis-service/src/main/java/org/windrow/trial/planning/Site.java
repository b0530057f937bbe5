package org.windrow.trial.planning;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PlanLayers;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.PlotsSummary.DirectionSource;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Antimeridian;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.trial.design.PastLayer;

/**
 * The field that a trial is planned on, and how the machines will drive it.
 *
 * @param outline in the frame of the {@code line}, as is {@code inner}, the ground within the
 *     headland
 * @param edgeStep the line runs down a pass of a machine this wide, so the edges of plots lie
 *     between its passes; 0 if they may lie anywhere
 */
record Site(
    Crs crs,
    AbLine line,
    DirectionSource directionFrom,
    double edgeStep,
    MachineWidths widths,
    double headland,
    Geometry outline,
    Geometry inner,
    List<PastLayer> history,
    List<PastLayer> soil) {
  private static final double FARTHEST_LINE_METRES = Limits.AB_LINE_METRES;
  private static final double MOST_HECTARES = 2000;
  private static final double MOST_METRES_ACROSS = Limits.FIELD_EXTENT_METRES / 5.0;
  private static final int MOST_EDGES = 8;

  /** A buffer rounds a corner with chords, which cut it by up to this share. */
  private static final double CHORD_ERROR = 0.005;

  /** Takes the job's inputs by name, and adds to the warnings. */
  static Site of(
      PlanDescription plan, PlanLayers layers, Map<String, Document> inputs, List<Fact> warnings) {
    Optional<Document> boundary = Optional.ofNullable(inputs.get(Names.BOUNDARY));
    Crs crs =
        layers.history().stream()
            .map(id -> inputs.get(Names.cleaning(id)))
            .filter(Objects::nonNull)
            .findFirst()
            .map(cleaned -> Crs.named(cleaned.summary(CleaningSummary.class).crs()))
            .orElseGet(() -> zoneOf(boundary.orElseThrow()));
    List<PastLayer> history = PastLayer.of(layers.history(), inputs, crs);
    Optional<Points> latest =
        history.stream().reduce((earlier, later) -> later).map(PastLayer::points);
    Geometry outline = outline(boundary, latest, crs, warnings);
    Optional<PastPasses> driven =
        latest
            .filter(points -> points.size() >= 200)
            .flatMap(
                points -> PastPasses.of(points, Quantity.given(plan.harvesterWidth(), Unit.METRE)));
    MachineWidths widths = MachineWidths.of(plan, driven.map(PastPasses::spacing), warnings);
    Optional<PastPasses> passes = driven.filter(PastPasses::straight);
    if (driven.isPresent() && passes.isEmpty()) {
      warnings.add(Fact.of("plan.curved-passes"));
    }
    Optional<AbLine> given =
        Optional.ofNullable(inputs.get(Names.abLine(plan.id())))
            .map(read -> given(read, crs, outline));
    AbLine line =
        given
            .or(() -> passes.map(PastPasses::line))
            .orElseGet(() -> AbLine.alongLongestEdge(outline));
    double headland = Quantity.or(plan.headland(), Unit.METRE, widths.usualHeadland());
    Geometry framed = line.toFrame(outline);
    return new Site(
        crs,
        line,
        given.isPresent()
            ? DirectionSource.AB_LINE
            : passes.isPresent() ? DirectionSource.PAST_PASSES : DirectionSource.LONGEST_EDGE,
        given.isPresent()
            ? widths.spacing(widths.applicators().get(0))
            : passes.filter(PastPasses::regular).isPresent()
                ? widths.spacing(widths.harvester())
                : 0,
        widths,
        headland,
        framed,
        framed.buffer(-(1 + CHORD_ERROR) * headland - 0.01),
        history,
        PastLayer.of(layers.soil(), inputs, crs));
  }

  private static Crs zoneOf(Document boundary) {
    Geometry lonLat = GeoJson.read(boundary.blob(Names.OUTLINE).text());
    if (lonLat.getEnvelopeInternal().getDiameter() > 1) {
      throw tooLarge();
    }
    Point centre = lonLat.getCentroid();
    return Crs.utmZoneOf(new Points(new double[] {centre.getX()}, new double[] {centre.getY()}));
  }

  private static Geometry outline(
      Optional<Document> boundary, Optional<Points> harvest, Crs crs, List<Fact> warnings) {
    Geometry outline =
        GeometryFixer.fix(
            harvest
                .map(points -> FieldArea.of(points, crs, boundary).outline())
                .orElseGet(
                    () ->
                        FieldArea.outline(
                            boundary.orElseThrow(),
                            new Points(new double[0], new double[0]),
                            crs)));
    if (outline.getArea() > MOST_HECTARES * 10_000
        || outline.getEnvelopeInternal().getDiameter() > MOST_METRES_ACROSS) {
      throw tooLarge();
    }
    if (outline.getNumGeometries() > 1) {
      warnings.add(Fact.of("plan.separate-parts", "parts", outline.getNumGeometries()));
    }
    return outline;
  }

  private static InputException tooLarge() {
    return InputException.of(
            "plan.too-large",
            "area",
            Quantity.hectares(MOST_HECTARES),
            "across",
            kilometres(MOST_METRES_ACROSS))
        .about(InputException.Question.FIELD, "boundary");
  }

  private static Quantity kilometres(double metres) {
    return Quantity.of(metres / 1000, Unit.of("km"));
  }

  private static AbLine given(Document read, Crs crs, Geometry outline) {
    Geometry drawn = Shapes.of(read.blob(Names.SHAPES)).geometries().get(0);
    if (drawn.distance(Antimeridian.near(crs.toLonLat(outline), drawn.getCoordinate().x)) > 0.1
        || crs.fromLonLat(drawn).distance(outline) > FARTHEST_LINE_METRES) {
      throw InputException.of("plan.far-line", "most", kilometres(FARTHEST_LINE_METRES))
          .about("abLine");
    }
    Coordinate[] ends = crs.fromLonLat(drawn).getCoordinates();
    return AbLine.through(ends[0], ends[1]);
  }

  /** Where the first column of plots of this width could begin. */
  double[] edges(double plotWidth) {
    if (edgeStep == 0) {
      return Stats.tabulate(
          MOST_EDGES,
          k -> inner.getEnvelopeInternal().getMinX() + 0.01 + plotWidth * k / MOST_EDGES);
    }
    return Stats.tabulate(
        (int) Math.min(MOST_EDGES, Math.round(plotWidth / edgeStep)), k -> (k + 0.5) * edgeStep);
  }

  /** Tests which of some positions on the ground lie within the headland. */
  Function<Points, IntPredicate> withinHeadland() {
    IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(inner);
    return ground -> {
      Points framed = line.toFrame(ground);
      return i -> locator.locate(new Coordinate(framed.x()[i], framed.y()[i])) != Location.EXTERIOR;
    };
  }
}
