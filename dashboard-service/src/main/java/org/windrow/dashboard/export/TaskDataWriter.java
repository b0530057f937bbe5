package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  /** The setpoint rate of ISO 11783-11 for a mass, a volume or a count. */
  private String ddi() {
    return unit.dimension() == Dimension.MASS
        ? "0006"
        : unit.dimension() == Dimension.VOLUME ? "0001" : "000B";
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
    int defaultRate = steps(map.defaultRate());
    String xml =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            + element(
                "ISO11783_TaskData",
                List.of(
                    "VersionMajor",
                    version.major,
                    "VersionMinor",
                    version.minor,
                    "ManagementSoftwareManufacturer",
                    "Windrow",
                    "ManagementSoftwareVersion",
                    1,
                    "DataTransferOrigin",
                    1),
                element("CTR", List.of("A", "CTR1", "B", "Windrow")),
                element("FRM", List.of("A", "FRM1", "B", "Windrow", "I", "CTR1")),
                element(
                    "PFD",
                    List.of(
                        "A",
                        "PFD1",
                        "C",
                        map.field(),
                        "D",
                        Math.round(10_000 * map.areaHa()),
                        "E",
                        "CTR1",
                        "F",
                        "FRM1"),
                    Stream.concat(
                            IntStream.range(0, map.boundary().getNumGeometries())
                                .mapToObj(
                                    part -> polygon((Polygon) map.boundary().getGeometryN(part))),
                            Stream.ofNullable(map.abLine()).map(this::guidance))
                        .toArray(String[]::new)),
                element("PDT", List.of("A", "PDT1", "B", map.product())),
                element(
                    "TSK",
                    List.of(
                        "A",
                        "TSK1",
                        "B",
                        map.trial() + " " + map.field(),
                        "C",
                        "CTR1",
                        "D",
                        "FRM1",
                        "E",
                        "PFD1",
                        "G",
                        1,
                        "H",
                        DEFAULT_ZONE,
                        "I",
                        DEFAULT_ZONE,
                        "J",
                        OUTSIDE_ZONE),
                    zone(GRID_ZONE, "Prescription", defaultRate),
                    zone(DEFAULT_ZONE, "Default rate", defaultRate),
                    zone(OUTSIDE_ZONE, "Outside the field", 0),
                    element(
                        "GRD",
                        List.of(
                            "A",
                            grid.south,
                            "B",
                            grid.west,
                            "C",
                            grid.cellNorth,
                            "D",
                            grid.cellEast,
                            "E",
                            grid.columns,
                            "F",
                            grid.rows,
                            "G",
                            GRID_FILE,
                            "H",
                            Integer.BYTES * grid.columns * grid.rows,
                            "I",
                            2,
                            "J",
                            GRID_ZONE))),
                element(
                    "VPN",
                    List.of(
                        "A",
                        "VPN1",
                        "B",
                        0,
                        "C",
                        1 / PrescriptionSummary.taskDataSteps(1, unit),
                        "D",
                        decimals(),
                        "E",
                        unit.label())));
    out.write(xml.getBytes(UTF_8));
  }

  /** Those that a terminal shows: three digits of the highest rate, and at least one. */
  private int decimals() {
    double most =
        map.areas().stream().mapToDouble(area -> requireNonNull(area.rate())).max().orElse(0);
    return most >= 10 ? 1 : most >= 1 ? 2 : 3;
  }

  /** Version 3 knows a guidance line only as a line of the field. */
  private String guidance(Geometry line) {
    Coordinate[] ends = line.getCoordinates();
    String points =
        element(
            "LSG",
            List.of("A", 5),
            IntStream.range(0, 2)
                .mapToObj(
                    end ->
                        element(
                            "PNT",
                            List.of(
                                "A",
                                version == Version.V3 ? 2 : 6 + end,
                                "C",
                                ends[end].y,
                                "D",
                                ends[end].x)))
                .toArray(String[]::new));
    return version == Version.V3
        ? points
        : element(
            "GGP",
            List.of("A", "GGP1", "B", map.trial()),
            element("GPN", List.of("A", "GPN1", "B", map.trial(), "C", 1), points));
  }

  private String zone(int code, String name, int rate) {
    return element(
        "TZN",
        List.of("A", code, "B", name),
        element("PDV", List.of("A", ddi(), "B", rate, "C", "PDT1", "E", "VPN1")));
  }

  private static String polygon(Polygon polygon) {
    return element(
        "PLN",
        List.of("A", 1),
        Stream.concat(
                Stream.of(ring(1, polygon.getExteriorRing())),
                IntStream.range(0, polygon.getNumInteriorRing())
                    .mapToObj(hole -> ring(2, polygon.getInteriorRingN(hole))))
            .toArray(String[]::new));
  }

  private static String ring(int type, Geometry ring) {
    return element(
        "LSG",
        List.of("A", type),
        Arrays.stream(ring.getCoordinates())
            .map(vertex -> element("PNT", List.of("A", 2, "C", vertex.y, "D", vertex.x)))
            .toArray(String[]::new));
  }

  private int steps(@Nullable Double rate) {
    return Math.toIntExact(
        Math.round(PrescriptionSummary.taskDataSteps(requireNonNull(rate), unit)));
  }

  /** The attributes are names and values in turn. */
  private static String element(String name, List<?> attributes, String... children) {
    StringBuilder xml = new StringBuilder("<").append(name);
    for (int i = 0; i < attributes.size(); i += 2) {
      Object value = attributes.get(i + 1);
      xml.append(' ')
          .append(attributes.get(i))
          .append("=\"")
          .append(
              value instanceof Double number
                  ? Decimals.exact(RateGrid.rounded(number))
                  : StringEscapeUtils.escapeXml10(RateMap.clipped(value.toString())))
          .append('"');
    }
    return xml
        + (children.length == 0 ? "/>\n" : ">\n" + String.join("", children) + "</" + name + ">\n");
  }
}
