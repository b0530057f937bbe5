package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.input.InputException;

/** Small files that would fill the heap are refused by a limit that the message names. */
@Tag("slow")
class ShapeLimitsTest {
  private static final String VERTICES = "limit of 2,000,000 vertices";

  private static void assertRefused(String name, String content, String limit) throws IOException {
    assertRefused(Samples.text(name, content), limit);
  }

  private static void assertRefused(Map<String, byte[]> members, String limit) throws IOException {
    byte[] zip = Samples.zip(members);
    assertThatThrownBy(() -> BoundariesTest.read(zip))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(limit);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 1000})
  void verticesAreCountedInOneShapeAndInMany(int shapes) throws IOException {
    int each = 2_100_000 / shapes;
    assertRefused(
        "a.kml",
        "<kml>"
            + ("<Placemark><LineString><coordinates>"
                    + "9,5 ".repeat(each)
                    + "</coordinates></LineString></Placemark>")
                .repeat(shapes)
            + "</kml>",
        VERTICES);
    assertRefused(
        "a.geojson",
        ("{\"coordinates\":[" + "[9,5],".repeat(each) + "[9,5]],\"type\":\"LineString\"}\n")
            .repeat(shapes),
        VERTICES);
    assertRefused(
        "a.csv",
        "id;wkt\n" + ("1;LINESTRING (" + "9 5,".repeat(each) + "9 5)\n").repeat(shapes),
        VERTICES);
  }

  @Test
  void aShapefilesRecordIsMeasuredBeforeItIsBuilt() throws IOException {
    int count = 2_100_000;
    ByteBuffer shp =
        ByteBuffer.allocate(156 + 16 * count)
            .putInt(9994)
            .putInt(104, 24 + 8 * count)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(108, 3)
            .putInt(144, 1)
            .putInt(148, count);
    Map<String, byte[]> members =
        Samples.shapefile(List.of(new byte[4]), List.of("a"), i -> List.of("b"));
    members.put("field/a.shp", shp.array());
    assertRefused(members, VERTICES);
  }

  @Test
  void emptyPartsCountToo() throws IOException {
    assertRefused("a.geojson", "{\"coordinates\":[" + "[],".repeat(600_000) + "[]]}", VERTICES);
    assertRefused(
        "adapt.json", "{\"catalog\":[" + "{},".repeat(2_000_000) + "{}]}", "2,000,000 values");
  }

  @Test
  void aScribbleAndAPileOfOutlinesAreRefused() throws IOException {
    Random random = new Random(1);
    String scribble =
        Stream.generate(
                () -> (9 + random.nextDouble() / 100) + " " + (50 + random.nextDouble() / 100))
            .limit(20_000)
            .collect(Collectors.joining(","));
    assertRefused(
        "a.csv",
        "id;wkt\n1;POLYGON ((9 50," + scribble + ",9 50))\n",
        "limit of 100,000 crossings");
    assertRefused(
        "a.csv",
        new String(
            BoundariesTest.table(
                IntStream.range(0, 4000)
                    .mapToObj(
                        k -> k % 2 == 0 ? "a" : BoundariesTest.square(k / 100.0, k / 100.0, 100))
                    .toArray()),
            UTF_8),
        "limit of 100,000 crossings");
  }

  @Test
  void aGridAndInnerArchivesHaveLimits() throws IOException {
    Map<String, byte[]> grid = new TreeMap<>(TaskDesignsTest.grid(1));
    grid.compute(
        "TASKDATA.XML",
        (name, xml) ->
            new String(xml, UTF_8).replace("E='4' F='3'", "E='6000' F='6000'").getBytes(UTF_8));
    assertThatThrownBy(() -> Samples.read(Samples.zip(grid), "kind: applied"))
        .hasMessageContaining("limit of 25,000,000 cells");
    byte[] many =
        Samples.zip(
            IntStream.range(0, 20_000)
                .boxed()
                .collect(Collectors.toMap(k -> k + "/", k -> new byte[0])));
    assertRefused(Map.of("a.zip", many), "limit of 20,000 files");
  }
}
