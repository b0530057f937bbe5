package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;
import org.windrow.model.result.ShapesSummary;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.spatial.geometry.TreatmentMap;

/** Prescriptions and guidance lines in task data. */
class TaskDesignsTest {
  private static final Crs UTM = Crs.named("EPSG:32615");

  /** Zones from the south-west, row by row. Zone 0 is outside the field. */
  private static final int[] CELLS = {1, 2, 3, 0, 1, 2, 2, 0, 3, 3, 1, 0};

  private static String data(String content) {
    return "<ISO11783_TaskData><PDT A='PDT1' B='Urea'/><PDT A='PDT2' B='Seed'/>"
        + content
        + "</ISO11783_TaskData>";
  }

  /** 60 kg/ha for each step of a zone. Type 2 also has 10,000 seeds for each. */
  static Map<String, byte[]> grid(int type) {
    ByteBuffer cells =
        ByteBuffer.allocate(CELLS.length * (type == 1 ? 1 : 8)).order(ByteOrder.LITTLE_ENDIAN);
    for (int zone : CELLS) {
      if (type == 1) {
        cells.put((byte) zone);
      } else {
        cells.putInt(6000 * zone).putInt(1000 * zone);
      }
    }
    String zones =
        type == 1
            ? IntStream.range(0, 4)
                .mapToObj(
                    zone ->
                        "<TZN A='%d'><PDV A='0006' B='%d' C='PDT1'/></TZN>"
                            .formatted(zone, 6000 * zone))
                .collect(Collectors.joining())
            : "<TZN A='0'><PDV A='0006' B='0'/></TZN><TZN A='1'><PDV A='0006' B='0' C='PDT1'/><PDV"
                + " A='000B' B='0' C='PDT2'/></TZN>";
    String field =
        "<PFD A='PFD1'><PLN A='1'>"
            + BoundariesTest.ring(
                1, new GeometryFactory().toGeometry(new Envelope(-93, -92.9994, 42, 42.0003)))
            + "</PLN></PFD>";
    return Map.of(
        "TASKDATA.XML",
        data((type == 1 ? "" : field)
                + "<TSK A='TSK1' E='PFD1' J='0'>"
                + zones
                + "<GRD A='42' B='-93' C='0.0001' D='0.0002' E='4' F='3' G='GRD00001' I='"
                + type
                + "' J='1'/></TSK>")
            .getBytes(UTF_8),
        "GRD00001.BIN",
        cells.array());
  }

  private static String task(String id, int rate) {
    return "<TSK A='"
        + id
        + "'><TZN A='0'><PDV A='0001' B='5'/></TZN><TZN A='1'><PLN A='2'>"
        + BoundariesTest.ring(1, BoundariesTest.square(0, 0, 100))
        + BoundariesTest.ring(2, BoundariesTest.square(40, 40, 20))
        + "</PLN><PDV A='0001' B='"
        + rate
        + "' C='PDT1'/></TZN><TZN A='2'><PLN A='2'>"
        + BoundariesTest.ring(1, BoundariesTest.square(100, 0, 100))
        + "</PLN><PDV A='0001' B='0' C='PDT1'/></TZN></TSK>";
  }

  static String zones() {
    return data(task("TSK1", 1_250_000));
  }

  private static Document design(byte[] file, String column) {
    return Samples.read(
        file, upload -> ShapeReader.design(upload, new Task.ReadDesign(null, column, false)));
  }

  private static String[] labels(Document design, Points places) {
    return TreatmentMap.of(Shapes.of(design.blob(Names.SHAPES)), UTM).labelsAt(places);
  }

  @ParameterizedTest
  @CsvSource({"1,,60", "2,target rate: Urea,60", "2,target rate: Seed (seeds/ha),10000"})
  void eachCellOfAGridHasItsRate(int type, String column, int step) throws IOException {
    Points centres =
        UTM.fromLonLat(
            Points.tabulate(
                CELLS.length,
                k -> -93 + 0.0002 * (k % 4 + 0.5),
                k -> 42 + 0.0001 * (Math.floor(k / 4.0) + 0.5)));
    assertThat(labels(design(Samples.zip(grid(type)), column), centres))
        .containsExactly(
            Arrays.stream(CELLS)
                .mapToObj(zone -> zone == 0 ? "" : String.valueOf(step * zone))
                .toArray(String[]::new));
  }

  @Test
  void twoProductsAreAskedAboutAndACutGridIsRefused() throws IOException {
    byte[] two = Samples.zip(grid(2));
    assertThatThrownBy(() -> design(two, null))
        .hasMessageContainingAll("Urea (kg/ha)", "Seed (seeds/ha)");
    Map<String, byte[]> cut = new TreeMap<>(grid(1));
    cut.put("GRD00001.BIN", new byte[11]);
    assertThatThrownBy(() -> design(Samples.zip(cut), null)).hasMessageContaining("truncated");
  }

  @Test
  void treatmentZonesKeepTheirHolesAndTheRateZero() {
    Points places =
        new Points(
            new double[] {450_010, 450_050, 450_150},
            new double[] {4_650_010, 4_650_050, 4_650_050});
    Document design = design(zones().getBytes(UTF_8), null);
    assertThat(labels(design, places)).containsExactly("125", "", "0");
    assertThat(design.summary(ShapesSummary.class).column()).isEqualTo("target rate (l/ha)");
    byte[] two = data(task("TSK1", 1_250_000) + task("TSK2", 400_000)).getBytes(UTF_8);
    assertThatThrownBy(() -> design(two, null))
        .hasMessageContaining("'target rate: TSK2 Urea (l/ha)'");
    assertThat(labels(design(two, "target rate: TSK2 Urea (l/ha)"), places))
        .containsExactly("40", "", "0");
  }

  /** From grid north, which on the zone's meridian is true north. */
  static double direction(byte[] file, String name) {
    Coordinate[] ends =
        UTM.fromLonLat(
                Shapes.of(
                        Samples.read(
                                file,
                                upload ->
                                    ShapeReader.abLine(upload, new Task.ReadAbLine(null, name)))
                            .blob(Names.SHAPES))
                    .geometries()
                    .get(0))
            .getCoordinates();
    return Math.toDegrees(Math.atan2(ends[1].x - ends[0].x, ends[1].y - ends[0].y));
  }

  @Test
  void guidanceLinesOfEachKindGiveTheirDirection() {
    String north = "<LSG A='5' B='Long'><PNT C='42' D='-93'/><PNT C='42.002' D='-93'/></LSG>";
    String ab = "<GPN A='GPN1' C='1'>" + north + "</GPN>";
    String heading =
        "<GPN A='GPN2' B='Slant' C='2' G='33'><LSG A='5'><PNT C='42' D='-93'/></LSG></GPN>";
    String curve =
        "<GPN A='GPN3' C='3'><LSG A='5'><PNT C='42' D='-93'/><PNT C='42.001' D='-93.001'/><PNT"
            + " C='42' D='-93.002'/></LSG></GPN>";
    Function<String, byte[]> field =
        lines -> data("<PFD A='PFD1'>" + lines + "</PFD>").getBytes(UTF_8);
    assertThat(direction(field.apply(north), null)).isCloseTo(0, within(0.01));
    assertThat(direction(field.apply("<GGP>" + curve + heading + "</GGP>"), null))
        .isCloseTo(33, within(0.01));
    byte[] both = field.apply("<GGP>" + ab + heading + "</GGP>");
    assertThatThrownBy(() -> direction(both, null))
        .hasMessageContainingAll("abLineName", "'Long', 'Slant'");
    assertThat(direction(both, "Slant")).isCloseTo(33, within(0.01));
    assertThatThrownBy(() -> direction(field.apply("<GGP>" + curve + "</GGP>"), null))
        .hasMessageContaining("not straight");
  }
}
