package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.model.result.TerminalMake;
import org.windrow.quantity.Dimension;
import org.windrow.quantity.Unit;
import org.windrow.spatial.geometry.Antimeridian;
import org.windrow.text.Decimals;

/**
 * One field's maps as ISO 11783-10 task data. Each is a planned task, with a grid of type 2, whose
 * cells hold the rates.
 */
final class TaskDataWriter {
  private static final int GUIDANCE_LINE = 5;
  private static final int GRID_ZONE = 1;
  private static final int DEFAULT_ZONE = 2;
  private static final int OUTSIDE_ZONE = 3;

  /** Older terminals refuse version 4. */
  enum Version {
    V3(3, 3),
    V4(4, 2);

    private final int major;
    private final int minor;

    Version(int major, int minor) {
      this.major = major;
      this.minor = minor;
    }
  }

  private final List<RateMap> maps;
  private final Version version;

  /** Of the maps that have rates. */
  private final Map<String, RateGrid> grids = new HashMap<>();

  TaskDataWriter(List<RateMap> maps, Version version) {
    this.maps = maps;
    this.version = version;
    maps.stream()
        .filter(map -> !map.areas().isEmpty())
        .forEach(map -> grids.put(map.name(), new RateGrid(map)));
  }

  List<Map.Entry<String, Export.Writing>> files() {
    String folder = TerminalMake.ISOBUS.folder();
    List<Map.Entry<String, Export.Writing>> files = new ArrayList<>();
    files.add(Map.entry(folder + "TASKDATA.XML", this::writeXml));
    for (int k = 0; k < maps.size(); k++) {
      RateMap map = maps.get(k);
      RateGrid grid = grids.get(map.name());
      if (grid != null) {
        files.add(Map.entry(folder + gridFile(k + 1) + ".BIN", out -> writeGrid(map, grid, out)));
      }
    }
    return files;
  }

  private static String gridFile(int number) {
    return String.format(Locale.ROOT, "GRD%05d", number);
  }

  private static void writeGrid(RateMap map, RateGrid grid, OutputStream out) throws IOException {
    for (int row = 0; row < grid.rows; row++) {
      ByteBuffer cells =
          ByteBuffer.allocate(Integer.BYTES * grid.columns).order(ByteOrder.LITTLE_ENDIAN);
      for (int column = 0; column < grid.columns; column++) {
        int area = grid.areaOf(column, row);
        cells.putInt(area < 0 ? 0 : steps(map.areas().get(area).rate(), map.unit()));
      }
      out.write(cells.array());
    }
  }

  private void writeXml(OutputStream out) throws IOException {
    Element root =
        new Element("ISO11783_TaskData")
            .with("VersionMajor", version.major)
            .with("VersionMinor", version.minor)
            .with("ManagementSoftwareManufacturer", "Windrow")
            .with("ManagementSoftwareVersion", 1)
            .with("DataTransferOrigin", 1);
    root.add("CTR", "CTR1", "Windrow");
    root.add("FRM", "FRM1", "Windrow").with("I", "CTR1");
    addField(root);
    for (int k = 0; k < maps.size(); k++) {
      addTask(root, maps.get(k), k + 1);
    }
    out.write(("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + root).getBytes(UTF_8));
  }

  /** Those that a terminal shows: three digits of the highest rate, and at least one. */
  private static int decimals(RateMap map) {
    double most =
        map.areas().stream().mapToDouble(area -> requireNonNull(area.rate())).max().orElse(0);
    return most >= 10 ? 1 : most >= 1 ? 2 : 3;
  }

  private void addField(Element root) {
    RateMap map = Collections.max(maps, Comparator.comparingDouble(RateMap::areaHa));
    long squareMetres = Math.round(10_000 * map.areaHa());
    Element field =
        root.add("PFD", "PFD1", null, CabName.ofField(map.field()), squareMetres, "CTR1", "FRM1");
    for (int part = 0; part < map.boundary().getNumGeometries(); part++) {
      Polygon polygon = (Polygon) map.boundary().getGeometryN(part);
      Element rings = field.add("PLN", 1);
      addPoints(rings.add("LSG", 1), polygon.getExteriorRing());
      for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
        addPoints(rings.add("LSG", 2), polygon.getInteriorRingN(hole));
      }
    }
    List<MachineLine> lines =
        maps.stream().flatMap(each -> each.lines().stream()).distinct().toList();
    for (int k = 0; k < lines.size(); k++) {
      addGuidance(field, lines.get(k), k + 1);
    }
  }

  private static void addPoints(Element line, Geometry ring) {
    for (Coordinate vertex : ring.getCoordinates()) {
      line.add("PNT", 2, null, vertex.y, Antimeridian.wrapped(vertex.x));
    }
  }

  /** Version 3 knows a guidance line only as a line of the field. Its width is in millimetres. */
  private void addGuidance(Element field, MachineLine guide, int number) {
    Element parent =
        version == Version.V3
            ? field
            : field
                .add("GGP", "GGP" + number, guide.name())
                .add("GPN", "GPN" + number, guide.name(), 1);
    Element line =
        parent.add("LSG", GUIDANCE_LINE, guide.name(), Math.round(1000 * guide.spacingMetres()));
    line.add(
        "PNT", version == Version.V3 ? 2 : 6, "A", guide.a().y, Antimeridian.wrapped(guide.a().x));
    line.add(
        "PNT", version == Version.V3 ? 2 : 7, "B", guide.b().y, Antimeridian.wrapped(guide.b().x));
  }

  /** Its product, grid and unit all have its number. */
  private void addTask(Element root, RateMap map, int number) {
    RateGrid grid = grids.get(map.name());
    if (grid != null) {
      root.add("PDT", "PDT" + number, map.product());
    }
    Element task = root.add("TSK", "TSK" + number, map.name(), "CTR1", "FRM1", "PFD1").with("G", 1);
    if (grid == null) {
      return;
    }
    task.with("H", DEFAULT_ZONE).with("I", DEFAULT_ZONE).with("J", OUTSIDE_ZONE);
    Unit unit = map.unit();
    int usual = steps(map.defaultRate(), unit);
    addRate(task.add("TZN", GRID_ZONE, "Prescription"), usual, unit, number);
    addRate(task.add("TZN", DEFAULT_ZONE, "Default rate"), usual, unit, number);
    addRate(task.add("TZN", OUTSIDE_ZONE, "Outside the field"), 0, unit, number);
    task.add("GRD", grid.south, grid.west, grid.cellNorth, grid.cellEast, grid.columns, grid.rows)
        .with("G", gridFile(number))
        .with("H", (long) Integer.BYTES * grid.columns * grid.rows)
        .with("I", 2)
        .with("J", GRID_ZONE);
    double step = 1 / PrescriptionSummary.taskDataSteps(1, unit);
    root.add("VPN", "VPN" + number, 0, step, decimals(map), unit.label());
  }

  private static void addRate(Element zone, int rate, Unit unit, int number) {
    zone.add("PDV", ddi(unit), rate, "PDT" + number).with("E", "VPN" + number);
  }

  /** The setpoint rate of ISO 11783-11 for a mass, a volume or a count. */
  private static String ddi(Unit unit) {
    return unit.dimension() == Dimension.MASS
        ? "0006"
        : unit.dimension() == Dimension.VOLUME ? "0001" : "000B";
  }

  private static int steps(@Nullable Double rate, Unit unit) {
    return Math.toIntExact(
        Math.round(PrescriptionSummary.taskDataSteps(requireNonNull(rate), unit)));
  }

  private static final class Element {
    private final String name;
    private final StringBuilder attributes = new StringBuilder();
    private final List<Element> children = new ArrayList<>();

    Element(String name) {
      this.name = name;
    }

    /** Returns the new child. The standard calls its attributes A, B and so on; null skips one. */
    Element add(String childName, @Nullable Object... lettered) {
      Element child = new Element(childName);
      for (int i = 0; i < lettered.length; i++) {
        Object value = lettered[i];
        if (value != null) {
          child.with(Character.toString('A' + i), value);
        }
      }
      children.add(child);
      return child;
    }

    Element with(String attribute, Object value) {
      String text =
          value instanceof Double number
              ? Decimals.exact(RateGrid.rounded(number))
              : StringEscapeUtils.escapeXml10(StringUtils.left(value.toString(), CabName.LENGTH));
      attributes.append(" " + attribute + "=\"" + text + "\"");
      return this;
    }

    @Override
    public String toString() {
      String content = StringUtils.join(children, "");
      return "<"
          + name
          + attributes
          + (content.isEmpty() ? "/>\n" : ">\n" + content + "</" + name + ">\n");
    }
  }
}
