package org.windrow.ingest.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.windrow.model.input.InputException;
import org.windrow.spatial.geometry.Crs;
import org.windrow.text.Decimals;

/** The rates that a task prescribes, as polygons: its grid, or else its treatment zones. */
final class TaskPrescription {
  private static final int MOST_PRODUCTS = 32;

  /** What a rate counts. Each has a DDI for the rate to apply, and the next for the applied one. */
  private enum Kind {
    VOLUME(1, "l/ha", 10_000),
    MASS(6, "kg/ha", 100),
    COUNT(11, "seeds/ha", 0.1);

    final int ddi;
    final String unit;
    final double divisor;

    Kind(int ddi, String unit, double divisor) {
      this.ddi = ddi;
      this.unit = unit;
      this.divisor = divisor;
    }

    static Optional<Kind> of(Xml value) {
      int ddi = Integer.parseInt(value.attribute("A"), 16);
      return Arrays.stream(values())
          .filter(kind -> kind.ddi == ddi || kind.ddi + 1 == ddi)
          .findFirst();
    }
  }

  /**
   * {@code product} is the id of a product or device element, and {@code repeat} tells like ones
   * apart.
   */
  private record Rate(Kind kind, String product, int repeat) {}

  private final TaskData data;
  private final Xml task;
  private final Optional<TaskGrid> grid;

  /**
   * The zones that have ground, by their codes. A grid of rates has one, which says what they are.
   */
  private final Map<String, Xml> zones = new LinkedHashMap<>();

  private final boolean oneProductAZone;
  private final Map<Rate, String> columns = new LinkedHashMap<>();

  /** With {@code amongOthers}, its columns are named for the task. */
  private TaskPrescription(TaskData data, Xml task, boolean amongOthers) {
    this.data = data;
    this.task = task;
    grid = task.find("GRD").findFirst().map(TaskGrid::new);
    for (Xml zone : TaskData.children(task, "TZN")) {
      String code = zone.attribute("A");
      if (grid.isEmpty()
          ? zone.find("PLN").findAny().isPresent()
          : grid.get().holdsRates()
              ? zones.isEmpty() && grid.get().isDescribedBy(code)
              : !code.equals(task.attribute("J"))) {
        zones.put(code, zone);
      }
    }
    oneProductAZone = zones.values().stream().allMatch(zone -> values(zone).size() <= 1);
    List<Rate> rates =
        zones.values().stream()
            .flatMap(zone -> rates(zone).keySet().stream())
            .distinct()
            .limit(MOST_PRODUCTS)
            .toList();
    for (Rate rate : rates) {
      String product =
          rate.product().isEmpty()
              ? products().limit(1).collect(Collectors.joining())
              : data.name(rate.product());
      String label =
          ((amongOthers ? task.attribute("A") + " " : "")
                  + product
                  + (rate.repeat() > 0 ? " " + (rate.repeat() + 1) : ""))
              .strip();
      // With its product in the name, no rate is taken unasked.
      columns.put(
          rate,
          "target rate"
              + (amongOthers || rates.size() > 1 ? ": " + label : "")
              + " ("
              + rate.kind().unit
              + ")");
    }
  }

  static boolean isIn(Xml task) {
    return task.find("GRD").findAny().isPresent()
        || task.find("TZN").anyMatch(zone -> zone.find("PLN").findAny().isPresent());
  }

  /** A design has no {@code where}, so the column that its trial names chooses the task. */
  static Source source(TaskData data, List<Xml> tasks, Request request) throws IOException {
    if (request.purpose() != Request.Purpose.DESIGN || tasks.size() == 1) {
      return new TaskPrescription(data, data.choose(request, tasks), false).source();
    }
    List<TaskPrescription> all =
        tasks.stream().map(task -> new TaskPrescription(data, task, true)).toList();
    for (TaskPrescription each : all) {
      if (request.holdsValue().test(new Header(List.copyOf(each.columns.values())))) {
        return each.source();
      }
    }
    List<String> columns = all.stream().flatMap(each -> each.columns.values().stream()).toList();
    throw InputException.of(
            "format.several-prescriptions", "count", tasks.size(), "columns", columns)
        .asking(columns, "rate");
  }

  /** Those within them are the parts of a mixture. */
  private static List<Xml> values(Xml zone) {
    return TaskData.children(zone, "PDV");
  }

  private Stream<String> products() {
    return zones.values().stream()
        .flatMap(zone -> values(zone).stream())
        .map(value -> value.attribute("C"))
        .filter(id -> !id.isEmpty())
        .distinct()
        .map(data::name);
  }

  /** The place of each rate among a zone's values. */
  private Map<Rate, Integer> rates(Xml zone) {
    Map<Rate, Integer> places = new LinkedHashMap<>();
    List<Xml> values = values(zone);
    for (int place = 0; place < Math.min(values.size(), MOST_PRODUCTS); place++) {
      Xml value = values.get(place);
      Optional<Kind> kind = Kind.of(value);
      String product =
          oneProductAZone ? "" : value.attribute(value.attribute("C").isEmpty() ? "D" : "C");
      int repeat = 0;
      while (kind.isPresent()
          && places.putIfAbsent(new Rate(kind.get(), product, repeat), place) != null) {
        repeat++;
      }
    }
    return places;
  }

  private Source source() throws IOException {
    if (columns.isEmpty()) {
      throw InputException.of("format.no-rates", "task", task.attribute("A"));
    }
    // Zones that differ in their product, as varieties do, have that as their treatment.
    boolean named = oneProductAZone && products().limit(2).count() > 1;
    List<Ground> grounds =
        grid.isPresent()
            ? cells(grid.get())
            : zones.values().stream()
                .map(zone -> new Ground(zone, stated(zone), polygons(zone)))
                .toList();
    return FeatureRows.source(
            TaskDataFormat.FORMAT,
            action -> {
              for (Ground ground : grounds) {
                Map<String, String> cells = new LinkedHashMap<>();
                Map<Rate, Integer> places = rates(ground.zone());
                // A product that a zone does not list is not applied there.
                columns.forEach(
                    (rate, column) ->
                        cells.put(
                            column,
                            Decimals.exact(
                                Decimals.significant(
                                    places.containsKey(rate)
                                        ? ground.values().get(places.get(rate))
                                            / rate.kind().divisor
                                        : 0,
                                    10))));
                if (named) {
                  cells.put(
                      "treatment",
                      values(ground.zone()).stream()
                          .map(value -> data.name(value.attribute("C")))
                          .collect(Collectors.joining()));
                }
                cells.put("zone", ground.zone().attribute("B"));
                for (Geometry shape : ground.shapes()) {
                  if (!action.test(new FeatureRows.Feature(cells, shape))) {
                    return;
                  }
                }
              }
            })
        .withShapes(Crs.WGS84.name());
  }

  /** Where the same {@code values} hold, which are in the order of the zone's own. */
  private record Ground(Xml zone, List<Integer> values, List<? extends Geometry> shapes) {}

  private static List<Integer> stated(Xml zone) {
    return values(zone).stream()
        .map(value -> (int) Math.rint(Double.parseDouble(value.attribute("B"))))
        .toList();
  }

  private static List<Polygon> polygons(Xml zone) {
    List<Polygon> polygons = new ArrayList<>();
    for (Xml polygon : zone.find("PLN").toList()) {
      List<LinearRing> shells = new ArrayList<>();
      List<LinearRing> holes = new ArrayList<>();
      polygon
          .find("LSG")
          .forEach(
              line ->
                  Partfield.ring(line)
                      .ifPresent(
                          (line.attribute("A").equals(Partfield.INNER_RING) ? holes : shells)
                              ::add));
      polygons.addAll(FeatureRows.polygons(shells, holes));
    }
    return polygons;
  }

  /** A grid is filled up with zeros around its field. Inside the field, a zero is a rate. */
  private List<Ground> cells(TaskGrid cells) throws IOException {
    Xml described = zones.values().iterator().next();
    Function<List<Integer>, Optional<Xml>> zone =
        cell ->
            Optional.ofNullable(
                cells.holdsRates() ? described : zones.get(String.valueOf(cell.get(0))));
    Function<List<Integer>, List<Integer>> values =
        cell ->
            cells.holdsRates()
                ? cell
                : zone.apply(cell).map(TaskPrescription::stated).orElse(List.of());
    Optional<Geometry> field =
        data.field(task)
            .map(Partfield::outlines)
            .filter(outlines -> !outlines.isEmpty())
            .map(FeatureRows.GEOMETRY::buildGeometry);
    List<Ground> grounds = new ArrayList<>();
    cells
        .patches(
            data.beside(cells.file()),
            values(described).size(),
            cell -> values.apply(cell).stream().allMatch(value -> value == 0),
            field)
        .forEach(
            (cell, shapes) ->
                zone.apply(cell)
                    .ifPresent(its -> grounds.add(new Ground(its, values.apply(cell), shapes))));
    return grounds;
  }
}
