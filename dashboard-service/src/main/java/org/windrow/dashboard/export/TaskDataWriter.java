package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.quantity.Dimension;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/**
 * A prescription as ISO 11783-10 task data: one planned task, with a grid of type 2, whose cells
 * hold the rates.
 */
final class TaskDataWriter {
  private static final String GRID_FILE = "GRD00001";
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

  private final RateMap map;
  private final Version version;
  private final Unit unit;
  private final RateGrid grid;

  TaskDataWriter(RateMap map, Version version) {
    this.map = map;
    this.version = version;
    unit = map.unit();
    grid = new RateGrid(map);
  }

  void writeZip(OutputStream out) throws IOException {
    Zip.write(
        List.of(
            Map.entry("TASKDATA/TASKDATA.XML", this::writeXml),
            Map.entry("TASKDATA/" + GRID_FILE + ".BIN", this::writeGrid)),
        out);
  }

  private void writeGrid(OutputStream out) throws IOException {
    for (int row = 0; row < grid.rows; row++) {
      ByteBuffer cells =
          ByteBuffer.allocate(Integer.BYTES * grid.columns).order(ByteOrder.LITTLE_ENDIAN);
      for (int column = 0; column < grid.columns; column++) {
        int area = grid.areaOf(column, row);
        cells.putInt(area < 0 ? 0 : steps(map.areas().get(area).rate()));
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
    root.add("PDT", "PDT1", map.product());
    addTask(root);
    double step = 1 / PrescriptionSummary.taskDataSteps(1, unit);
    root.add("VPN", "VPN1", 0, step, decimals(), unit.label());
    out.write(("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + root).getBytes(UTF_8));
  }

  /** Those that a terminal shows: three digits of the highest rate, and at least one. */
  private int decimals() {
    double most =
        map.areas().stream().mapToDouble(area -> requireNonNull(area.rate())).max().orElse(0);
    return most >= 10 ? 1 : most >= 1 ? 2 : 3;
  }

  private void addField(Element root) {
    long squareMetres = Math.round(10_000 * map.areaHa());
    Element field = root.add("PFD", "PFD1", null, map.field(), squareMetres, "CTR1", "FRM1");
    for (int part = 0; part < map.boundary().getNumGeometries(); part++) {
      Polygon polygon = (Polygon) map.boundary().getGeometryN(part);
      Element rings = field.add("PLN", 1);
      addPoints(rings.add("LSG", 1), polygon.getExteriorRing());
      for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
        addPoints(rings.add("LSG", 2), polygon.getInteriorRingN(hole));
      }
    }
    if (map.abLine() != null) {
      addGuidance(field, map.abLine().getCoordinates());
    }
  }

  private static void addPoints(Element line, Geometry ring) {
    for (Coordinate vertex : ring.getCoordinates()) {
      line.add("PNT", 2, null, vertex.y, vertex.x);
    }
  }

  /** Version 3 knows a guidance line only as a line of the field. */
  private void addGuidance(Element field, Coordinate[] ends) {
    Element parent =
        version == Version.V3
            ? field
            : field.add("GGP", "GGP1", map.trial()).add("GPN", "GPN1", map.trial(), 1);
    Element line = parent.add("LSG", 5);
    for (int end = 0; end < 2; end++) {
      line.add("PNT", version == Version.V3 ? 2 : 6 + end, null, ends[end].y, ends[end].x);
    }
  }

  private void addTask(Element root) {
    Element task =
        root.add("TSK", "TSK1", map.trial() + " " + map.field(), "CTR1", "FRM1", "PFD1")
            .with("G", 1)
            .with("H", DEFAULT_ZONE)
            .with("I", DEFAULT_ZONE)
            .with("J", OUTSIDE_ZONE);
    addZone(task, GRID_ZONE, "Prescription", steps(map.defaultRate()));
    addZone(task, DEFAULT_ZONE, "Default rate", steps(map.defaultRate()));
    addZone(task, OUTSIDE_ZONE, "Outside the field", 0);
    task.add("GRD", grid.south, grid.west, grid.cellNorth, grid.cellEast, grid.columns, grid.rows)
        .with("G", GRID_FILE)
        .with("H", Integer.BYTES * grid.columns * grid.rows)
        .with("I", 2)
        .with("J", GRID_ZONE);
  }

  private void addZone(Element task, int code, String name, int rate) {
    task.add("TZN", code, name).add("PDV", ddi(), rate, "PDT1").with("E", "VPN1");
  }

  /** The setpoint rate of ISO 11783-11 for a mass, a volume or a count. */
  private String ddi() {
    return unit.dimension() == Dimension.MASS
        ? "0006"
        : unit.dimension() == Dimension.VOLUME ? "0001" : "000B";
  }

  private int steps(@Nullable Double rate) {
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
              : StringEscapeUtils.escapeXml10(RateMap.clipped(value.toString()));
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
